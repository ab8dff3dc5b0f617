package dev.il2heap.damage;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.il2heap.analysis.budget.Budget;
import dev.il2heap.collector.model.ModelConfig;
import dev.il2heap.collector.workload.Simulation;
import dev.il2heap.fixture.FuzzedFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.params.provider.MethodSource;

/** The two kinds of file that users write. */
class TextFuzz {
  static List<byte[]> workloads() {
    String operations =
        """
        typed
        class 1 0x4000000000000001
        alloc 0 normal 20
        alloc 1 ptrfree 5000
        alloc 2 class:1 32
        alloc 3 uncollectable 64
        store 0 1 1 0
        set 1 0
        free 3
        collect
        """;
    return List.of(
        ("start 0x200000000 up 0 4\n" + operations).getBytes(UTF_8),
        ("start 0x7f0000000000 down 4096 9\n" + operations).getBytes(StandardCharsets.UTF_16));
  }

  static List<byte[]> budgets() {
    String rules =
        """
        # A comment
        liveBytes = 4.5 MiB
        shells = 0 // another
        count.Game.Enemy* = 1,500
        bytes.System.String = 1 MB
        growth.liveBytes = 5%
        """;
    return List.of(rules.getBytes(UTF_8), rules.getBytes(StandardCharsets.UTF_16LE));
  }

  @MethodSource("workloads")
  @FuzzTest
  void workload(byte[] content) throws IOException {
    ModelConfig small = ModelConfig.unity(Long.BYTES).withMaxHeapBytes(4 << 20);
    FuzzedFile.parse(content, file -> Simulation.run(file, small));
  }

  @MethodSource("budgets")
  @FuzzTest
  void budget(byte[] content) throws IOException {
    FuzzedFile.parse(content, Budget::read);
  }
}
