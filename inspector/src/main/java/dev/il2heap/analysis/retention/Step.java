package dev.il2heap.analysis.retention;

import org.jspecify.annotations.Nullable;

/**
 * One step of a path from a root.
 *
 * @param via the root's name in the first step, later the field or {@code [index]}
 * @param type null if the slot is no managed object
 * @param label the type, or else what kind of slot it is
 * @param guess why the step may be chance and not a reference; null if nothing says so
 * @param calls the method, if the object is a delegate
 * @param times the steps that this one stands for, of which it is the last; more than 1 if folded
 */
public record Step(
    String via,
    long address,
    @Nullable String type,
    String label,
    @Nullable String guess,
    @Nullable String calls,
    int times) {

  Step standingFor(String newVia, int steps) {
    return new Step(newVia, address, type, label, guess, calls, steps);
  }
}
