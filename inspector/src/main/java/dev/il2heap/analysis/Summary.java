package dev.il2heap.analysis;

import dev.il2heap.boehm.GcArrays;
import dev.il2heap.boehm.Layout;
import java.util.List;

/** The first answer about an image. */
public record Summary(Heap heap, HeapSplit split) {
  public static Summary of(Heap heap) {
    return new Summary(heap, HeapSplit.of(heap));
  }

  public Table table() {
    Layout layout = heap.boehm().layout();
    GcArrays arrays = heap.boehm().arrays();
    return Table.of(
        List.of(
            Column.count("pointerSize"),
            Column.address("gcArrays"),
            Column.address("topIndex"),
            Column.bytes("heapSize"),
            Column.bytes("freeBytes"),
            Column.bytes("unmappedBytes"),
            Column.bytes("usedBytes"),
            Column.count("heapSections"),
            Column.bytes("liveBytes")),
        sink ->
            sink.row(
                layout.pointerSize(),
                layout.gcArrays(),
                layout.topIndex(),
                arrays.heapSize(),
                arrays.freeBytes(),
                arrays.unmappedBytes(),
                arrays.heapSize() - arrays.freeBytes(),
                arrays.sections().size(),
                split.liveBytes()));
  }
}
