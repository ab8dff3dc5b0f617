package dev.il2heap.agent.monitor;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The heap that the agent reports on. */
interface Target {
  String name();

  /**
   * Looks for the collector, unless it is known, and says whether there is no need to look again.
   */
  boolean search();

  /** The counters now, or null while there is no collector. */
  @Nullable Figures figures();

  List<Finding> verify();

  void capture(Path file);
}
