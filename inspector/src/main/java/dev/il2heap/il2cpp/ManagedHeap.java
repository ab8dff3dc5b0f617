package dev.il2heap.il2cpp;

import dev.il2heap.boehm.Block;
import dev.il2heap.boehm.BlockTable;
import dev.il2heap.boehm.Descriptor;
import dev.il2heap.collector.RootRange;
import dev.il2heap.collector.RuntimeSupport;
import dev.il2heap.il2cpp.files.GameData;
import dev.il2heap.il2cpp.files.GameFiles;
import dev.il2heap.il2cpp.layout.Calibrator;
import dev.il2heap.il2cpp.layout.ClassLayout;
import dev.il2heap.il2cpp.layout.FixedSlots;
import dev.il2heap.memory.AddressSpace;
import dev.il2heap.memory.Diagnostics;
import dev.il2heap.memory.Lazy;
import dev.il2heap.memory.Limits;
import dev.il2heap.memory.Mapping;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The heap as the runtime sees it. On a heap that is not IL2CPP's it still answers: no slot has a
 * class. Safe for use by several threads.
 */
public final class ManagedHeap implements RuntimeSupport, AutoCloseable {
  /**
   * What there is to know beside the heap.
   *
   * @param moduleAddress that of any variable of the IL2CPP module, such as {@code GC_arrays}
   * @param searched the same bytes as the table's memory. Searches read it, and read what they find
   *     through the table's memory again, so a recorder of reads sees only what answers need
   */
  public record Surroundings(
      List<Mapping> mappings, long moduleAddress, GameFiles files, AddressSpace searched) {}

  private static final long TOO_LARGE = 1L << 48;

  private final BlockTable table;
  private final List<Mapping> mappings;
  private final int word;
  private final @Nullable Classes classes;
  private final @Nullable String whyNoTypes;
  private final NativeMemory outside;
  private final Lazy<Ephemerons> ephemerons;
  private final Lazy<List<RootRange>> extraRoots = new Lazy<>(this::findExtraRoots);

  /** Calibrates on a sample. Files that the user named are checked now, and others when needed. */
  public ManagedHeap(BlockTable table, Surroundings around, Diagnostics diagnostics) {
    this.table = table;
    this.mappings = around.mappings();
    this.word = table.pointerSize();
    AddressSpace searched = around.searched().withPointerSize(word);
    this.outside = new NativeMemory(searched, table, mappings, around.moduleAddress());
    this.ephemerons = new Lazy<>(() -> new Ephemerons(this, table));
    Calibrator calibrator = new Calibrator(table);
    ClassLayout layout = calibrator.calibrate();
    this.whyNoTypes = layout == null ? calibrator.whyNot() : null;
    if (layout == null) {
      this.classes = null;
      return;
    }
    GameFiles files = around.files();
    GameData data = new GameData(table.memory(), searched, mappings, layout, files, diagnostics);
    this.classes = new Classes(table, layout, data, outside);
    if (files.metadata() != null || files.binary() != null) {
      try {
        data.memory();
      } catch (RuntimeException e) {
        data.close();
        throw e;
      }
    }
  }

  public boolean hasTypes() {
    return classes != null;
  }

  /** Whether classes and fields have their real names, and not made-up ones. */
  public boolean hasNames() {
    return classes != null && classes.data().hasNames();
  }

  /** Why no slot has a class, as a sentence; null if {@link #hasTypes}. */
  public @Nullable String whyNoTypes() {
    return whyNoTypes;
  }

  /** The measured offsets; null unless {@link #hasTypes}. */
  public @Nullable ClassLayout layout() {
    return classes == null ? null : classes.layout();
  }

  /** The image with the metadata and the module over its holes. Every read goes through it. */
  public AddressSpace memory() {
    return classes == null ? table.memory() : classes.memory();
  }

  /** The class that a word points at, or null. */
  public @Nullable ManagedClass classAt(long classWord) {
    return classes == null ? null : classes.at(classWord);
  }

  /** A bound on {@link ManagedClass#id}. It grows as more classes are met. */
  public int classCount() {
    return classes == null ? 0 : classes.count();
  }

  public ManagedClass classById(int id) {
    if (classes == null) {
      throw new IndexOutOfBoundsException(id);
    }
    return classes.byId(id);
  }

  /** Every class that the runtime has made, with or without instances. It searches the image. */
  public List<ManagedClass> allClasses() {
    return classes == null ? List.of() : classes.nativeIndex().classes();
  }

  /**
   * The class of the slot at {@code address}, or null if that is no object. It allocates nothing.
   */
  public @Nullable ManagedClass classOf(Block block, long address) {
    ManagedClass type = classAt(table.word(block, address));
    // The empty string is the only uncollectable object.
    return type == null || !FixedSlots.isFixed(block) || type.isString() ? type : null;
  }

  public @Nullable ManagedClass classOf(int slot) {
    Block block = table.blockOf(slot);
    return classOf(block, block.addressOf(slot));
  }

