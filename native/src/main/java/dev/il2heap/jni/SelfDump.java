package dev.il2heap.jni;

import java.io.IOException;
import java.nio.charset.StandardCharsets;

/**
 * Lets an app write a core of itself. It needs {@code libil2heap.so} on the library path. The file
 * depends on nothing else, so that it can be copied into an Android project.
 */
public final class SelfDump {
  private SelfDump() {}

  /**
   * Writes an ELF core of this process. The calling thread waits for the file; the others are held
   * only for a fork.
   *
   * @throws IOException with the cause and the cure, if the file could not be written
   */
  public static void write(String path) throws IOException {
    if (path.isEmpty() || path.indexOf('\0') >= 0) {
      throw new IOException("The path is empty or holds a NUL. Name a file.");
    }
    System.loadLibrary("il2heap");
    byte[] failure = dump(path.getBytes(StandardCharsets.UTF_8));
    if (failure != null) {
      throw new IOException(new String(failure, StandardCharsets.UTF_8));
    }
  }

  private static native byte[] dump(byte[] path);
}
