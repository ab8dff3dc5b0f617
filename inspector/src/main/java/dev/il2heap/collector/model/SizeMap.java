package dev.il2heap.collector.model;

import dev.il2heap.boehm.Geometry;

/**
 * {@code _size_map}: the slot size, in granules, for each small request. Tiny requests have a class
 * for each granule. The others get theirs when first met, so the classes depend on the order.
 */
final class SizeMap {
  /** Added to each request, so that a pointer just past an object still points into its slot. */
  static final int EXTRA_BYTES = 1;

  private final Globals globals;
  private final int granule;

  SizeMap(Globals globals) {
    this.globals = globals;
    this.granule = globals.granule;
    int tinyGranules = globals.word == Long.BYTES ? 24 : 32;
    for (int request = 0; request <= largestRequestFor(tinyGranules); request++) {
      set(request, granulesToHold(request));
    }
  }

  static boolean isSmall(long request) {
    return request + EXTRA_BYTES <= Geometry.MAX_SMALL;
  }

  /** The class of a request, or 0 if it has none yet. */
  int lookUp(int request) {
    return (int) globals.data.word(globals.element(globals.sizeMap, request));
  }

  /** The class of a request, which is made if need be. */
  int classOf(int request) {
    if (lookUp(request) == 0) {
      addClassFor(request);
    }
    return lookUp(request);
  }

  /** A class serves requests down to three quarters of its size, or to the class below. */
  private void addClassFor(int request) {
    int granules = granulesToHold(request);
    int bytes = granules * granule;
    int slightlyLess = bytes - bytes / 8;
    boolean hasNeighbour = lookUp(slightlyLess) != 0;
    int first = hasNeighbour ? slightlyLess : bytes - bytes / 4;
    while (lookUp(first) != 0) {
      first++;
    }
    if (hasNeighbour) {
      // Keep an eighth above the neighbour, or there would be too many classes.
      int above = granulesToHold(first);
      granules = Math.max(granules, above + above / 8);
    }
    granules = widestWithSameCount(granules);
    for (int served = first; served <= largestRequestFor(granules); served++) {
      set(served, granules);
    }
  }

  /** The largest even size of which a block holds as many: the rest would be waste anyway. */
  private int widestWithSameCount(int granules) {
    int perBlock = Geometry.PAGE / granule;
    int even = Math.min(granules + granules % 2, perBlock / 2);
    return (perBlock / (perBlock / even)) & ~1;
  }

  private int granulesToHold(int request) {
    return (request + EXTRA_BYTES + granule - 1) / granule;
  }

  private int largestRequestFor(int granules) {
    return granules * granule - EXTRA_BYTES;
  }

  private void set(int request, int granules) {
    globals.data.setWord(globals.element(globals.sizeMap, request), granules);
  }
}
