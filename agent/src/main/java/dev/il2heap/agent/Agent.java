package dev.il2heap.agent;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.InvocationTargetException;
import org.jspecify.annotations.Nullable;

/**
 * The entry points, for {@code -javaagent} and for attach. Neither throws: that could end a JVM.
 */
public final class Agent {
  private static final String MONITOR = "dev.il2heap.agent.monitor.Monitor";

  private static boolean running;

  private Agent() {}

  public static void premain(@Nullable String options, Instrumentation instrumentation) {
    agentmain(options, instrumentation);
  }

  public static synchronized void agentmain(
      @Nullable String options, Instrumentation instrumentation) {
    if (running) {
      System.err.println("il2heap: The agent runs already. Restart the JVM to change its options.");
      return;
    }
    try {
      running =
          (Boolean)
              new IsolatedLoader()
                  .loadClass(MONITOR)
                  .getMethod("start", String.class, Instrumentation.class)
                  .invoke(null, options == null ? "" : options, instrumentation);
    } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
      Throwable cause = e instanceof InvocationTargetException ? e.getCause() : e;
      System.err.println("il2heap: The agent could not start: " + cause);
    }
  }
}
