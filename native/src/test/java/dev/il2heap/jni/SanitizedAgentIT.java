package dev.il2heap.jni;

import dev.il2heap.host.Tools;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.EnabledIf;

/** The same tests, under the address and undefined-behaviour sanitizers. */
@EnabledIf(Tools.CAN_HOST)
class SanitizedAgentIT extends NativeAgentTests {
  private static final Path LIBRARY = Tools.ROOT.resolve("native/target/sanitized/libil2heap.so");

  @BeforeAll
  static void build() throws Exception {
    Tools.run(
            List.of("env", "CC=gcc", "sh", Tools.ROOT.resolve("native/build.sh"), LIBRARY),
            List.of("-O1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"))
        .orFail();
  }

  @Override
  Path library() {
    return LIBRARY;
  }

  /** The JVM needs its own SIGSEGV handler, and frees little at exit. */
  @Override
  List<String> environment() throws Exception {
    return List.of(
        "LD_PRELOAD=" + Tools.run("gcc", "-print-file-name=libasan.so").orFail().strip(),
        "ASAN_OPTIONS=handle_segv=0:detect_leaks=0");
  }
}
