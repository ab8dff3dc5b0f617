package dev.il2heap.agent.monitor;

import dev.il2heap.boehm.GcArrays;
import dev.il2heap.boehm.Global;
import java.util.OptionalLong;

/** The collector's counters at one moment, in bytes; {@link #UNKNOWN} where it has none. */
record Figures(long heapSize, long freeBytes, long unmappedBytes, long allocatedBytes) {
  static final long UNKNOWN = -1;
  static final Figures NONE = new Figures(UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN);

  static Figures of(GcArrays arrays) {
    OptionalLong before = arrays.counter(Global.BYTES_ALLOCATED_BEFORE_GC);
    OptionalLong since = arrays.counter(Global.BYTES_ALLOCATED);
    return new Figures(
        arrays.heapSize(),
        arrays.freeBytes(),
        arrays.unmappedBytes(),
        before.isPresent() && since.isPresent() ? before.getAsLong() + since.getAsLong() : UNKNOWN);
  }

  long usedBytes() {
    return heapSize == UNKNOWN ? UNKNOWN : heapSize - freeBytes;
  }
}
