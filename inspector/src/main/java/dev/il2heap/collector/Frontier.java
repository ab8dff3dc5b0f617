package dev.il2heap.collector;

import dev.il2heap.memory.Bits;

/**
 * The slots that are marked and not yet scanned. They are handed out by address, in laps around the
 * heap: a stack would jump about, and in a large image nearly every jump misses the processor's
 * caches. It takes a fixed two bits a slot, whatever the shape of the heap.
 */
final class Frontier {
  private final long[] marked;
  private final long[] scanned;

  /** A bit for each word of {@link #marked} that may have news, and one for each word of those. */
  private final Bits news;

  private final Bits newsOfNews;
  private int cursor;

  /** {@code scanned} has the slots that need no scan. */
  Frontier(Bits marked, Bits scanned) {
    this.marked = marked.words();
    this.scanned = scanned.words();
    this.news = new Bits(this.marked.length);
    this.newsOfNews = new Bits(news.words().length);
  }

  void mark(int slot) {
    int word = slot >>> 6;
    long before = marked[word];
    if ((before & 1L << slot) == 0) {
      marked[word] = before | 1L << slot;
      news.add(word);
      newsOfNews.add(word >>> 6);
    }
  }

  /** Fills the array with slots to scan, but for less than 64 places, and gives their number. */
  int take(int[] slots) {
    int count = 0;
    while (count + Long.SIZE <= slots.length) {
      int word = nextWithNews();
      if (word < 0) {
        cursor = 0;
        if (count > 0 || newsOfNews.next(0) < 0) {
          break;
        }
        continue;
      }
      for (long fresh = marked[word] & ~scanned[word]; fresh != 0; fresh &= fresh - 1) {
        slots[count++] = word << 6 | Long.numberOfTrailingZeros(fresh);
      }
      scanned[word] |= marked[word];
      cursor = word + 1;
    }
    return count;
  }

  /** Takes the next word with news in this lap, or gives -1. */
  private int nextWithNews() {
    long[] groups = news.words();
    int group = cursor >>> 6;
    long bits = group < groups.length ? groups[group] & -1L << cursor : 0;
    if (bits == 0) {
      group = newsOfNews.next(group + 1);
      if (group < 0) {
        return -1;
      }
      bits = groups[group];
    }
    groups[group] &= ~Long.lowestOneBit(bits);
    if (groups[group] == 0) {
      newsOfNews.remove(group);
    }
    return group << 6 | Long.numberOfTrailingZeros(bits);
  }
}
