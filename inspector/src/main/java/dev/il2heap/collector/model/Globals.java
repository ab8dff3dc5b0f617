package dev.il2heap.collector.model;

import dev.il2heap.boehm.Geometry;
import dev.il2heap.boehm.Global;
import dev.il2heap.boehm.HeaderLayout;
import java.util.Arrays;

/**
 * The collector's variables, where Unity's Linux build has them: {@code GC_arrays}, and a few
 * separate ones before it. Also the scratch memory that holds headers and tables.
 */
final class Globals {
  static final int MAX_KINDS = 16;
  static final int MAX_ROOT_SETS = 8192;
  static final int ROOT_WORDS = 4;
  static final int ROOT_BUCKETS = 64;

  private static final int MARK_PROCEDURES = 64;
  private static final int MARK_STACK_ENTRIES = 4096;
  private static final int SCRATCH_CHUNK = 256 << 10;

  final int word;
  final int granule;
  final int maxSections;

  // Separate variables
  final long kinds;
  final long kindCount;
  final long collectionCount;
  final long sectionCount;
  final long freeBlockLists;
  final long freeBlockBytes;

  // GC_arrays
  final long arrays;
  final long rootIndex;
  final long normalHeads;
  final long atomicHeads;
  final long uncollectableHeads;
  final long sizeMap;
  final long objectMaps;
  final long sections;
  final long staticRoots;
  final long exclusions;
  final long topIndex;

  final Area data;
  private final ModelMemory memory;
  private long nextField;
  private long nextScratch;

  Globals(ModelMemory memory, HeaderLayout header) {
    this.memory = memory;
    word = memory.pointerSize();
    granule = Geometry.granule(word);
    boolean wide = word == Long.BYTES;
    maxSections = wide ? 81_920 : 7680;
    int classes = Geometry.sizeClasses(word);
    long start = memory.map(wide ? 2_180_000 : 500_000, "");
    data = memory.areaAt(start);
    nextField = start + 0x60;

    kinds = field(MAX_KINDS * kindBytes() / word);
    kindCount = field(1);
    collectionCount = field(1);
    sectionCount = field(1);
    freeBlockLists = field(FreeBlocks.LAST_LIST + 1);
    freeBlockBytes = field(FreeBlocks.LAST_LIST + 1);
    nextField = Geometry.roundUp(nextField, 32);

    arrays = field(Counter.values().length);
    field(MARK_PROCEDURES);
    // _modws_valid_offsets, which is unused where interior pointers count.
    field(1);
    rootIndex = field(ROOT_BUCKETS);
    normalHeads = field(classes);
    atomicHeads = field(classes);
    uncollectableHeads = field(classes);
    sizeMap = field(Geometry.MAX_SMALL + 1);
    objectMaps = field(header.markStyle().perObject() ? 0 : classes);
    long validOffsets = field(Geometry.PAGE / word);
    // _grungy_pages and _dirty_pages, which only an incremental collector writes.
    field(2 * BlackList.pages(word) / Byte.SIZE / word);
    sections = field(2 * maxSections);
    staticRoots = field(ROOT_WORDS * MAX_ROOT_SETS);
    exclusions = field(2 * (MAX_ROOT_SETS / 4));
    topIndex = field(Geometry.topEntries(word));

    byte[] everyOffset = new byte[Geometry.PAGE];
    Arrays.fill(everyOffset, (byte) 1);
    memory.setBytes(validOffsets, everyOffset);
    exclude(0, kinds, kindCount);
    exclude(1, arrays, nextField);
    makeMarkStack();
  }

  int kindBytes() {
    return 3 * word + 2 * Integer.BYTES;
  }

  @SuppressWarnings("EnumOrdinal") // The constants are in the order of the fields.
  long addressOf(Counter counter) {
    return element(arrays, counter.ordinal());
  }

  long addressOf(Global global) {
    return switch (global) {
      case HEAP_SIZE -> addressOf(Counter.HEAP_SIZE);
      case LARGE_FREE_BYTES -> addressOf(Counter.LARGE_FREE_BYTES);
      case BYTES_ALLOCATED_BEFORE_GC -> addressOf(Counter.BYTES_ALLOCATED_BEFORE_GC);
      case BYTES_ALLOCATED -> addressOf(Counter.BYTES_ALLOCATED);
      case MARK_STACK -> addressOf(Counter.MARK_STACK);
      case MARK_STACK_TOP -> addressOf(Counter.MARK_STACK_TOP);
      case COMPOSITE_IN_USE -> addressOf(Counter.COMPOSITE_IN_USE);
      case ATOMIC_IN_USE -> addressOf(Counter.ATOMIC_IN_USE);
      case UNMAPPED_BYTES -> addressOf(Counter.UNMAPPED_BYTES);
      case ALL_NILS -> addressOf(Counter.ALL_NILS);
      case OBJ_FREE_LIST -> normalHeads;
      case ATOMIC_FREE_LIST -> atomicHeads;
      case UNCOLLECTABLE_FREE_LIST -> uncollectableHeads;
      case SIZE_MAP -> sizeMap;
      case HEAP_SECTIONS -> sections;
      case STATIC_ROOTS -> staticRoots;
      case EXCLUSIONS -> exclusions;
      case TOP_INDEX -> topIndex;
      case OBJ_KINDS -> kinds;
    };
  }

  long get(Counter counter) {
    return data.word(addressOf(counter));
  }

  void set(Counter counter, long value) {
    data.setWord(addressOf(counter), value);
  }

  void add(Counter counter, long change) {
    add(addressOf(counter), change);
  }

  void add(long variable, long change) {
    data.setWord(variable, data.word(variable) + change);
  }

  /** {@code GC_gc_no}. */
  long collections() {
    return data.word(collectionCount);
  }

  /** The address of a word in an array of words. */
  long element(long array, long index) {
    return array + index * word;
  }

  /** Zeroed memory outside the heap that is never given back: {@code GC_scratch_alloc}. */
  long scratch(int bytes) {
    long size = Geometry.roundUp(bytes, granule);
    if (nextScratch + size > get(Counter.SCRATCH_END)) {
      long chunk = Geometry.roundUp(size, SCRATCH_CHUNK);
      nextScratch = memory.map(chunk, "");
      set(Counter.SCRATCH_END, nextScratch + chunk);
      set(Counter.SCRATCH_LAST_END, nextScratch + chunk);
    }
    nextScratch += size;
    return nextScratch - size;
  }

  private long field(int words) {
    long address = nextField;
    nextField = element(address, words);
    return address;
  }

  private void exclude(int number, long start, long end) {
    data.setWord(element(exclusions, 2L * number), start);
    data.setWord(element(exclusions, 2L * number + 1), end);
  }

  /** The marker has a stack of its own. This one stays empty, as it is between collections. */
  private void makeMarkStack() {
    int entry = 2 * word;
    long stack = scratch(MARK_STACK_ENTRIES * entry);
    set(Counter.MARK_STACK, stack);
    set(Counter.MARK_STACK_LIMIT, stack + (long) MARK_STACK_ENTRIES * entry);
    set(Counter.MARK_STACK_TOP, stack - entry);
  }
}
