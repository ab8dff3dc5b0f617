package dev.il2heap.analysis.verify;

/**
 * One finding of {@code verify}.
 *
 * @param error false for a note: something odd that a sound heap can show too
 * @param address the damaged slot or block, or the damaged word outside the heap
 */
public record Fault(FaultKind kind, boolean error, long address, String detail) {
  public String severity() {
    return error ? "error" : "note";
  }
}
