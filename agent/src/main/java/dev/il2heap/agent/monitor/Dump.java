package dev.il2heap.agent.monitor;

import dev.il2heap.analysis.Heap;
import dev.il2heap.analysis.HeapOptions;
import dev.il2heap.analysis.live.Capture;
import dev.il2heap.analysis.verify.Verifier;
import java.nio.file.Path;
import java.util.List;

/** A dump, which stays open for as long as the JVM runs. */
final class Dump implements Target {
  private final String name;
  private final Heap heap;
  private final Figures figures;

  Dump(String name, Log log) {
    this.name = name;
    this.heap = Heap.open(name, HeapOptions.DEFAULTS, log);
    this.figures = Figures.of(heap.boehm().arrays());
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean search() {
    return true;
  }

  @Override
  public Figures figures() {
    return figures;
  }

  @Override
  public synchronized List<Finding> verify() {
    return Finding.of(Verifier.verify(heap));
  }

  @Override
  public synchronized void capture(Path file) {
    Capture.write(heap, file);
  }
}
