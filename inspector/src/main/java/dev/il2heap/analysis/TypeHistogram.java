package dev.il2heap.analysis;

import dev.il2heap.boehm.Block;
import dev.il2heap.il2cpp.ManagedClass;
import dev.il2heap.il2cpp.ManagedHeap;
import dev.il2heap.memory.Bits;
import dev.il2heap.memory.Sizes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Objects by type.
 *
 * @param rows the most slot bytes first; classes of one name and assembly share a row
 * @param others the slots that are no objects: statics, and the runtime's and collector's tables
 */
public record TypeHistogram(List<Row> rows, Row others) {
  /** {@code bytes} adds up the objects' sizes, and {@code slotBytes} those of their slots. */
  public record Row(
      String type, @Nullable String assembly, long count, long bytes, long slotBytes) {
    Row plus(Row other) {
      return new Row(
          type, assembly, count + other.count, bytes + other.bytes, slotBytes + other.slotBytes);
    }
  }

  private static final int OTHERS = 0;
  private static final int SMASHED = 1;
  private static final int FIRST_CLASS = 2;
  private static final int FIGURES = 3;

  /** Of the live objects. */
  public static TypeHistogram of(Heap heap) {
    return of(heap, heap.liveness().live());
  }

  public static TypeHistogram of(Heap heap, Bits slots) {
    ManagedHeap managed = heap.managed();
    Bits free = heap.liveness().free();
    long[] totals = new long[FIGURES * 1024];
    for (Block block : heap.blocks().blocks()) {
      totals = count(managed, block, slots, free, totals);
    }
    Map<String, Row> byName = new HashMap<>();
    for (int line = FIRST_CLASS; line < totals.length / FIGURES; line++) {
      if (totals[FIGURES * line] > 0) {
        ManagedClass type = managed.classById(line - FIRST_CLASS);
        Row row = row(type.name(), type.assembly(), totals, line);
        byName.merge(row.type() + "\0" + row.assembly(), row, Row::plus);
      }
    }
    List<Row> rows = new ArrayList<>(byName.values());
    if (totals[FIGURES * SMASHED] > 0) {
      rows.add(row("(" + SlotNotes.SMASHED_CLASS + ")", null, totals, SMASHED));
    }
    rows.sort(
        (a, b) ->
            a.slotBytes != b.slotBytes
                ? Long.compare(b.slotBytes, a.slotBytes)
                : a.type.compareTo(b.type));
    return new TypeHistogram(rows, row("(no objects)", null, totals, OTHERS));
  }

  private static long[] count(
      ManagedHeap managed, Block block, Bits slots, Bits free, long[] from) {
    long[] totals = from;
    long slotSize = block.objectSize();
    long address = block.address();
    for (int slot = block.firstSlot(); slot < block.endSlot(); slot++, address += slotSize) {
      if (!slots.get(slot)) {
        continue;
      }
      ManagedClass type = managed.classOf(block, address);
      long size = type == null ? slotSize : managed.sizeOf(block, address, type);
      int line = OTHERS;
      if (type != null && (size <= slotSize || !free.get(slot))) {
        line = FIRST_CLASS + type.id();
      } else if (!free.get(slot)
          && SlotNotes.SMASHED_CLASS.equals(SlotNotes.ofClassless(managed, block, address))) {
        line = SMASHED;
      }
      if (FIGURES * line >= totals.length) {
        totals = Arrays.copyOf(totals, 2 * FIGURES * line);
      }
      totals[FIGURES * line]++;
      totals[FIGURES * line + 1] += Math.min(size, slotSize);
      totals[FIGURES * line + 2] += slotSize;
    }
    return totals;
  }

  private static Row row(String type, @Nullable String assembly, long[] totals, int line) {
    int at = FIGURES * line;
    return new Row(type, assembly, totals[at], totals[at + 1], totals[at + 2]);
  }

  /** The table of the command: it warns where there are no types. */
  public static Table table(Heap heap, StateFilter state, @Nullable TypeGlob glob) {
    boolean typed = SlotNotes.typesOf(heap).hasTypes();
    TypeHistogram all = of(heap, state.slots(heap));
    List<Row> rows = new ArrayList<>(all.rows);
    rows.removeIf(row -> glob != null && !glob.matches(row.type()));
    Table table = new TypeHistogram(rows, all.others).table();
    if (rows.isEmpty()) {
      return typed && glob != null ? table.withNote("No type matches. Try *Name*.") : table;
    }
    Row sum = new Row("", null, 0, 0, 0);
    for (Row row : rows) {
      sum = sum.plus(row);
    }
    String total =
        Sizes.count(sum.count, "object")
            + " of "
            + Sizes.count(rows.size(), "type")
            + ", in "
            + Sizes.bytes(sum.slotBytes)
            + " of slots.";
    if (glob == null && state == StateFilter.LIVE && all.others.count > 0) {
      total += " Statics and internal tables take " + Sizes.bytes(all.others.slotBytes) + " more.";
    }
    return table.withNote(total);
  }

  public Table table() {
    return Table.of(
        List.of(
            Column.count("count"),
            Column.bytes("bytes"),
            Column.bytes("slotBytes"),
            Column.text("assembly"),
            Column.text("type")),
        rows,
        (row, sink) -> sink.row(row.count, row.bytes, row.slotBytes, row.assembly, row.type));
  }
}
