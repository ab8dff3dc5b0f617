package dev.il2heap.agent;

import dev.il2heap.host.Game;
import dev.il2heap.host.GameLibrary;
import dev.il2heap.host.Tools;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** {@code make bench-agent}: what wrapping adds to an empty JNI call, each case in a new JVM. */
public final class WrappedCallBenchmark {
  private static final int ROUNDS = 11;
  private static final int CALLS = 2_000_000;
  private static final double LIMIT_NANOS = 2000;

  private WrappedCallBenchmark() {}

  public static void main(String[] args) throws Exception {
    if (args.length > 0) {
      Game.load(args[0], true);
      Game.retain(1000, 40);
      System.out.println("nanos " + medianNanos());
      return;
    }
    Path jar = Tools.ROOT.resolve("agent/target/il2heap-agent.jar");
    double plain = inNewJvm(List.of());
    double wrapped = inNewJvm(List.of("-javaagent:" + jar + "=calls=*.Game.nothing"));
    System.out.printf(
        "plain %.0f ns, wrapped %.0f ns: %.0f ns more (limit %.0f)%n",
        plain, wrapped, wrapped - plain, LIMIT_NANOS);
    System.exit(wrapped - plain < LIMIT_NANOS ? 0 : 1);
  }

  private static double inNewJvm(List<String> options) throws Exception {
    String output =
        Tools.run(
                Tools.JDK.resolve("bin/java"),
                options,
                List.of("-cp", Tools.classPathOf(WrappedCallBenchmark.class, Game.class)),
                WrappedCallBenchmark.class.getName(),
                GameLibrary.LIBGC.build())
            .orFail();
    if (output.contains("il2heap: ")) {
      throw new IllegalStateException(output);
    }
    return Double.parseDouble(output.split("nanos ")[1].lines().findFirst().orElseThrow());
  }

  private static double medianNanos() {
    double[] rounds = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      long start = System.nanoTime();
      for (int i = 0; i < CALLS; i++) {
        Game.nothing(i);
      }
      rounds[round] = (System.nanoTime() - start) / (double) CALLS;
    }
    Arrays.sort(rounds);
    return rounds[ROUNDS / 2];
  }
}
