package dev.il2heap.collector.model;

import dev.il2heap.boehm.BlockTable;

/** Keeps the free slots of small blocks, by kind and size. */
interface FreeSlots {
  /** Removes a free slot, cleared if its kind says so. Gives 0 if there is none. */
  long take(Kind kind, int granules);

  /** Adds one slot that the program has freed. */
  void put(Kind kind, int granules, long slot);

  /** Adds all the slots of a block. */
  void addAll(Kind kind, Header block);

  /** Adds the slots of a block that are not marked. */
  void addUnmarked(Kind kind, Header block);

  /**
   * Unmarks every free slot and forgets it, once marking has ended. A false pointer thus never
   * keeps a free slot, and the sweep finds each one again.
   */
  void forgetAll(BlockTable blocks, BlockIndex index);

  /** The number of blocks of one kind and size in which every slot is free. */
  int countEmptyBlocks(Kind kind, int granules);
}
