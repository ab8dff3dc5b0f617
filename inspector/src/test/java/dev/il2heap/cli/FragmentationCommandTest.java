package dev.il2heap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.il2heap.fixture.DemoGame;
import dev.il2heap.fixture.GameClass;
import dev.il2heap.fixture.GameHeap;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FragmentationCommandTest {
  @TempDir Path folder;

  @Test
  void thePartsAddUpToTheSummarys() {
    Path image = save(DemoGame.after(1));
    JsonNode summary = Run.json("summary", image);
    List<JsonNode> rows = Run.rows("fragmentation", image);
    assertThat(sum(rows, "part", "bytes")).isEqualTo(summary.get("heapSize").asLong());
    assertThat(sum(rows, "sizeClass", "bytes")).isEqualTo(summary.get("usedBytes").asLong());
    assertThat(sum(rows, "sizeClass", "liveBytes"))
        .isEqualTo(summary.get("liveBytes").asLong())
        .isEqualTo(bytes(rows, "live") + bytes(rows, "rounding"));
    assertThat(bytes(rows, "free blocks") + bytes(rows, "unmapped"))
        .isEqualTo(summary.get("freeBytes").asLong());
    assertThat(bytes(rows, "rounding"))
        .isEqualTo(
            Run.rows("types", image).stream()
                .mapToLong(type -> type.get("slotBytes").asLong() - type.get("bytes").asLong())
                .sum());
  }

  @Test
  void oneSurvivorInEachBlockPinsThemAllAndAPoolWouldNeedOne() {
    GameHeap game = new GameHeap();
    GameClass spark = game.newClass("Game.Spark");
    for (int i = 0; i < 22; i++) {
      spark.field("part" + i, game.lib.int64);
    }
    long page = 0;
    for (int blocks = 0; blocks < 15; ) {
      long one = game.newObject(spark);
      if (one >> 12 != page) {
        page = one >> 12;
        game.strongHandle(one);
        blocks++;
      }
    }
    Path image = save(game);
    JsonNode pinner = row(Run.rows("fragmentation", image), "Game.Spark");
    assertThat(pinner.get("blocks").asInt()).isEqualTo(15);
    assertThat(pinner.get("poolingFrees").asInt()).isEqualTo(14 * 4096);
    assertThat(Run.of("fragmentation", image).out()).containsPattern("15 +15 +56.0 KiB .*Spark");
  }

  @Test
  void theLargestArrayFitsAndOneByteMoreGrowsTheHeap() {
    for (int more = 0; more <= 1; more++) {
      GameHeap game = new GameHeap();
      game.newArray(game.lib.uint8, 3_000_000);
      long promised = bytes(Run.rows("fragmentation", save(game)), "after a collection");
      game.collect();
      long largest = bytes(Run.rows("fragmentation", save(game)), "now");
      assertThat(largest).isEqualTo(promised).isGreaterThanOrEqualTo(3_000_000);
      JsonNode heapSize = Run.json("summary", save(game)).get("heapSize");
      game.newArray(game.lib.uint8, largest + more);
      assertThat(Run.json("summary", save(game)).get("heapSize").equals(heapSize))
          .isEqualTo(more == 0);
    }
  }

  private static long sum(List<JsonNode> rows, String group, String column) {
    return rows.stream()
        .filter(row -> row.get("group").asText().equals(group))
        .mapToLong(row -> row.get(column).asLong())
        .sum();
  }

  private static long bytes(List<JsonNode> rows, String name) {
    return row(rows, name).get("bytes").asLong();
  }

  private static JsonNode row(List<JsonNode> rows, String name) {
    return rows.stream()
        .filter(row -> row.get("name").asText().equals(name))
        .findAny()
        .orElseThrow();
  }

  private Path save(GameHeap game) {
    return game.save(folder.resolve("dump.bin"));
  }
}
