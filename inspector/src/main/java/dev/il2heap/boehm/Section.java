package dev.il2heap.boehm;

/** An entry of {@code _heap_sects}: one piece of memory that the collector got from the system. */
public record Section(long start, long bytes) {
  public long end() {
    return start + bytes;
  }
}
