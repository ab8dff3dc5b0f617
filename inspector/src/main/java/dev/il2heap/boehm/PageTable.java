package dev.il2heap.boehm;

import java.util.Arrays;

/**
 * Maps an address to the number of its block. It has the shape of the collector's own index, but
 * with open addressing for the chains and with the forwarding counts already followed.
 */
final class PageTable {
  private static final long NO_KEY = -1;

  private final long lowest;
  private final long span;
  private final int mask;
  private final long[] keys;
  private final int[] firstPages;
  private final int[] blockOfPage;

  PageTable(Block[] blocks) {
    Block last = blocks.length == 0 ? null : blocks[blocks.length - 1];
    lowest = last == null ? 0 : blocks[0].address();
    span = last == null ? 0 : last.address() + last.bytes() - lowest;
    int tables = countKeys(blocks);
    mask = Integer.highestOneBit(tables * 4 + 1) * 2 - 1;
    keys = new long[mask + 1];
    firstPages = new int[mask + 1];
    blockOfPage = new int[tables * Geometry.BOTTOM_ENTRIES];
    Arrays.fill(keys, NO_KEY);
    Arrays.fill(blockOfPage, -1);
    int used = 0;
    for (Block block : blocks) {
      for (long at = block.address(); at < block.address() + block.bytes(); at += Geometry.PAGE) {
        int place = placeOf(at >>> Geometry.KEY_SHIFT);
        if (keys[place] == NO_KEY) {
          keys[place] = at >>> Geometry.KEY_SHIFT;
          firstPages[place] = used++ * Geometry.BOTTOM_ENTRIES;
        }
        blockOfPage[firstPages[place] + BottomIndex.entryNumber(at)] = block.number();
      }
    }
  }

  /** The number of the block in use at an address, or -1. */
  int blockAt(long address) {
    long offset = address - lowest;
    if (offset < 0 || offset >= span) {
      return -1;
    }
    int place = placeOf(address >>> Geometry.KEY_SHIFT);
    return keys[place] == NO_KEY
        ? -1
        : blockOfPage[firstPages[place] + BottomIndex.entryNumber(address)];
  }

  private int placeOf(long key) {
    int place = (int) (key * 0x9E3779B97F4A7C15L >>> 40) & mask;
    while (keys[place] != key && keys[place] != NO_KEY) {
      place = (place + 1) & mask;
    }
    return place;
  }

  private static int countKeys(Block[] blocks) {
    int count = 0;
    long previous = NO_KEY;
    for (Block block : blocks) {
      long first = block.address() >>> Geometry.KEY_SHIFT;
      long last = (block.address() + block.bytes() - 1) >>> Geometry.KEY_SHIFT;
      count += (int) (last - first) + (first == previous ? 0 : 1);
      previous = last;
    }
    return count;
  }
}
