package dev.il2heap.il2cpp;

import dev.il2heap.boehm.Block;
import dev.il2heap.boehm.BlockTable;
import dev.il2heap.boehm.FreeBlock;
import dev.il2heap.memory.AddressSpace;
import dev.il2heap.memory.Mapping;
import dev.il2heap.memory.Region;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The writable memory outside the collector's heap, for searches. */
final class NativeMemory {
  /** Receives the non-zero words of a search, without their tags. */
  @FunctionalInterface
  interface Words {
    void accept(long address, long value);
  }

  /** How far the runtime's globals may be from the collector's, in the same module. */
  private static final long MODULE_REACH = 16 << 20;

  private final AddressSpace searched;
  private final long moduleAddress;
  private final List<long[]> skipped = new ArrayList<>();

  /** {@code moduleAddress} is that of any variable of the module. */
  NativeMemory(
      AddressSpace searched, BlockTable table, List<Mapping> mappings, long moduleAddress) {
    this.searched = searched;
    this.moduleAddress = moduleAddress;
    long[] run = {0, 0};
    for (Block block : table.blocks()) {
      if (block.address() != run[1]) {
        run = new long[] {block.address(), 0};
        skipped.add(run);
      }
      run[1] = block.address() + block.bytes();
    }
    for (FreeBlock free : table.freeBlocks()) {
      skipped.add(new long[] {free.address(), free.address() + free.bytes()});
    }
    for (Mapping mapping : mappings) {
      if (!mapping.writable()) {
        skipped.add(new long[] {mapping.start(), mapping.end()});
      }
    }
    skipped.sort((a, b) -> Long.compare(a[0], b[0]));
  }

  AddressSpace searched() {
    return searched;
  }

  long moduleAddress() {
    return moduleAddress;
  }

  /** All of it, by address. */
  List<Region> all() {
    return between(0, Long.MAX_VALUE);
  }

  /** The part that holds the module's variables. */
  List<Region> nearModule() {
    return between(Math.max(0, moduleAddress - MODULE_REACH), moduleAddress + MODULE_REACH);
  }

  void forEachWord(Region region, Words words) {
    ByteBuffer bytes = region.window();
    int word = searched.pointerSize();
    for (int at = (int) (-region.start() & (word - 1)); at <= region.size() - word; at += word) {
      long value = word == Long.BYTES ? bytes.getLong(at) : bytes.getInt(at) & 0xffffffffL;
      if (value != 0) {
        words.accept(region.start() + at, AddressSpace.untag(value));
      }
    }
  }

  private List<Region> between(long from, long to) {
    List<Region> parts = new ArrayList<>();
    long start = from;
    for (long[] range : skipped) {
      add(parts, start, Math.min(to, range[0]));
      start = Math.max(start, range[1]);
    }
    add(parts, start, to);
    return parts;
  }

  private void add(List<Region> parts, long from, long to) {
    if (from < to) {
      for (Region region : searched.regionsIn(from, to)) {
        parts.add(region.slice(Math.max(from, region.start()), Math.min(to, region.end())));
      }
    }
  }
}
