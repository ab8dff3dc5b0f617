package dev.il2heap.boehm;

import dev.il2heap.memory.AddressSpace;

/** Mirrors {@code bottom_index}: an entry for each page of 4 MiB of addresses. */
public record BottomIndex(AddressSpace memory, long address) {
  /** The words that follow the entries, by their number. */
  public static final int ASC_LINK = Geometry.BOTTOM_ENTRIES;

  public static final int DESC_LINK = ASC_LINK + 1;
  public static final int KEY = ASC_LINK + 2;
  public static final int HASH_LINK = ASC_LINK + 3;

  /** {@code sizeof(bottom_index)}. Only 64-bit builds hash, and so have {@code hash_link}. */
  public static int bytes(int pointerSize) {
    return (pointerSize == Long.BYTES ? HASH_LINK + 1 : KEY + 1) * pointerSize;
  }

  /** The number of the entry that covers an address. */
  public static int entryNumber(long address) {
    return (int) (address >>> Geometry.PAGE_SHIFT) & (Geometry.BOTTOM_ENTRIES - 1);
  }

  /** 0, a forwarding count or a header's address. */
  public long entry(int number) {
    return memory.word(wordAddress(number));
  }

  public long wordAddress(int number) {
    return address + (long) number * memory.pointerSize();
  }

  public long ascending() {
    return entry(ASC_LINK);
  }

  public long descending() {
    return entry(DESC_LINK);
  }

  public long key() {
    return entry(KEY);
  }

  public long hashLink() {
    return entry(HASH_LINK);
  }
}
