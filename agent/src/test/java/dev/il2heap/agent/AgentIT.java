package dev.il2heap.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.tools.attach.VirtualMachine;
import dev.il2heap.host.GameLibrary;
import dev.il2heap.host.Host;
import dev.il2heap.host.Tools;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;

/** The packaged agent, in a JVM that hosts libgc. */
@EnabledIf(Tools.CAN_HOST)
class AgentIT {
  private static final Path JAR = Tools.ROOT.resolve("agent/target/il2heap-agent.jar");
  private static final String GAME = "dev.il2heap.host.Game.";
  private static final String CALLS = "calls=" + GAME + "*,file=calls.json";

  @TempDir Path folder;

  @Test
  void countsCallsAndBytesFromTheCollectorsFirstMoment() throws Exception {
    long bytes;
    try (Host host = host(CALLS)) {
      host.load(GameLibrary.LIBGC);
      long before = host.number("totalBytes");
      for (int i = 0; i < 5; i++) {
        host.call("retain", 20_000, 100);
      }
      bytes = host.number("totalBytes") - before;
      assertThat(host.call("mixedArguments")).isEqualTo("4321.75");
      assertThat(host.call("fail", "as planned")).isEqualTo("java.io.IOException: as planned");
      host.call("register");
      assertThat(host.call("registered", 21)).isEqualTo("42");
    }
    Map<String, JsonNode> rows = report();
    assertThat(rows.get("retain").get("calls").asLong()).isEqualTo(5);
    assertThat(rows.get("retain").get("allocatedBytes").asLong()).isEqualTo(bytes);
    assertThat(rows.get("fail").get("allocatedBytes").asLong()).isBetween(8000L, 8192L);
    assertThat(rows.get("sum").get("allocatedBytes").asLong()).isZero();
    assertThat(rows.get("registered").get("calls").asLong()).isEqualTo(1);
    assertThat(rows.get("churn").get("calls").asLong()).isZero();
    assertThat(rows).doesNotContainKey("ping");
  }

  @Test
  void countsTheCallsOfAClassThatWasLoadedBeforeTheAttach() throws Exception {
    try (Host host = new Host(folder, List.of())) {
      host.load(GameLibrary.LIBGC);
      attach(host, "colour=red");
      attach(host, CALLS);
      attach(host, CALLS);
      assertThat(host.output()).contains("colour=red", "runs already");
      assertThat(host.call("mixedArguments")).isEqualTo("4321.75");
      assertThat(host.call("allocateThenFail")).isEqualTo("java.io.IOException: as planned");
    }
    Map<String, JsonNode> rows = report();
    assertThat(rows.get("sum").get("calls").asLong()).isEqualTo(1);
    assertThat(rows.get("retain").get("allocatedBytes").asLong()).isBetween(500_000L, 600_000L);
    assertThat(rows.get("fail").get("allocatedBytes").asLong()).isBetween(8000L, 8192L);
  }

  @Test
  void namesTheFirstCallThatDamagesTheHeap() throws Exception {
    try (Host host = host(CALLS + ",verify=true", "-XX:StartFlightRecording=filename=run.jfr")) {
      host.load(GameLibrary.LIBGC);
      host.call("retain", 1000, 40);
      host.call("collect");
      assertThat(host.output()).doesNotContain("il2heap:");
      String slot = Long.toHexString(host.number("writeToFreedSlot"));
      host.call("nothing", 1);
      assertThat(host.output()).containsOnlyOnce("damaged the heap");
      try (Bean bean = new Bean(host)) {
        assertThat((String) bean.get("Damage"))
            .contains("Call 1 of " + GAME + "writeToFreedSlot", slot);
        assertThat(bean.errors()).isNotEmpty();
      }
    }
    assertThat(report().get("writeToFreedSlot").get("damage").isTextual()).isTrue();
    assertThat(report().get("nothing").get("damage").isNull()).isTrue();
    assertThat(events("il2heap.Damage"))
        .extracting(event -> event.getString("method"))
        .containsExactly(GAME + "writeToFreedSlot");
  }

  @Test
  void doesNotBlameACallForOlderDamage() throws Exception {
    try (Host host = host("calls=*.nothing,verify=true")) {
      host.load(GameLibrary.LIBGC);
      host.call("writeToFreedSlot");
      host.call("nothing", 1);
      assertThat(host.output()).contains("damaged before the first wrapped call");
    }
  }

  @Test
  void threadsThatAllocateAreNotTakenForDamage() throws Exception {
    try (Host host = host(CALLS + ",verify=true")) {
      host.load(GameLibrary.LIBGC);
      host.call("retain", 1000, 40);
      host.call("churn", 2);
      for (int i = 0; i < 5; i++) {
        host.call("nothing", i);
      }
      assertThat(host.output()).doesNotContain("il2heap:");
    }
  }

