package dev.il2heap.boehm;

import dev.il2heap.memory.AddressSpace;
import dev.il2heap.memory.Limits;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds {@code _heap_sects}: the run of address and size pairs that best covers the blocks. */
final class SectionSearch {
  /**
   * A table of sections.
   *
   * @param index where in the window the table is, or the pointer to it
   * @param error how many bytes its total is off that of the blocks
   */
  record Found(int index, boolean inline, List<Section> sections, long error) {}

  private static final int MOST_CANDIDATES = 4096;
  private static final int MISFITS = 4;

  private final TopIndex index;
  private final AddressSpace memory;
  private final WordWindow window;
  private final long blockBytes;

  SectionSearch(TopIndex index, WordWindow window, long blockBytes) {
    this.index = index;
    this.memory = index.memory();
    this.window = window;
    this.blockBytes = blockBytes;
  }

  /** The entries of a table, up to the first empty one. */
  static List<Section> read(AddressSpace memory, long table) {
    List<Section> sections = new ArrayList<>();
    int word = memory.pointerSize();
    for (long at = table; sections.size() < Limits.SECTIONS; at += 2L * word) {
      Section section = new Section(memory.word(at), memory.word(at + word));
      if (section.start() == 0 && section.bytes() == 0) {
        break;
      }
      sections.add(section);
    }
    return sections;
  }

  @Nullable Found find() {
    Found inline = best(true);
    if (inline != null && inline.error == 0) {
      return inline;
    }
    Found pointed = best(false);
    if (pointed != null && (inline == null || pointed.error < inline.error)) {
      return pointed;
    }
    // A damaged first entry belongs to the table too.
    if (inline != null && window.get(inline.index - 1) != 0 && window.get(inline.index - 3) == 0) {
      int first = inline.index - 2;
      return new Found(first, true, read(memory, window.addressOf(first)), inline.error);
    }
    return inline;
  }

  private @Nullable Found best(boolean inline) {
    Found best = null;
    int candidates = 0;
    int word = memory.pointerSize();
    for (int i = window.nextNonZero(0); i < window.size(); i = window.nextNonZero(i + 1)) {
      long table = inline ? window.addressOf(i) : window.get(i);
      boolean begins =
          inline
              ? isPlausible(window.get(i), window.get(i + 1))
                  && !isPlausible(window.get(i - 2), window.get(i - 1))
              : table > Geometry.PAGE && isPlausible(memory.word(table), memory.word(table + word));
      if (begins) {
        long error = Math.abs(plausibleBytes(table) - blockBytes);
        // The table is the last such run in GC_arrays, and the counters at its start may mimic one.
        if (best == null || error <= best.error) {
          best = new Found(i, inline, List.of(), error);
        }
        if (++candidates == MOST_CANDIDATES) {
          break;
        }
      }
    }
    if (best == null) {
      return null;
    }
    long table = inline ? window.addressOf(best.index) : window.get(best.index);
    return new Found(best.index, inline, read(memory, table), best.error);
  }

  private long plausibleBytes(long table) {
    int word = memory.pointerSize();
    long bytes = 0;
    int misfits = 0;
    for (int i = 0; i < Limits.SECTIONS && misfits < MISFITS; i++) {
      long start = memory.word(table + 2L * i * word);
      long size = memory.word(table + (2L * i + 1) * word);
      if (start == 0 && size == 0) {
        return bytes;
      }
      if (isPlausible(start, size)) {
        bytes += size;
      } else {
        misfits++;
      }
    }
    return 0;
  }

  private boolean isPlausible(long start, long bytes) {
    return start > 0
        && ((start | bytes) & (Geometry.PAGE - 1)) == 0
        && bytes > 0
        && bytes <= Limits.HEAP_BYTES
        && index.bottomIndexes().containsKey(start >>> Geometry.KEY_SHIFT);
  }
}
