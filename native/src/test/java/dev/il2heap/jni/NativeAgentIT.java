package dev.il2heap.jni;

import dev.il2heap.host.Tools;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.condition.EnabledIf;

/** The library as it is packaged. */
@EnabledIf(Tools.CAN_HOST)
class NativeAgentIT extends NativeAgentTests {
  @Override
  Path library() {
    return Tools.ROOT.resolve("native/target/libil2heap.so");
  }

  @Override
  List<String> environment() {
    return List.of();
  }
}
