package dev.il2heap.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * One whole command, as GNU time saw it.
 *
 * @param peakBytes resident, with the pages of the mapped image
 */
record Timing(double seconds, double cpuSeconds, long peakBytes) {
  /** Runs a JVM like this one with these arguments, and drops its output. */
  static Timing ofJava(List<String> arguments) throws IOException, InterruptedException {
    Path figures = Files.createTempFile("il2heap-bench", ".txt");
    try {
      List<String> command = new ArrayList<>(List.of("/usr/bin/time", "-f", "%U %S %M", "-o"));
      command.add(figures.toString());
      command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
      command.addAll(arguments);
      ProcessBuilder builder =
          new ProcessBuilder(command).redirectOutput(ProcessBuilder.Redirect.DISCARD);
      long start = System.nanoTime();
      int exit = builder.redirectError(ProcessBuilder.Redirect.INHERIT).start().waitFor();
      double seconds = (System.nanoTime() - start) / 1e9;
      if (exit != 0) {
        throw new IOException("Exit " + exit + " from " + command);
      }
      String[] words = Files.readString(figures).strip().split(" ");
      double cpu = Double.parseDouble(words[0]) + Double.parseDouble(words[1]);
      return new Timing(seconds, cpu, Long.parseLong(words[2]) << 10);
    } finally {
      Files.delete(figures);
    }
  }

  static Timing median(List<Timing> runs) {
    return runs.stream()
        .sorted(Comparator.comparingDouble(Timing::seconds))
        .toList()
        .get(runs.size() / 2);
  }
}
