package dev.il2heap.collector.model;

/** How the model keeps the free slots of a block. */
public enum SlotKeeping {
  /** A list threaded through them, as the real collector has it. */
  LIST,
  /** A bitmap at the start of the block. The inspector cannot read such a heap. */
  BITMAP
}
