package dev.il2heap.host;

import static org.assertj.core.api.Assertions.assertThat;

import dev.il2heap.jni.SelfDump;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** A running {@link Game}, seen from the test that started it. */
public final class Host implements AutoCloseable {
  private final Process process;
  private final Path log;
  private int calls;

  /**
   * Starts one, in {@code folder}.
   *
   * @param launcher the words before {@code java}, such as {@code env NAME=value}
   * @param options the JVM's
   */
  public Host(Path folder, List<String> launcher, String... options) throws Exception {
    log = Files.createTempFile("il2heap-host", ".log");
    List<String> command =
        Tools.flatten(
            launcher,
            Tools.JDK.resolve("bin/java"),
            List.of(
                "-Xmx128m",
                "-Djava.rmi.server.hostname=127.0.0.1",
                "-XX:TieredStopAtLevel=1",
                "--enable-native-access=ALL-UNNAMED"),
            List.of("-cp", Tools.classPathOf(Game.class, SelfDump.class)),
            List.of(options),
            Game.class.getName());
    process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    call("ping");
  }

  public long pid() {
    return process.pid();
  }

  public void load(GameLibrary library) throws Exception {
    assertThat(call("load", library.build(), true)).isEqualTo("null");
  }

  /** Calls a method of the game, and returns its result or its exception as text. */
  public String call(Object... words) throws Exception {
    String line = String.join("\t", Tools.flatten(words)) + "\n";
    process.getOutputStream().write(line.getBytes(StandardCharsets.UTF_8));
    process.getOutputStream().flush();
    calls++;
    await(() -> replies().size() == calls);
    return replies().get(calls - 1);
  }

  public long number(Object... words) throws Exception {
    return Long.parseLong(call(words));
  }

  public String jcmd(Object... words) throws Exception {
    Path jcmd = Tools.JDK.resolve("bin/jcmd");
    return Tools.run(jcmd, "-J-XX:TieredStopAtLevel=1", pid(), List.of(words)).orFail();
  }

  /** All that it has printed, on both streams. */
  public String output() throws IOException {
    return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
  }

  /** Waits for a condition, for as long as the host lives. */
  public void await(Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
    while (!condition.call()) {
      assertThat(process.isAlive() && System.nanoTime() < deadline).as(output()).isTrue();
      Thread.sleep(5);
    }
  }

  /** Lets it end by itself, which must go well. */
  public void exit() throws Exception {
    process.getOutputStream().close();
    assertThat(process.waitFor(1, TimeUnit.MINUTES)).as(output()).isTrue();
    assertThat(process.exitValue()).as(output()).isZero();
    assertThat(output()).doesNotContain("Sanitizer", "runtime error");
  }

  @Override
  public void close() throws Exception {
    try {
      exit();
    } finally {
      process.destroyForcibly();
      Files.delete(log);
    }
  }

  private List<String> replies() throws IOException {
    String output = output();
    return output
        .substring(0, output.lastIndexOf('\n') + 1)
        .lines()
        .filter(line -> line.contains(Game.REPLY))
        .map(line -> line.substring(line.indexOf(Game.REPLY) + Game.REPLY.length()))
        .toList();
  }
}
