package dev.il2heap.collector.model;

import dev.il2heap.collector.Marker;
import dev.il2heap.collector.RootRange;
import dev.il2heap.collector.RuntimeSupport;
import dev.il2heap.memory.ThreadState;
import java.util.ArrayList;
import java.util.List;

/** The roots outside the heap: {@code _static_roots}, threads, and those of the runtime. */
final class RootSets {
  private final Globals globals;
  private final List<ThreadState> threads = new ArrayList<>();
  private RuntimeSupport runtime = RuntimeSupport.NONE;
  private int count;

  RootSets(Globals globals) {
    this.globals = globals;
  }

  RuntimeSupport runtime() {
    return runtime;
  }

  void setRuntime(RuntimeSupport runtime) {
    this.runtime = runtime;
  }

  List<ThreadState> threads() {
    return List.copyOf(threads);
  }

  void addThread(ThreadState thread) {
    threads.add(thread);
  }

  void add(long start, long end) {
    if (count == Globals.MAX_ROOT_SETS) {
      throw new IllegalStateException("The collector has room for 8192 root sets");
    }
    long entry = entry(count++);
    long bucket = globals.element(globals.rootIndex, bucketOf(start));
    globals.data.setWord(entry, start);
    globals.data.setWord(globals.element(entry, 1), end);
    globals.data.setWord(globals.element(entry, 2), globals.data.word(bucket));
    globals.data.setWord(bucket, entry);
  }

  void markAll(Marker marker) {
    for (int i = 0; i < count; i++) {
      marker.markRange(globals.data.word(entry(i)), globals.data.word(entry(i) + globals.word));
    }
    for (ThreadState thread : threads) {
      marker.markRange(thread.stackPointer(), thread.stackBase());
      thread.registers().values().forEach(marker::markPointer);
    }
    for (RootRange range : runtime.extraRoots()) {
      marker.markRange(range.start(), range.end());
    }
  }

  private long entry(int number) {
    return globals.element(globals.staticRoots, (long) number * Globals.ROOT_WORDS);
  }

  /** The address folded to six bits. */
  private static long bucketOf(long start) {
    long folded = 0;
    for (long rest = start; rest != 0; rest /= Globals.ROOT_BUCKETS) {
      folded ^= rest % Globals.ROOT_BUCKETS;
    }
    return folded;
  }
}
