package dev.il2heap.graph;

import java.util.Arrays;

/**
 * Edges that arrive in any order and are wanted by target. They are dealt into buckets of
 * neighbouring targets, each small enough to be sorted within the processor's cache.
 */
final class BackEdges {
  static final int BUCKET_SHIFT = 15;

  private static final int BUCKET_SIZE = 1 << BUCKET_SHIFT;
  private static final long[] NONE = {};

  private final long[][] buckets;
  private final int[] sizes;
  private final int[] starts = new int[BUCKET_SIZE + 1];
  private int[] sources = {};

  BackEdges(int nodes) {
    buckets = new long[(nodes >>> BUCKET_SHIFT) + 1][];
    sizes = new int[buckets.length];
    Arrays.fill(buckets, NONE);
  }

  void add(int source, int target) {
    int bucket = target >>> BUCKET_SHIFT;
    int size = sizes[bucket]++;
    if (size == buckets[bucket].length) {
      buckets[bucket] = Arrays.copyOf(buckets[bucket], Math.max(1024, size + (size >> 1)));
    }
    buckets[bucket][size] = (long) source << Integer.SIZE | (target & (BUCKET_SIZE - 1));
  }

  /** Sorts a bucket and lets go of it. Gives the sources, for {@link #start} and {@link #end}. */
  int[] open(int bucket) {
    long[] pairs = buckets[bucket];
    int size = sizes[bucket];
    buckets[bucket] = NONE;
    if (sources.length < size) {
      sources = new int[size];
    }
    Arrays.fill(starts, 0);
    for (int i = 0; i < size; i++) {
      starts[(int) pairs[i]]++;
    }
    for (int i = 1; i < starts.length; i++) {
      starts[i] += starts[i - 1];
    }
    for (int i = 0; i < size; i++) {
      sources[--starts[(int) pairs[i]]] = (int) (pairs[i] >>> Integer.SIZE);
    }
    return sources;
  }

  /** Where the sources of a target of the open bucket start. */
  int start(int target) {
    return starts[target & (BUCKET_SIZE - 1)];
  }

  int end(int target) {
    return starts[(target & (BUCKET_SIZE - 1)) + 1];
  }
}
