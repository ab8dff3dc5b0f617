package dev.il2heap.agent.monitor;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The agent in JMX. Sizes are bytes, and -1 while there is no collector. */
public interface HeapMXBean {
  String NAME = "dev.il2heap:type=Heap";

  /** What is being read: this process, a dump, or another process. */
  String getSource();

  boolean isCollectorFound();

  long getHeapSize();

  long getFreeBytes();

  long getUnmappedBytes();

  long getUsedBytes();

  /** All that was allocated since the collector started. */
  long getAllocatedBytes();

  List<MethodCalls> getCalls();

  /** With {@code verify=true}: the first call that damaged the heap, or null. */
  @Nullable String getDamage();

  /** Checks the heap. It is sound if no row's severity is {@code error}. */
  List<Finding> verify() throws IOException;

  /** Writes an ELF core with what the inspector needs, and returns its absolute path. */
  String capture(String file) throws IOException;
}
