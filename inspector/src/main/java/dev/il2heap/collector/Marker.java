package dev.il2heap.collector;

import dev.il2heap.boehm.Block;
import dev.il2heap.boehm.BlockHeader;
import dev.il2heap.boehm.BlockTable;
import dev.il2heap.boehm.Geometry;
import dev.il2heap.memory.Bits;
import dev.il2heap.memory.IntList;
import java.util.Set;

/**
 * The product's one marker. It keeps its marks on the side, so it runs over a dump as well as over
 * the model's heap. Give it roots, then {@link #drain}; more roots may follow.
 */
public final class Marker {
  /** Hears of words that point at no slot, which the collector black-lists. */
  @FunctionalInterface
  public interface FalsePointers {
    FalsePointers IGNORED = value -> {};

    /** Called with every such non-zero word, whether or not it is near the heap. */
    void found(long value);
  }

  private final BlockTable table;
  private final Tracer tracer;
  private final FalsePointers falsePointers;
  private final Bits reached;
  private final IntList pending = new IntList();
  private final PointerBatch batch;
  private final int[] taken = new int[64];
  private final long[] firstWords = new long[taken.length];
  private final Tracer.Visitor follow = (at, value) -> markPointer(value);
  private final Tracer.Visitor followSoon = (at, value) -> addToBatch(value);

  public Marker(BlockTable table, RuntimeSupport runtime, FalsePointers falsePointers) {
    this.table = table;
    this.tracer = new Tracer(table, runtime);
    this.falsePointers = falsePointers;
    this.batch = new PointerBatch(table);
    this.reached = new Bits(table.slotCount());
  }

  /**
   * The slot that a word keeps alive, or -1. Interior pointers count, and so does the rest of a
   * large object's first page. It may have asked to be kept by that page only.
   */
  public static int slotKeptBy(Block block, long value) {
    if (!block.isLarge()) {
      return block.slotAt(value);
    }
    long reach = (block.flags() & BlockHeader.IGNORE_OFF_PAGE) != 0 ? 0 : block.objectSize();
    return value - block.address() < Math.max(reach, Geometry.PAGE) ? block.firstSlot() : -1;
  }

  public static int slotKeptBy(BlockTable table, long value) {
    Block block = table.blockAt(value);
    return block == null ? BlockTable.NO_SLOT : slotKeptBy(block, value);
  }

  /** The slots marked so far. */
  public Bits reached() {
    return reached;
  }

  public Set<Integer> unknownProcedures() {
    return tracer.unknownProcedures();
  }

  /** Takes every word from {@code start} up to {@code end} as a root. */
  public void markRange(long start, long end) {
    tracer.scanRange(start, end, follow);
  }

  public void markPointer(long value) {
    Block block = table.blockAt(value);
    int slot = block == null ? BlockTable.NO_SLOT : slotKeptBy(block, value);
    if (block == null || slot < 0) {
      falsePointers.found(value);
    } else if (reached.add(slot) && block.descriptor() != 0) {
      pending.add(slot);
    }
  }

  public void markSlot(int slot) {
    markPointer(table.addressOf(slot));
  }

  /** Marks everything that the roots so far lead to. */
  public void drain() {
    while (!pending.isEmpty()) {
      int count = Math.min(taken.length, pending.size());
      for (int i = 0; i < count; i++) {
        taken[i] = pending.removeLast();
      }
      // Only to have the slots in the cache: reads that are apart wait for memory together.
      for (int i = 0; i < count && count > 1; i++) {
        Block block = table.blockOf(taken[i]);
        firstWords[i] = table.word(block, block.addressOf(taken[i]));
      }
      for (int i = 0; i < count; i++) {
        Block block = table.blockOf(taken[i]);
        tracer.scan(block, block.addressOf(taken[i]), followSoon);
      }
      markBatch();
    }
  }

  private void addToBatch(long value) {
    if (batch.add(value)) {
      markBatch();
    }
  }

  private void markBatch() {
    for (int i = 0, count = batch.resolve(); i < count; i++) {
      int slot = batch.slot(i);
      if (slot < 0) {
        falsePointers.found(batch.value(i));
      } else if (reached.add(slot) && batch.needsScan(i)) {
        pending.add(slot);
      }
    }
  }
}
