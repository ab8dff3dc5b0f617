package dev.il2heap.agent.wrap;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.Type;

class NewClassesTest {
  private final List<String> warnings = new ArrayList<>();
  private final NewClasses transformer =
      new NewClasses(new MethodFilter(List.of("*.save")), name -> 0, warnings::add);

  @SuppressWarnings("serial")
  static class Saved implements Serializable {
    @Deprecated
    public synchronized native long save(double a, String... b);

    native void load();
  }

  private static final class Definer extends ClassLoader {
    Definer(ClassLoader parent) {
      super(parent);
    }

    Class<?> define(byte[] bytes) {
      return defineClass(null, bytes, 0, bytes.length);
    }
  }

  @Test
  void aWrappedMethodKeepsItsFaceAndItsClassTheSerialVersion() throws Exception {
    Definer loader = new Definer(getClass().getClassLoader());
    Class<?> wrapped = loader.define(transform(loader));

    Method save = wrapped.getMethod("save", double.class, String[].class);
    assertThat(Modifier.toString(save.getModifiers() & Modifier.methodModifiers()))
        .isEqualTo("public synchronized");
    assertThat(save.isVarArgs()).isTrue();
    assertThat(save.isAnnotationPresent(Deprecated.class)).isTrue();
    assertThat(Modifier.isNative(wrapped.getDeclaredMethod("load").getModifiers())).isTrue();
    assertThat(ObjectStreamClass.lookup(wrapped).getSerialVersionUID())
        .isEqualTo(ObjectStreamClass.lookup(Saved.class).getSerialVersionUID());
  }

  @Test
  void leavesAClassThatCouldNotReachTheHook() throws Exception {
    assertThat(transform(new Definer(null))).isNull();
    assertThat(warnings).singleElement().asString().contains("Saved are not counted");
  }

  private byte[] transform(ClassLoader loader) throws IOException {
    String name = Type.getInternalName(Saved.class);
    try (InputStream file = Saved.class.getResourceAsStream("/" + name + ".class")) {
      return transformer.transform(loader, name, null, null, file.readAllBytes());
    }
  }
}
