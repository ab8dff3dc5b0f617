package dev.il2heap.host;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs the compilers, the JDK's tools and the inspector. A benchmark uses it without JUnit. */
public final class Tools {
  public static final Path ROOT = Path.of(System.getProperty("il2heap.root"));
  public static final Path JDK = Path.of(System.getProperty("java.home"));

  /** For {@code @EnabledIf}. */
  public static final String CAN_HOST = "dev.il2heap.host.Tools#canHost";

  private Tools() {}

  /** What a command printed on both streams, and how it ended. */
  public record Result(int exitCode, String output) {
    public String orFail() {
      if (exitCode != 0) {
        throw new AssertionError("Exit code " + exitCode + ": " + output);
      }
      return output;
    }
  }

  /** Whether this is Linux with gcc and libgc, which {@code make test} installs. */
  public static boolean canHost() {
    return System.getProperty("os.name").equals("Linux")
        && isInstalled("gcc")
        && Files.exists(Path.of("/usr/include/gc/gc.h"));
  }

  public static boolean isInstalled(String command) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, command)));
  }

  public static Result run(Object... command) throws IOException, InterruptedException {
    Path output = Files.createTempFile("il2heap", ".txt");
    Process process =
        new ProcessBuilder(flatten(command))
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      if (!process.waitFor(2, TimeUnit.MINUTES)) {
        throw new AssertionError("It hangs: " + flatten(command));
      }
      return new Result(process.exitValue(), Files.readString(output));
    } finally {
      process.destroyForcibly();
      Files.delete(output);
    }
  }

  public static Result inspector(Object... arguments) throws IOException, InterruptedException {
    Path jar = ROOT.resolve("inspector/target/inspector.jar");
    return run(JDK.resolve("bin/java"), "-XX:TieredStopAtLevel=1", "-jar", jar, List.of(arguments));
  }

  public static String classPathOf(Class<?>... types) throws URISyntaxException {
    StringBuilder path = new StringBuilder();
    for (Class<?> type : types) {
      path.append(path.isEmpty() ? "" : File.pathSeparator)
          .append(Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()));
    }
    return path.toString();
  }

  /** Lists are spliced in. */
  static List<String> flatten(Object... words) {
    return Arrays.stream(words)
        .flatMap(word -> word instanceof List<?> list ? list.stream() : Stream.of(word))
        .map(String::valueOf)
        .toList();
  }
}
