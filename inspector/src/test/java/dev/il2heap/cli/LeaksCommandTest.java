package dev.il2heap.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import dev.il2heap.fixture.Build;
import dev.il2heap.fixture.DemoGame;
import dev.il2heap.fixture.GameClass;
import dev.il2heap.fixture.GameHeap;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Also {@code diff}. The two images are of runs with their heaps at different addresses. */
class LeaksCommandTest {
  @TempDir static Path folder;
  private static Path before;
  private static Path after;

  @BeforeAll
  static void play() {
    before = DemoGame.after(1, Build.DEFAULT.withHeapAt(0x5500_0000_0000L)).save(file("before"));
    after = DemoGame.after(3).save(file("after"));
  }

  @Test
  void diffCountsWhatGrewByType() {
    List<JsonNode> rows = Run.rows("diff", before, after);
    assertThat(rows)
        .extracting(row -> row.get("type").asText(), row -> row.get("countDelta").asInt())
        .startsWith(tuple("System.Byte[]", 2 * DemoGame.SAMPLES_A_MINUTE))
        .contains(tuple("Game.UI.HealthBar", 2 * DemoGame.SHELLS_A_MINUTE));
    assertThat(Run.column("type", "diff", before, after)).doesNotContain("Game.Enemy");
    assertThat(Run.rows("diff", after, before).get(rows.size() - 1).get("bytesDelta").asLong())
        .isEqualTo(-rows.get(0).get("bytesDelta").asLong());
    assertThat(Run.of("diff", after, after).out()).contains("No type's count or bytes changed");
  }

  @Test
  void diffByRootAddsUpToTheGrowthOfTheLiveBytes() {
    List<JsonNode> rows = Run.rows("diff", before, after, "--by", "root");
    assertThat(rows)
        .extracting(row -> row.get("root").asText())
        .startsWith("static Game.Analytics.history", "static Game.Events.onPause");
    assertThat(rows.stream().mapToLong(row -> row.get("retainedDelta").asLong()).sum())
        .isEqualTo(liveBytes(after) - liveBytes(before));
  }

  @Test
  void oneImageShowsEachFaultOfTheGameWithItsRoot() {
    assertThat(Run.rows("leaks", after))
        .extracting(row -> row.get("kind").asText(), row -> row.get("root").asText())
        .startsWith(tuple("root", "static Game.Analytics.history"))
        .contains(
            tuple("spare", "static Game.World.waypoints"),
            tuple("shells", "static Game.Events.onPause"),
            tuple("duplicates", "static Game.Analytics.history"));
    assertThat(words(Run.of("leaks", after)))
        .contains(
            "1,200 objects, all Game.Sample, pile up in one System.Collections.Generic.List",
            "12 items and room for 32,768",
            "Assets/Scenes/Dungeon.unity",
            "Only a word on a stack or in a register holds 19.6 KiB");
  }

  @Test
  void withABaselineOnlyWhatGrewIsListed() {
    List<JsonNode> rows = Run.rows("leaks", after, "--baseline", before);
    assertThat(rows)
        .extracting(row -> row.get("root").asText())
        .containsOnly("static Game.Analytics.history", "static Game.Events.onPause");
    assertThat(rows.get(0).get("growth"))
        .isEqualTo(Run.rows("diff", before, after, "--by", "root").get(0).get("retainedDelta"));
    assertThat(Run.of("leaks", after, "--baseline", before).out())
        .startsWith("1. static Game.Analytics.history");
    assertThat(Run.of("leaks", after, "--baseline", after).out()).startsWith("Nothing has grown");
  }

  @Test
  void aLeakThatTwoStaticsHoldIsFoundThoughNeitherRetainsIt() {
    GameHeap game = new GameHeap();
    GameClass entity = game.newClass("Game.Entity").field("data", game.lib.object);
    entity.staticField("all", game.lib.object).staticField("visible", game.lib.object);
    Object[] entities = new Object[500];
    for (int i = 0; i < entities.length; i++) {
      entities[i] = game.newObject(entity, "data", game.newArray(game.lib.uint8, 900));
    }
    game.setStatic(entity, "all", game.listOf(entity, entities));
    game.setStatic(entity, "visible", game.listOf(entity, entities));
    assertThat(words(Run.of("leaks", game.save(file("shared")))))
        .startsWith("1. static Game.Entity.all shares")
        .contains("500 objects such as Game.Entity");
  }

  @Test
  void aLinkedListIsOnePile() {
    GameHeap game = new GameHeap();
    GameClass undo = game.newClass("Game.Undo");
    undo.field("earlier", undo).staticField("latest", undo);
    long latest = 0;
    for (int i = 0; i < 20_000; i++) {
      latest = game.newObject(undo, "earlier", latest);
    }
    game.setStatic(undo, "latest", latest);
    assertThat(Run.column("summary", "leaks", game.save(file("chain"))))
        .singleElement()
        .asString()
        .contains("static Game.Undo.latest", "20,000 objects of Game.Undo are linked in a chain");
  }

  @Test
  void handlesAreNotBlamedAsIfTheyWereAField() {
    GameHeap game = new GameHeap();
    game.strongHandle(game.newArray(game.lib.uint8, 200_000));
    JsonNode first = Run.rows("leaks", game.save(file("handles"))).get(0);
    assertThat(first.get("kind").asText()).isEqualTo("handles");
    assertThat(first.get("summary").asText()).startsWith("The strong GC handles hold 195.4 KiB");
  }

  private static String words(Run run) {
    return run.out().replaceAll("\\s+", " ");
  }

  private static long liveBytes(Path image) {
    return Run.json("summary", image).get("liveBytes").asLong();
  }

  private static Path file(String name) {
    return folder.resolve(name + ".bin");
  }
}
