package dev.il2heap.agent;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;

/**
 * Loads the agent and its libraries from a folder of its jar. It and the host share only a hook.
 */
final class IsolatedLoader extends URLClassLoader {
  private static final String FOLDER = "IL2HEAP-INF/";

  static {
    registerAsParallelCapable();
  }

  IsolatedLoader() throws IOException {
    super("il2heap", new URL[] {folder()}, getPlatformClassLoader());
  }

  private static URL folder() throws IOException {
    URL jar = IsolatedLoader.class.getProtectionDomain().getCodeSource().getLocation();
    return URI.create("jar:" + jar + "!/" + FOLDER).toURL();
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    if (name.startsWith(CallHook.class.getName())) {
      return Class.forName(name, false, CallHook.class.getClassLoader());
    }
    return name.equals("com.sun.jna.Native") ? defineDeafJna(name) : super.findClass(name);
  }

  /**
   * A host may point its JNA at a native library of its own version. Ours must neither obey that
   * nor take that library first, so it reads those system properties under other names.
   */
  private Class<?> defineDeafJna(String name) throws ClassNotFoundException {
    try (InputStream in = getResourceAsStream("com/sun/jna/Native.class")) {
      if (in == null) {
        throw new ClassNotFoundException(name);
      }
      byte[] bytes =
          new String(in.readAllBytes(), StandardCharsets.ISO_8859_1)
              .replace("jna.boot.", "i2h.boot.")
              .replace("jna.no", "i2h.no")
              .getBytes(StandardCharsets.ISO_8859_1);
      return defineClass(name, bytes, 0, bytes.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }
}
