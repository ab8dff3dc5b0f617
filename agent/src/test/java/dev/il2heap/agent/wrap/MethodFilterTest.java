package dev.il2heap.agent.wrap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MethodFilterTest {
  @ParameterizedTest
  @CsvSource({
    "*, true, true",
    "com.unity3d.*, true, true",
    "*.native?ender, true, true",
    "com.unity3d.Player$1.nativeRender, true, true",
    "com.unity3d.Player$1.pause, false, true",
    "nativeRender, false, false",
    "com.unity3d.Other.*, false, false",
    "com.unity3d.Player(, false, false"
  })
  void matchesTheWholeName(String glob, boolean matches, boolean mayMatchInClass) {
    MethodFilter filter = new MethodFilter(List.of("another.Class.*", glob));

    assertThat(filter.matches("com/unity3d/Player$1", "nativeRender")).isEqualTo(matches);
    assertThat(filter.mayMatchIn("com/unity3d/Player$1")).isEqualTo(mayMatchInClass);
  }
}