  /** Whether the collector reads the class of each slot of this block, so that all are objects. */
  public boolean holdsOnlyObjects(Block block) {
    long descriptor = block.descriptor();
    return classes != null
        && (Descriptor.isThroughClass(descriptor, word)
            || (Descriptor.tag(descriptor) == Descriptor.PROCEDURE
                && Descriptor.procedureIndex(descriptor) == Descriptor.VECTOR_PROCEDURE));
  }

  public ClassWord classWordOf(Block block, long address) {
    if (classOf(block, address) != null) {
      return ClassWord.CLASS;
    }
    long first = AddressSpace.untag(table.word(block, address));
    if (first == 0 || table.blockAt(first) != null || !holdsOnlyObjects(block)) {
      return ClassWord.NO_OBJECT;
    }
    if (first % word == 0 && !table.memory().holds(first, word)) {
      Mapping mapping = Mapping.at(mappings, first);
      if (mapping != null && mapping.writable()) {
        return ClassWord.NOT_IN_IMAGE;
      }
    }
    return ClassWord.SMASHED;
  }

  /** What {@code il2cpp_object_get_size} gives. It exceeds the slot if the length is smashed. */
  public long sizeOf(Block block, long address, ManagedClass type) {
    if (type.isString()) {
      return stringSize(table.word(block, address + 2L * word) & 0xffffffffL);
    }
    if (!type.isArray()) {
      return Integer.toUnsignedLong(type.instanceSize());
    }
    long length = table.word(block, address + 3L * word);
    if (length >>> Integer.SIZE != 0) {
      return TOO_LARGE;
    }
    long size = 4L * word + length * type.elementSize();
    boolean hasBounds = table.word(block, address + 2L * word) != 0;
    return hasBounds ? ((size + 3) & -4) + 2L * word * type.rank() : size;
  }

  /** The size of a string of so many characters. */
  public long stringSize(long length) {
    return 3L * word + 2 * length + 2;
  }

  /** A string's characters or an array's elements, as many of them as fit the slot; else 0. */
  public long lengthOf(Block block, long address, ManagedClass type) {
    if (type.isString()) {
      return stringLength(block, address);
    }
    if (!type.isArray() || type.elementSize() <= 0) {
      return 0;
    }
    long fit = Math.max(0, heldBytes(block, address) - 4L * word) / type.elementSize();
    long length = table.word(block, address + 3L * word);
    return length < 0 ? fit : Math.min(length, fit);
  }

  /** The text of the string in a slot, cut after {@code most} characters and at the slot's end. */
  public String textOf(Block block, long address, int most) {
    return textBytes(block, address, most).asCharBuffer().toString();
  }

  /** The same as UTF-16, without a copy. */
  public ByteBuffer textBytes(Block block, long address, int most) {
    long length = Math.min(Math.min(most, Limits.STRING_CHARS), stringLength(block, address));
    return table.memory().bytes(address + 2L * word + Integer.BYTES, 2 * (int) length);
  }

  /** A header can claim gigabytes that the image lacks, and each would read as zeros. */
  private long heldBytes(Block block, long address) {
    return block.inImage()
        ? block.objectSize()
        : table.memory().extent(address, block.objectSize());
  }

  private long stringLength(Block block, long address) {
    long fit = Math.max(0, heldBytes(block, address) - 2L * word - 4) / 2;
    return Math.min(table.word(block, address + 2L * word) & 0xffffffffL, fit);
  }

  /** The object in a slot, or null if it is none. */
  public @Nullable ManagedObject objectOf(int slot) {
    Block block = table.blockOf(slot);
    ManagedClass type = classOf(block, block.addressOf(slot));
    return type == null ? null : new ManagedObject(this, block, block.addressOf(slot), type);
  }

  /** The object that a reference refers to, or null. */
  public @Nullable ManagedObject objectStartingAt(long address) {
    int slot = table.slotAt(address);
    return slot == BlockTable.NO_SLOT || table.addressOf(slot) != address ? null : objectOf(slot);
  }

  /** The name of the word at an address in a slot: a field, {@code [index]}, or {@code +offset}. */
  public String nameOfWord(int slot, long wordAddress) {
    ManagedObject object = objectOf(slot);
    long offset = wordAddress - table.addressOf(slot);
    return object == null ? "+" + offset : object.nameAt(offset);
  }

  @Override
  public @Nullable Elements elementsOf(long classWord) {
    ManagedClass type = classAt(classWord);
    return type == null || !type.isArray()
        ? null
        : new Elements(type.elementSize(), type.elementClass().descriptor());
  }

  @Override
  public List<RootRange> extraRoots() {
    return extraRoots.get();
  }

  @Override
  public void forEachEphemeron(EphemeronSink sink) {
    if (classes != null) {
      ephemerons.get().forEach(sink);
    }
  }

  private List<RootRange> findExtraRoots() {
    if (classes == null) {
      return List.of();
    }
    List<RootRange> ranges = new ArrayList<>(new HandleBlocks(table.memory(), outside).find());
    ranges.addAll(ephemerons.get().listHead(outside));
    return List.copyOf(ranges);
  }

  AddressSpace image() {
    return table.memory();
  }

  @Nullable Classes classes() {
    return classes;
  }

  @Override
  public void close() {
    if (classes != null) {
      classes.data().close();
    }
  }
}
