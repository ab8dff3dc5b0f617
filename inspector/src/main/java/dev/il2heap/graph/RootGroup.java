package dev.il2heap.graph;

import dev.il2heap.collector.Root;
import dev.il2heap.collector.RootKind;
import java.util.List;

/**
 * The roots of one name, which are one node of the graph: a static field, the strong handles, or a
 * thread's stack.
 */
public record RootGroup(RootKind kind, String name, List<Root> words) {
  /** Paths start from the roots of the lowest rank that reach their object. */
  public int rank() {
    return switch (kind) {
      case STATIC, THREAD_STATIC, HANDLE -> 0;
      case RUNTIME, COLLECTOR -> 1;
      case STACK, REGISTER -> 2;
      case FINALIZER -> 3;
    };
  }
}
