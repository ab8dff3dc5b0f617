package dev.il2heap.collector;

import dev.il2heap.boehm.Geometry;

/**
 * The arithmetic of size classes, in granules.
 *
 * @param extraBytes added to each request, so that a pointer just past an object is in its slot
 */
public record SizeClasses(int pointerSize, int extraBytes) {
  /** Up to this many bytes there is a class for each granule, from the start. */
  public int largestTinyRequest() {
    return largestRequestFor(pointerSize == Long.BYTES ? 24 : 32);
  }

  public int granulesToHold(int request) {
    return Math.max(1, (request + extraBytes + granule() - 1) / granule());
  }

  public int largestRequestFor(int granules) {
    return granules * granule() - extraBytes;
  }

  /** A new class reaches down to three quarters of the size that was asked for. */
  public int lowestRequestServed(int granules) {
    int bytes = granules * granule();
    return bytes - bytes / 4;
  }

  /** The largest even size of which a block holds as many: the rest would be waste anyway. */
  public int widestWithSameCount(int granules) {
    int perBlock = Geometry.PAGE / granule();
    int even = Math.min(granules + granules % 2, perBlock / 2);
    return (perBlock / (perBlock / even)) & ~1;
  }

  private int granule() {
    return Geometry.granule(pointerSize);
  }
}