  @Test
  void findsALateCollectorAndPublishesIt() throws Exception {
    try (Host host = host("");
        Bean bean = new Bean(host)) {
      assertThat(bean.get("HeapSize")).isEqualTo(-1L);
      assertThatIOException().isThrownBy(bean::errors).withMessageContaining("no collector");
      host.load(GameLibrary.LIBGC);
      host.call("retain", 100, 5000);
      host.await(() -> (Boolean) bean.get("CollectorFound"));
      host.call("retain", 1000, 5000);

      assertThat(bean.get("HeapSize")).isEqualTo(host.number("heapSize"));
      assertThat(bean.get("AllocatedBytes")).isEqualTo(host.number("totalBytes"));
      assertThat(bean.errors()).isEmpty();
      assertThatIOException().isThrownBy(() -> bean.capture("missing/heap.core"));
      String core = bean.capture("heap.core");
      assertThat(Tools.inspector("summary", core, "--format", "json").orFail())
          .containsPattern("\"heapSize\": ?" + host.number("heapSize"));
    }
  }

  @Test
  void readsAnotherProcessAndADump() throws Exception {
    long heapSize;
    try (Host game = new Host(folder, List.of());
        Host watcher = host("image=pid:" + game.pid());
        Bean bean = new Bean(watcher)) {
      game.load(GameLibrary.LIBGC);
      game.call("retain", 100, 5000);
      watcher.await(() -> (Boolean) bean.get("CollectorFound"));
      game.call("retain", 1000, 5000);
      heapSize = game.number("heapSize");
      assertThat(bean.get("HeapSize")).isEqualTo(heapSize);
      assertThat(bean.errors()).isEmpty();
      game.call("writeToFreedSlot");
      bean.capture("game.core");
      game.exit();
      assertThat(bean.get("CollectorFound")).isEqualTo(false);
    }
    try (Host reader = host("image=game.core");
        Bean bean = new Bean(reader)) {
      assertThat(bean.get("HeapSize")).isEqualTo(heapSize);
      assertThat(bean.errors()).isNotEmpty();
    }
  }

  @Test
  void recordsPeriodicEvents() throws Exception {
    long heapSize;
    try (Host host = host(CALLS)) {
      host.load(GameLibrary.LIBGC);
      host.call("retain", 100, 5000);
      heapSize = host.number("heapSize");
      host.jcmd(
          "JFR.start",
          "filename=run.jfr",
          "+il2heap.Heap#period=endChunk",
          "+il2heap.NativeCalls#period=endChunk");
    }
    assertThat(events("il2heap.Heap")).anyMatch(event -> event.getLong("heapSize") == heapSize);
    assertThat(events("il2heap.NativeCalls"))
        .anyMatch(
            event ->
                event.getString("method").equals(GAME + "retain")
                    && event.getLong("allocatedBytes") >= 500_000);
  }

  @Test
  void keepsItsLibrariesApartFromTheHosts() throws Exception {
    // These settings would keep any JNA that obeys them from loading.
    try (Host host = host(CALLS, "-Djna.nounpack=true", "-Djna.noclasspath=true")) {
      assertThat(host.call("seesClass", "com.sun.jna.Native")).isEqualTo("false");
      assertThat(host.call("seesClass", "org.objectweb.asm.ClassReader")).isEqualTo("false");
      host.load(GameLibrary.LIBGC);
      host.call("retain", 100, 5000);
    }
    assertThat(report().get("retain").get("allocatedBytes").asLong()).isPositive();
  }

  @Test
  void runsBesideAHostThatUsesJnaAndAsm() throws Exception {
    String classPath =
        Tools.classPathOf(
            LibraryUser.class, com.sun.jna.Native.class, org.objectweb.asm.ClassReader.class);
    String output =
        Tools.run(
                Tools.JDK.resolve("bin/java"),
                List.of("-javaagent:" + JAR + "=calls=*", "-cp", classPath),
                LibraryUser.class.getName())
            .orFail();
    assertThat(output).contains("abs 7, java/lang/Object", "JNA binds them by their names");
  }

  @Test
  void badOptionsLeaveTheHostRunning() throws Exception {
    Map<String, String> cures =
        Map.of(
            "calls=*,file=missing/calls.json", "no folder",
            "image=missing.core", "missing.core",
            "verify", "calls=GLOB");
    for (Map.Entry<String, String> cure : cures.entrySet()) {
      try (Host host = host(cure.getKey())) {
        assertThat(host.output()).contains(cure.getValue(), "The agent is off");
      }
    }
  }

  private Host host(String options, String... more) throws Exception {
    String[] all = Arrays.copyOf(more, more.length + 1);
    all[more.length] = "-javaagent:" + JAR + "=" + options;
    return new Host(folder, List.of(), all);
  }

  private static void attach(Host host, String options) throws Exception {
    VirtualMachine machine = VirtualMachine.attach(String.valueOf(host.pid()));
    try {
      machine.loadAgent(JAR.toString(), options);
    } finally {
      machine.detach();
    }
  }

  private Map<String, JsonNode> report() throws IOException {
    Map<String, JsonNode> rows = new HashMap<>();
    for (JsonNode row : new ObjectMapper().readTree(folder.resolve("calls.json").toFile())) {
      rows.put(row.get("method").asText().replace(GAME, ""), row);
    }
    return rows;
  }

  private List<RecordedEvent> events(String name) throws IOException {
    return RecordingFile.readAllEvents(folder.resolve("run.jfr")).stream()
        .filter(event -> event.getEventType().getName().equals(name))
        .toList();
  }
}
