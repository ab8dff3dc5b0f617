package dev.il2heap.collector;

import dev.il2heap.boehm.Block;
import dev.il2heap.boehm.BlockTable;
import dev.il2heap.memory.Bits;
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

  private static final int BATCH = 256;

  private final BlockTable table;
  private final Tracer tracer;
  private final FalsePointers falsePointers;
  private final Bits reached;
  private final Frontier frontier;
  private final int[] slots = new int[BATCH];
  private final Block[] blocks = new Block[BATCH];
  private final long[] firstWords = new long[BATCH];
  private final long[] pointers = new long[4 * BATCH];
  private final Tracer.Visitor follow = (at, value) -> queue(value);
  private int queued;

  public Marker(BlockTable table, RuntimeSupport runtime, FalsePointers falsePointers) {
    this.table = table;
    this.tracer = new Tracer(table, runtime);
    this.falsePointers = falsePointers;
    this.reached = new Bits(table.slotCount());
    Bits pointerFree = new Bits(table.slotCount());
    for (Block block : table.blocks()) {
      if (block.descriptor() == 0) {
        pointerFree.addAll(block.firstSlot(), block.endSlot());
      }
    }
    this.frontier = new Frontier(reached, pointerFree);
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
    markQueued();
  }

  public void markPointer(long value) {
    int slot = table.slotKeptBy(value);
    if (slot < 0) {
      falsePointers.found(value);
    } else {
      frontier.mark(slot);
    }
  }

  public void markSlot(int slot) {
    frontier.mark(slot);
  }

  /** Marks everything that the roots so far lead to. */
  public void drain() {
    for (int count = frontier.take(slots); count > 0; count = frontier.take(slots)) {
      fetch(count);
      scan(count);
      markQueued();
    }
  }

  /** Short loops of independent reads, so that the processor waits for many of them at once. */
  private void fetch(int count) {
    Block block = table.blockOf(slots[0]);
    for (int i = 0; i < count; i++) {
      block = slots[i] < block.endSlot() ? block : table.blockOf(slots[i]);
      blocks[i] = block;
    }
    for (int i = 0; i < count; i++) {
      firstWords[i] = table.word(blocks[i], blocks[i].addressOf(slots[i]));
    }
  }

  private void scan(int count) {
    for (int i = 0; i < count; i++) {
      tracer.scan(blocks[i], blocks[i].addressOf(slots[i]), follow);
    }
  }

  private void queue(long value) {
    pointers[queued++] = value;
    if (queued == pointers.length) {
      markQueued();
    }
  }

  private void markQueued() {
    for (int i = 0; i < queued; i++) {
      markPointer(pointers[i]);
    }
    queued = 0;
  }
}
