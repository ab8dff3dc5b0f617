package dev.il2heap.boehm;

import dev.il2heap.memory.AddressSpace;
import dev.il2heap.memory.Region;
import java.nio.ByteBuffer;

/** Mirrors {@code hblkhdr}, the record that the collector keeps outside the heap for a block. */
public final class BlockHeader {
  public static final int IGNORE_OFF_PAGE = 1;
  public static final int WAS_UNMAPPED = 2;
  public static final int FREE_BLK = 4;
  public static final int HAS_DISCLAIM = 8;
  public static final int MARK_UNCONDITIONALLY = 0x10;
  public static final int LARGE_BLOCK = 0x20;

  private static final long LARGE_INVERSE = 1 << 16;

  private final AddressSpace memory;
  private final long address;
  private final HeaderLayout layout;
  private final ByteBuffer bytes;
  private final int start;

  public BlockHeader(AddressSpace memory, HeaderLayout layout, long address) {
    this.memory = memory;
    this.address = address;
    this.layout = layout;
    // No slice where a region holds it: a large heap has hundreds of thousands of headers.
    Region region = memory.regionHolding(address, layout.bytes());
    this.bytes = region == null ? memory.bytes(address, layout.bytes()) : region.window();
    this.start = region == null ? 0 : (int) (AddressSpace.untag(address) - region.start());
  }

  public long address() {
    return address;
  }

  /** {@code hb_next}: a block's address, on a list of free blocks or of blocks to sweep. */
  public long next() {
    return word(layout.next());
  }

  public long previous() {
    return word(layout.previous());
  }

  /** {@code hb_block}. A free block's is stale. */
  public long block() {
    return word(layout.block());
  }

  public int kind() {
    return bytes.get(start + layout.kind()) & 0xff;
  }

  public int flags() {
    return bytes.get(start + layout.flags()) & 0xff;
  }

  public boolean has(int flag) {
    return (flags() & flag) != 0;
  }

  /** The low 16 bits of the number of the collection after which the block was last swept. */
  public int lastReclaimed() {
    return bytes.getShort(start + layout.lastReclaimed()) & 0xffff;
  }

  /** {@code hb_sz}: the size of each slot, or of the whole block if it is free. */
  public long size() {
    return word(layout.size());
  }

  public long descriptor() {
    return word(layout.descriptor());
  }

  /** {@code hb_map}, or 0 in a build without it. */
  public long map() {
    return layout.map() == HeaderLayout.ABSENT ? 0 : word(layout.map());
  }

  /** {@code hb_inv_sz}, or 0 in a build without it. */
  public long inverseSize() {
    int offset = layout.inverseSize();
    return offset == HeaderLayout.ABSENT ? 0 : Integer.toUnsignedLong(bytes.getInt(start + offset));
  }

  /** Whether {@code hb_map} or {@code hb_inv_sz}, which stand in for division, fits the size. */
  public boolean dividesBySize() {
    long size = size();
    if (layout.map() == HeaderLayout.ABSENT) {
      long inverse = size > Geometry.MAX_SMALL ? LARGE_INVERSE : (1L << 32) / size;
      return Math.abs(inverseSize() - inverse) <= 1
          || (size > Geometry.MAX_SMALL && inverseSize() == 0);
    }
    long granules = size / Geometry.granule(layout.pointerSize());
    if (size > Geometry.MAX_SMALL) {
      return memory.u16(map()) == 1;
    }
    return memory.holds(map(), 2 * granules + 2)
        && memory.u16(map() + 2 * (granules - 1)) == granules - 1
        && memory.u16(map() + 2 * granules) == 0;
  }

  /** Whether the header says, by flag or by byte, that the block holds one large object. */
  public boolean saysLarge() {
    int offset = layout.largeBlock();
    return offset == HeaderLayout.ABSENT ? has(LARGE_BLOCK) : bytes.get(start + offset) != 0;
  }

  public long markCount() {
    return word(layout.markCount());
  }

  public boolean mark(int number) {
    return layout.markStyle().usesBytes()
        ? bytes.get(start + layout.marks() + number) != 0
        : (bytes.get(start + layout.marks() + (number >>> 3)) >> (number & 7) & 1) != 0;
  }

  /** How many of the block's slots are marked. Marks between slots' starts do not count. */
  public int markedSlots() {
    int slots = Geometry.slotsIn(size());
    int step = layout.markStyle().markNumber(1, size(), layout.pointerSize());
    int count = 0;
    if (layout.markStyle().usesBytes() || slots == 1) {
      for (int index = 0; index < slots; index++) {
        count += mark(index * step) ? 1 : 0;
      }
      return count;
    }
    for (int number = 0; number < slots * step; ) {
      long bits = bytes.getLong(start + layout.marks() + (number >>> 6) * Long.BYTES);
      for (int end = Math.min(slots * step, (number | 63) + 1); number < end; number += step) {
        count += (int) (bits >>> number) & 1;
      }
    }
    return count;
  }

  private long word(int offset) {
    return layout.pointerSize() == Long.BYTES
        ? bytes.getLong(start + offset)
        : Integer.toUnsignedLong(bytes.getInt(start + offset));
  }
}
