package dev.il2heap.collector.model;

import dev.il2heap.boehm.Geometry;
import dev.il2heap.boehm.HeaderLayout;
import java.util.ArrayList;
import java.util.List;

/** {@code GC_obj_kinds}, and what a kind writes into the header of its blocks. */
final class Kinds {
  private final ModelMemory memory;
  private final Globals globals;
  private final boolean hasMaps;
  private final List<Kind> all = new ArrayList<>();

  Kinds(ModelMemory memory, Globals globals, HeaderLayout layout) {
    this.memory = memory;
    this.globals = globals;
    this.hasMaps = !layout.markStyle().perObject();
    add(globals.atomicHeads, 0, false, false);
    // The last word holds the extra byte, and so never a whole pointer.
    add(globals.normalHeads, -globals.word, true, true);
    add(globals.uncollectableHeads, 0, true, true);
  }

  List<Kind> all() {
    return all;
  }

  Kind get(int number) {
    return all.get(number);
  }

  Kind add(long heads, long descriptor, boolean addsSize, boolean cleared) {
    if (all.size() == Globals.MAX_KINDS) {
      throw new IllegalStateException("The collector has room for 16 kinds");
    }
    long entry = globals.kinds + (long) all.size() * globals.kindBytes();
    Kind kind = new Kind(all.size(), entry, heads, descriptor, addsSize, cleared);
    memory.setWord(entry, heads);
    memory.setWord(globals.element(entry, 2), descriptor);
    memory.setInt(globals.element(entry, 3), addsSize ? 1 : 0);
    memory.setInt(globals.element(entry, 3) + Integer.BYTES, cleared ? 1 : 0);
    globals.add(globals.kindCount, 1);
    all.add(kind);
    return kind;
  }

  /** {@code ok_reclaim_list}, or 0 while the kind has had no small object. */
  long sweepQueues(Kind kind) {
    return memory.word(globals.element(kind.entry(), 1));
  }

  /** The head of the queue of blocks of one size that wait to be swept. */
  long sweepQueue(Kind kind, int granules) {
    if (sweepQueues(kind) == 0) {
      long queues = globals.scratch(Geometry.sizeClasses(globals.word) * globals.word);
      memory.setWord(globals.element(kind.entry(), 1), queues);
    }
    return globals.element(sweepQueues(kind), granules);
  }

  /** Puts a block to use for a kind and a slot size. */
  void assign(Header block, Kind kind, long slotSize) {
    long descriptor = kind.descriptor() + (kind.addsSize() ? slotSize : 0);
    block.describe(kind.number(), slotSize, descriptor, hasMaps ? mapFor(slotSize) : 0);
    block.setLastReclaimed(globals.collections());
  }

  /** {@code hb_map}: how far into its slot each granule lies. Large objects share one of ones. */
  private long mapFor(long slotSize) {
    int granules = slotSize > Geometry.MAX_SMALL ? 0 : (int) slotSize / globals.granule;
    long entry = globals.element(globals.objectMaps, granules);
    if (memory.word(entry) == 0) {
      int length = Geometry.PAGE / globals.granule;
      long map = globals.scratch(length * Short.BYTES);
      for (int i = 0; i < length; i++) {
        memory.setShort(map + (long) i * Short.BYTES, granules == 0 ? 1 : i % granules);
      }
      memory.setWord(entry, map);
    }
    return memory.word(entry);
  }
}
