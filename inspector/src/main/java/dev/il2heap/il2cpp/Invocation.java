package dev.il2heap.il2cpp;

import dev.il2heap.memory.AddressSpace;
import dev.il2heap.memory.Limits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a delegate calls.
 *
 * @param target the object that it calls the method on, or 0 for a static method
 * @param method such as {@code Game.Enemy.OnHit}; null if the image lacks it
 */
public record Invocation(long target, @Nullable String method) {
  private static final int LAST_NAME_WORD = 5;

  public static boolean isDelegate(ManagedClass type) {
    return type.derivesFrom("System.Delegate");
  }

  /** A delegate's own target and method. A multicast one's calls are in {@link #allOf}. */
  public static Invocation of(ManagedObject delegate) {
    return new Invocation(
        delegate.pointerIn("target"), methodName(delegate.heap(), delegate.pointerIn("method")));
  }

  /** Everything that invoking a delegate calls, in order. */
  public static List<Invocation> allOf(ManagedObject delegate) {
    List<Invocation> all = new ArrayList<>();
    ManagedObject list = delegate.objectIn("delegates");
    if (list != null && list.type().isArray()) {
      for (long i = 0; i < Math.min(list.length(), Limits.INVOCATIONS); i++) {
        long address = list.memory().pointer(list.elementAddress(i));
        ManagedObject part = delegate.heap().objectStartingAt(address);
        if (part != null) {
          all.add(of(part));
        }
      }
      return all;
    }
    // Mono's old library chains each delegate to the one before.
    Set<Long> seen = new HashSet<>();
    for (ManagedObject part = delegate;
        part != null && all.size() < Limits.INVOCATIONS && seen.add(part.address());
        part = part.objectIn("prev")) {
      all.add(of(part));
    }
    Collections.reverse(all);
    return all;
  }

  /** A {@code MethodInfo} has some pointers to code, then its name and its class. */
  private static @Nullable String methodName(ManagedHeap heap, long method) {
    AddressSpace memory = heap.memory();
    int word = memory.pointerSize();
    for (int i = 1; method != 0 && i <= LAST_NAME_WORD; i++) {
      ManagedClass owner = heap.classAt(memory.word(method + (i + 1L) * word));
      String name =
          owner == null
              ? null
              : memory.text(memory.pointer(method + (long) i * word), Limits.NAME_BYTES);
      if (owner != null) {
        return owner.name() + "." + (name == null ? "?" : name);
      }
    }
    return null;
  }
}
