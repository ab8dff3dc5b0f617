package dev.il2heap.memory;

/** Every bound on untrusted input. Each lies above anything that a real dump holds. */
public final class Limits {
  // Images

  /** Segments, memory ranges or region files in one image. */
  public static final int SEGMENTS = 1 << 20;

  // The collector

  /** Entries on one {@code hash_link} chain: each stands for another 8 GiB of address range. */
  public static final int HASH_CHAIN = 1 << 14;

  /** {@code bottom_index} tables, of 4 MiB each. */
  public static final int BOTTOM_INDEXES = 1 << 16;

  /** Bytes in all heap sections together. */
  public static final long HEAP_BYTES = 1L << 38;

  /** Slots in all blocks together, so that a slot's number is an {@code int}. */
  public static final int SLOTS = 1 << 30;

  /** Faults of one name that {@code verify} lists; the rest are counted. */
  public static final int FAULTS_OF_A_NAME = 1000;

  // The runtime

  /** Bytes in a name. */
  public static final int NAME_BYTES = 4096;

  // Files that users write

  /** Characters in a line of text. */
  public static final int LINE_CHARS = 1 << 16;

  private Limits() {}
}
