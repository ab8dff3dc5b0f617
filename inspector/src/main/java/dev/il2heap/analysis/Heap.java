package dev.il2heap.analysis;

import dev.il2heap.image.Image;
import dev.il2heap.image.Images;
import dev.il2heap.memory.Diagnostics;
import dev.il2heap.memory.Snapshot;

/** One image and the layers over it. Each layer is worked out when it is first needed. */
public final class Heap implements AutoCloseable {
  private final Image image;

  private Heap(Image image) {
    this.image = image;
  }

  public static Heap open(String name, HeapOptions options, Diagnostics diagnostics) {
    return new Heap(Images.open(name, options.base(), diagnostics));
  }

  public Snapshot snapshot() {
    return image.snapshot();
  }

  @Override
  public void close() {
    image.close();
  }
}
