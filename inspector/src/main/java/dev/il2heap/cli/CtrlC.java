package dev.il2heap.cli;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Lets work that has no end of its own close its output on Ctrl-C. */
final class CtrlC {
  private CtrlC() {}

  /** Runs {@code work}. On Ctrl-C the JVM calls {@code stop}, and waits a second for the work. */
  static void finishing(Runnable work, Runnable stop) {
    Semaphore done = new Semaphore(0);
    Thread hook =
        new Thread(
            () -> {
              stop.run();
              try {
                done.tryAcquire(1, TimeUnit.SECONDS);
              } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
              }
            });
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      work.run();
    } finally {
      done.release();
      try {
        Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException exiting) {
        // The hook is running.
      }
    }
  }
}
