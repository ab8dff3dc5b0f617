package dev.il2heap.agent.monitor;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Verifies the heap after each wrapped call, until one leaves it damaged. */
final class DamageCheck {
  /**
   * The first damage.
   *
   * @param method null if it was there before any wrapped call
   * @param call which of that method's calls, counted from 1
   */
  record Damage(@Nullable String method, long call, Finding fault) {
    String describe() {
      return method == null
          ? "The heap was damaged before the first wrapped call: " + fault.describe()
          : "Call " + call + " of " + method + " damaged the heap: " + fault.describe();
    }
  }

  private final OwnProcess process;
  private final Log log;
  private volatile @Nullable Damage damage;
  private volatile boolean started;

  DamageCheck(OwnProcess process, Log log) {
    this.process = process;
    this.log = log;
  }

  @Nullable Damage damage() {
    return damage;
  }

  /** Old damage must not be blamed on the first call. */
  void beforeCall() {
    if (!started) {
      started = true;
      check(null, 0);
    }
  }

  void afterCall(String method, long call) {
    if (damage == null) {
      check(method, call);
    }
  }

  private synchronized void check(@Nullable String method, long call) {
    // An interrupt is the host's, and would close the files that the check reads.
    boolean interrupted = Thread.interrupted();
    log.guard("The heap could not be verified", () -> verify(method, call));
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void verify(@Nullable String method, long call) {
    if (damage != null || process.figures() == null || process.looksSound()) {
      return;
    }
    Optional<Finding> error = process.verify().stream().filter(Finding::isError).findFirst();
    if (error.isPresent()) {
      Damage found = new Damage(method, call, error.get());
      damage = found;
      log.warn(found.describe());
      log.guard("There are no JFR events", () -> Events.damage(found));
    }
  }
}
