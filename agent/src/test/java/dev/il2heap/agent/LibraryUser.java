package dev.il2heap.agent;

import com.sun.jna.Native;
import java.io.IOException;
import org.objectweb.asm.ClassReader;

/** A host with a JNA and an ASM of its own. */
public final class LibraryUser {
  private LibraryUser() {}

  private static native int abs(int value);

  public static void main(String[] args) throws IOException {
    Native.register("c");
    String parent = new ClassReader(LibraryUser.class.getName()).getSuperName();
    System.out.println("abs " + abs(-7) + ", " + parent);
  }
}
