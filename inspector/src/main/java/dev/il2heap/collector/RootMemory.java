package dev.il2heap.collector;

import dev.il2heap.boehm.BoehmHeap;
import dev.il2heap.memory.Snapshot;
import java.util.ArrayList;
import java.util.List;

/** The memory outside the heap that the marker would scan, found without marking. */
public final class RootMemory {
  private RootMemory() {}

  public static List<RootRange> of(Snapshot snapshot, BoehmHeap heap, RuntimeSupport runtime) {
    List<RootRange> ranges = new ArrayList<>(StaticRoots.of(heap.arrays(), snapshot));
    ranges.addAll(runtime.extraRoots());
    ranges.addAll(new ThreadRoots(snapshot, heap, new CollectorTables(heap)).stacks());
    return ranges;
  }
}
