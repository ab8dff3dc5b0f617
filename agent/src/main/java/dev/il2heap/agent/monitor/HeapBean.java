package dev.il2heap.agent.monitor;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import javax.management.JMException;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;

/** Its failures are plain exceptions, since a JMX client has none of the agent's classes. */
final class HeapBean implements HeapMXBean {
  private final Target target;
  private final @Nullable CallRecorder recorder;

  private HeapBean(Target target, @Nullable CallRecorder recorder) {
    this.target = target;
    this.recorder = recorder;
  }

  static void publish(Target target, @Nullable CallRecorder recorder) {
    try {
      ManagementFactory.getPlatformMBeanServer()
          .registerMBean(new HeapBean(target, recorder), new ObjectName(NAME));
    } catch (JMException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public String getSource() {
    return target.name();
  }

  @Override
  public boolean isCollectorFound() {
    return target.figures() != null;
  }

  @Override
  public long getHeapSize() {
    return figures().heapSize();
  }

  @Override
  public long getFreeBytes() {
    return figures().freeBytes();
  }

  @Override
  public long getUnmappedBytes() {
    return figures().unmappedBytes();
  }

  @Override
  public long getUsedBytes() {
    return figures().usedBytes();
  }

  @Override
  public long getAllocatedBytes() {
    return figures().allocatedBytes();
  }

  @Override
  public List<MethodCalls> getCalls() {
    return recorder == null ? List.of() : recorder.totals();
  }

  @Override
  public @Nullable String getDamage() {
    DamageCheck.Damage damage = recorder == null ? null : recorder.damage();
    return damage == null ? null : damage.describe();
  }

  @Override
  public List<Finding> verify() throws IOException {
    try {
      return target.verify();
    } catch (RuntimeException e) {
      throw new IOException(Log.describe(e));
    }
  }

  @Override
  public String capture(String file) throws IOException {
    try {
      Path path = Path.of(Objects.requireNonNullElse(file, "")).toAbsolutePath();
      target.capture(path);
      return path.toString();
    } catch (RuntimeException e) {
      throw new IOException(Log.describe(e));
    }
  }

  private Figures figures() {
    return Objects.requireNonNullElse(target.figures(), Figures.NONE);
  }
}
