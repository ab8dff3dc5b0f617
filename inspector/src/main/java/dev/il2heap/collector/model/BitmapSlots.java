package dev.il2heap.collector.model;

import dev.il2heap.boehm.Block;
import dev.il2heap.boehm.BlockTable;
import dev.il2heap.boehm.Geometry;
import java.util.Arrays;

/**
 * The way of Unity's native allocator: a bitmap at the start of each block, in which a set bit is a
 * free slot. It takes the place of the first slots. A free slot is never written to; it is cleared
 * when it is taken.
 */
final class BitmapSlots implements FreeSlots {
  private final ModelMemory memory;
  private final int granule;
  private final int classes;

  /** For each kind and size, the blocks that have a free slot. The last one is used first. */
  private final BlockStack[] withRoom;

  /** The blocks of one size, and the shape of their bitmaps. */
  private static final class BlockStack {
    final int size;
    final int slots;
    final int bitmapBytes;
    final int firstUsable;
    long[] blocks = new long[0];
    int count;

    BlockStack(int size) {
      this.size = size;
      slots = Geometry.PAGE / size;
      bitmapBytes = (slots + Long.SIZE - 1) / Long.SIZE * Long.BYTES;
      firstUsable = (bitmapBytes + size - 1) / size;
    }

    void push(long block) {
      if (count == blocks.length) {
        blocks = Arrays.copyOf(blocks, 2 * count + 1);
      }
      blocks[count++] = block;
    }

    /** The bits at an offset of the bitmap of a block that is all free. */
    long usableBits(int offset) {
      int left = slots - offset * Byte.SIZE;
      return (left < Long.SIZE ? (1L << left) - 1 : -1) & (offset == 0 ? -1L << firstUsable : -1);
    }
  }

  BitmapSlots(ModelMemory memory) {
    this.memory = memory;
    granule = Geometry.granule(memory.pointerSize());
    classes = Geometry.sizeClasses(memory.pointerSize());
    withRoom = new BlockStack[Globals.MAX_KINDS * classes];
    Arrays.setAll(withRoom, i -> new BlockStack(Math.max(1, i % classes) * granule));
  }

  @Override
  public long take(Kind kind, int granules) {
    BlockStack stack = stackOf(kind.number(), granules);
    if (stack.count == 0) {
      return 0;
    }
    long block = stack.blocks[stack.count - 1];
    Area area = memory.areaAt(block);
    int bitmap = area.offset(block);
    int offset = firstFreeOffset(area, bitmap, 0, stack);
    long bits = area.bytes.getLong(bitmap + offset);
    area.bytes.putLong(bitmap + offset, bits & (bits - 1));
    if (firstFreeOffset(area, bitmap, offset, stack) == stack.bitmapBytes) {
      stack.count--;
    }
    long slot = block + (long) (offset * Byte.SIZE + Long.numberOfTrailingZeros(bits)) * stack.size;
    if (kind.cleared()) {
      memory.clear(slot, stack.size);
    }
    return slot;
  }

  @Override
  public void put(Kind kind, int granules, long slot) {
    BlockStack stack = stackOf(kind.number(), granules);
    long block = slot & -Geometry.PAGE;
    Area area = memory.areaAt(block);
    int bitmap = area.offset(block);
    if (firstFreeOffset(area, bitmap, 0, stack) == stack.bitmapBytes) {
      stack.push(block);
    }
    int number = (int) (slot - block) / stack.size;
    int place = bitmap + number / Long.SIZE * Long.BYTES;
    area.bytes.putLong(place, area.bytes.getLong(place) | 1L << number);
  }

  @Override
  public void addAll(Kind kind, Header block) {
    BlockStack stack = stackOf(kind.number(), (int) block.size() / granule);
    Area area = memory.areaAt(block.block);
    for (int offset = 0; offset < stack.bitmapBytes; offset += Long.BYTES) {
      area.bytes.putLong(area.offset(block.block) + offset, stack.usableBits(offset));
    }
    stack.push(block.block);
  }

  @Override
  public void addUnmarked(Kind kind, Header block) {
    int granules = (int) block.size() / granule;
    BlockStack stack = stackOf(kind.number(), granules);
    for (int slot = stack.firstUsable; slot < stack.slots; slot++) {
      if (!block.isMarked(slot)) {
        put(kind, granules, block.block + (long) slot * stack.size);
      }
    }
  }

  @Override
  public void forgetAll(BlockTable blocks, BlockIndex index) {
    for (Block block : blocks.blocks()) {
      if (!block.isLarge()) {
        forget(index.header(block), stackOf(block.kind(), (int) block.objectSize() / granule));
      }
    }
  }

  @Override
  public int countEmptyBlocks(Kind kind, int granules) {
    BlockStack stack = stackOf(kind.number(), granules);
    int empty = 0;
    for (int i = 0; i < stack.count; i++) {
      Area area = memory.areaAt(stack.blocks[i]);
      int bitmap = area.offset(stack.blocks[i]);
      long used = 0;
      for (int offset = 0; offset < stack.bitmapBytes; offset += Long.BYTES) {
        used |= area.bytes.getLong(bitmap + offset) ^ stack.usableBits(offset);
      }
      empty += used == 0 ? 1 : 0;
    }
    return empty;
  }

  private void forget(Header block, BlockStack stack) {
    stack.count = 0;
    for (int slot = 0; slot < stack.firstUsable; slot++) {
      block.setMarked(slot, false);
    }
    Area area = memory.areaAt(block.block);
    for (int offset = 0; offset < stack.bitmapBytes; offset += Long.BYTES) {
      int place = area.offset(block.block) + offset;
      for (long bits = area.bytes.getLong(place); bits != 0; bits &= bits - 1) {
        block.setMarked(offset * Byte.SIZE + Long.numberOfTrailingZeros(bits), false);
      }
      area.bytes.putLong(place, 0);
    }
  }

  /** The offset of the first word with a set bit, or the bitmap's length if there is none. */
  private static int firstFreeOffset(Area area, int bitmap, int from, BlockStack stack) {
    int offset = from;
    while (offset < stack.bitmapBytes && area.bytes.getLong(bitmap + offset) == 0) {
      offset += Long.BYTES;
    }
    return offset;
  }

  private BlockStack stackOf(int kind, int granules) {
    return withRoom[kind * classes + granules];
  }
}
