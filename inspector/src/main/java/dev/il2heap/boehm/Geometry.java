package dev.il2heap.boehm;

/** The sizes that every supported build of the collector shares. */
public final class Geometry {
  /** {@code LOG_HBLKSIZE}. */
  public static final int PAGE_SHIFT = 12;

  /** {@code HBLKSIZE}. A block is one such page, or several for a large object. */
  public static final int PAGE = 1 << PAGE_SHIFT;

  /** {@code MAXOBJBYTES}: anything larger has a block to itself. */
  public static final int MAX_SMALL = PAGE / 2;

  /** {@code BOTTOM_SZ}: the pages that one {@code bottom_index} covers. */
  public static final int BOTTOM_ENTRIES = 1024;

  /** An address shifted right by this is the key of its {@code bottom_index}. */
  public static final int KEY_SHIFT = 22;

  /** {@code MAX_JUMP}: an index entry up to this is a forwarding count, not a header. */
  public static final int MAX_FORWARD = PAGE - 1;

  private Geometry() {}

  /** The unit of slot sizes: two words. */
  public static int granule(int pointerSize) {
    return 2 * pointerSize;
  }

  /** {@code TOP_SZ}. */
  public static int topEntries(int pointerSize) {
    return pointerSize == Long.BYTES ? 2048 : 1024;
  }

  /** The entries of a kind's table of list heads: one for each small size, and an unused 0. */
  public static int sizeClasses(int pointerSize) {
    return MAX_SMALL / granule(pointerSize) + 1;
  }

  /** The slots in a block of this slot size. */
  public static int slotsIn(long objectSize) {
    return objectSize > MAX_SMALL ? 1 : PAGE / (int) objectSize;
  }

  public static long roundUp(long value, long unit) {
    return (value + unit - 1) & -unit;
  }
}
