package dev.il2heap.graph;

import dev.il2heap.boehm.BlockTable;

/**
 * Finds the slots that many words keep alive. On a large heap each look-up misses the cache, and in
 * a tight loop those misses overlap. Each thread needs its own.
 */
final class PointerBatch {
  static final int SIZE = 256;

  private final BlockTable table;
  private final long[] values = new long[SIZE];
  private final int[] slots = new int[SIZE];
  private int size;

  PointerBatch(BlockTable table) {
    this.table = table;
  }

  int size() {
    return size;
  }

  /** Adds a word, and says whether the batch is full. */
  boolean add(long value) {
    values[size++] = value;
    return size == SIZE;
  }

  /** Looks the words up, and gives their number. The answers hold until the next is added. */
  int resolve() {
    int count = size;
    size = 0;
    for (int i = 0; i < count; i++) {
      slots[i] = table.slotKeptBy(values[i]);
    }
    return count;
  }

  /** The slot that a word keeps alive, or -1. */
  int slot(int index) {
    return slots[index];
  }

  boolean isInterior(int index) {
    return !table.startsSlot(values[index]);
  }
}
