package dev.il2heap.collector.model;

import dev.il2heap.boehm.Section;

/** Hears what the model's collector decides. */
public interface HeapEvents {
  HeapEvents IGNORED = new HeapEvents() {};

  default void grew(Section section) {}

  /** A collection has ended with this many bytes in marked slots. */
  default void collected(long bytesInUse) {}
}
