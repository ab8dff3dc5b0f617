package dev.il2heap.collector;

import dev.il2heap.boehm.Block;
import dev.il2heap.boehm.BlockTable;

/**
 * Finds the slots that many words keep alive. On a large heap each look-up misses the cache, and in
 * a tight loop those misses overlap. Each thread needs its own.
 */
public final class PointerBatch {
  public static final int SIZE = 256;

  private final BlockTable table;
  private final long[] values = new long[SIZE];
  private final int[] slots = new int[SIZE];
  private final long[] starts = new long[SIZE];
  private final long[] descriptors = new long[SIZE];
  private int size;

  public PointerBatch(BlockTable table) {
    this.table = table;
  }

  public int size() {
    return size;
  }

  /** Adds a word, and says whether the batch is full. */
  public boolean add(long value) {
    values[size++] = value;
    return size == SIZE;
  }

  /** Looks the words up, and gives their number. The answers hold until the next is added. */
  public int resolve() {
    int count = size;
    size = 0;
    for (int i = 0; i < count; i++) {
      Block block = table.blockAt(values[i]);
      if (block == null) {
        slots[i] = BlockTable.NO_SLOT;
      } else {
        slots[i] = Marker.slotKeptBy(block, values[i]);
        starts[i] = block.addressOf(slots[i]);
        descriptors[i] = block.descriptor();
      }
    }
    return count;
  }

  /** The slot that a word keeps alive, or -1. */
  public int slot(int index) {
    return slots[index];
  }

  public boolean isInterior(int index) {
    return values[index] != starts[index];
  }

  long value(int index) {
    return values[index];
  }

  boolean needsScan(int index) {
    return descriptors[index] != 0;
  }
}
