package dev.il2heap.collector;

/** What a full collection would make of a slot now. */
public enum SlotState {
  /** It would be kept. */
  LIVE("live"),
  /** It is allocated, and would not be kept. */
  GARBAGE("garbage"),
  /** It is on a free list, or dead and waiting for the sweep. */
  FREE("free");

  private final String label;

  SlotState(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }
}
