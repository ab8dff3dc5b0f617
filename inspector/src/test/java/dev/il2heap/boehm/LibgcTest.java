package dev.il2heap.boehm;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.il2heap.cli.Run;
import dev.il2heap.fixture.LibgcProgram;
import dev.il2heap.fixture.LibgcProgram.Truth;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A collector that is neither ours nor Unity's, dumped by gdb, against its own API. */
@EnabledOnOs(OS.LINUX)
class LibgcTest {
  @TempDir static Path folder;
  private static LibgcProgram program;
  private static Path core;
  private static Map<String, JsonNode> slots;

  @BeforeAll
  static void dump() throws IOException {
    program = LibgcProgram.start(folder);
    core = program.dump(folder);
    slots =
        Run.rows("objects", core, "--state", "all").stream()
            .collect(Collectors.toMap(row -> row.get("address").asText(), row -> row));
  }

  @AfterAll
  static void stop() {
    program.close();
  }

  @Test
  void countersAreLibgcs() {
    JsonNode summary = Run.json(core);
    assertThat(summary.get("heapSize").asLong()).isEqualTo(program.heapSize());
    assertThat(summary.get("freeBytes").asLong()).isEqualTo(program.freeBytes());
    assertThat(summary.get("unmappedBytes").asLong()).isEqualTo(program.unmappedBytes());
    assertThat(summary.get("verdict").asText()).isEqualTo("sound");
  }

  @Test
  void kindsSizesAndMarksAreLibgcs() {
    assertThat(program.objects())
        .hasSizeGreaterThan(2000)
        .anyMatch(Truth::marked)
        .anyMatch(o -> !o.marked());
    for (Truth object : program.objects()) {
      JsonNode slot = slots.get(object.address());
      assertThat(
              List.of(
                  slot.get("kind").asInt(),
                  slot.get("slotSize").asLong(),
                  slot.get("marked").asBoolean()))
          .as(object.address())
          .isEqualTo(List.of(object.kind(), object.size(), object.marked()));
    }
  }

  @Test
  void whatTheProgramKeepsIsLiveAndMostOfTheRestIsNot() {
    List<Truth> kept = program.objects().stream().filter(Truth::kept).toList();
    assertThat(kept).hasSize(2000).allMatch(LibgcTest::isLive);
    List<Truth> lastDropped =
        program.objects().stream()
            .filter(o -> !o.kept())
            .skip(program.objects().size() - 2200)
            .toList();
    assertThat(lastDropped.stream().filter(LibgcTest::isLive).count()).isLessThan(20);
  }

  @Test
  void layoutNamesWhatDiffersFromUnitys() {
    assertThat(Run.of("layout", core).out()).contains("a byte for each granule", "a pointer to");
    assertThat(Run.of(core).out()).contains("There are no types");
  }

  @Test
  void twoCollectorsAreListedAndChosenBetween() throws IOException {
    try (LibgcProgram both = LibgcProgram.start(folder)) {
      both.send("second libgc.so.1");
      Path two = both.dump(folder);
      assertThat(Run.of(two).err()).contains("2 collectors", "--collector");
      assertThat(Run.json(two).get("heapSize").asLong()).isEqualTo(both.heapSize());
      JsonNode second = Run.json(two, "--collector", 2);
      assertThat(second.get("heapSize").asLong()).isBetween(1L, both.heapSize() - 1);
      assertThat(second.get("gcArrays")).isEqualTo(second.get("collectors").get(1));
      assertThat(Run.of(two, "--collector", 3).refusal()).contains("no collector 3", "Choose");
    }
  }

  private static boolean isLive(Truth object) {
    return slots.get(object.address()).get("state").asText().equals("live");
  }
}
