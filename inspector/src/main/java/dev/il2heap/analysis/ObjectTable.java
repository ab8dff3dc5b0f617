package dev.il2heap.analysis;

import dev.il2heap.boehm.Block;
import dev.il2heap.boehm.BlockTable;
import dev.il2heap.collector.Liveness;
import dev.il2heap.memory.Bits;
import java.util.List;

/** Slots, one a row. */
public final class ObjectTable {
  private static final List<Column> COLUMNS =
      List.of(
          Column.address("address"),
          Column.bytes("slotSize"),
          Column.count("kind"),
          Column.flag("marked"),
          Column.text("state"));

  private ObjectTable() {}

  public static Table of(Heap heap, Bits slots) {
    BlockTable table = heap.blocks();
    Liveness liveness = heap.liveness();
    Table.Rows rows =
        sink -> {
          boolean more = true;
          for (int slot = slots.next(0); slot >= 0 && more; slot = slots.next(slot + 1)) {
            Block block = table.blockOf(slot);
            more =
                sink.row(
                    block.addressOf(slot),
                    block.objectSize(),
                    block.kind(),
                    table.marks().get(slot),
                    liveness.state(slot).label());
          }
        };
    return Table.of(COLUMNS, rows).withRowCount(slots.count());
  }
}
