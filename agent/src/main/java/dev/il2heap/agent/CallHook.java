package dev.il2heap.agent;

import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/** Internal: what rewritten code calls. It is static, since that code has no object to ask. */
public final class CallHook {
  /** Hears of each wrapped call. Methods go by number. */
  public interface Listener {
    /** Returns a value that {@link #exit} gets back. */
    long enter(int method);

    void exit(int method, long entered);
  }

  private static volatile @Nullable Listener listener;

  private CallHook() {}

  public static void listen(Listener newListener) {
    listener = newListener;
  }

  public static long enter(int method) {
    Listener current = listener;
    return current == null ? 0 : current.enter(method);
  }

  public static void exit(int method, long entered) {
    Listener current = listener;
    if (current != null) {
      current.exit(method, entered);
    }
  }

  /** Links an {@code invokedynamic} to {@code target}, between {@link #enter} and {@link #exit}. */
  public static CallSite link(
      MethodHandles.Lookup caller, String name, MethodType type, MethodHandle target, int method)
      throws ReflectiveOperationException {
    MethodHandles.Lookup own = MethodHandles.lookup();
    MethodHandle enter =
        own.findStatic(CallHook.class, "enter", MethodType.methodType(long.class, int.class));
    MethodHandle exit =
        own.findStatic(
            CallHook.class, "exit", MethodType.methodType(void.class, int.class, long.class));

    // The clean-up takes (thrown, result if any, entered), and passes the result on.
    MethodHandle cleanUp = MethodHandles.insertArguments(exit, 0, method);
    if (type.returnType() != void.class) {
      MethodHandle result = MethodHandles.identity(type.returnType());
      cleanUp = MethodHandles.collectArguments(result, 1, cleanUp);
    }
    MethodHandle guarded =
        MethodHandles.tryFinally(
            MethodHandles.dropArguments(target.asFixedArity().asType(type), 0, long.class),
            MethodHandles.dropArguments(cleanUp, 0, Throwable.class));
    return new ConstantCallSite(
        MethodHandles.foldArguments(guarded, MethodHandles.insertArguments(enter, 0, method)));
  }
}
