package dev.il2heap.agent.monitor;

import jdk.jfr.Category;
import jdk.jfr.DataAmount;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.FlightRecorderListener;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.Period;
import jdk.jfr.StackTrace;
import org.jspecify.annotations.Nullable;

/** The agent's events for the flight recorder. */
final class Events {
  private Events() {}

  /** Registers them when something else starts the recorder, which is slow to start. */
  static void publish(Target target, @Nullable CallRecorder recorder) {
    FlightRecorder.addListener(
        new FlightRecorderListener() {
          @Override
          public void recorderInitialized(FlightRecorder unused) {
            FlightRecorder.register(DamageEvent.class);
            FlightRecorder.addPeriodicEvent(HeapEvent.class, () -> heap(target));
            if (recorder != null) {
              FlightRecorder.addPeriodicEvent(CallsEvent.class, () -> calls(recorder));
            }
          }
        });
  }

  static void damage(DamageCheck.Damage damage) {
    DamageEvent event = new DamageEvent();
    event.method = damage.method();
    event.call = damage.call();
    event.fault = damage.fault().describe();
    event.commit();
  }

  private static void heap(Target target) {
    Figures figures = target.figures();
    if (figures != null) {
      HeapEvent event = new HeapEvent();
      event.heapSize = figures.heapSize();
      event.freeBytes = figures.freeBytes();
      event.unmappedBytes = figures.unmappedBytes();
      event.usedBytes = figures.usedBytes();
      event.allocatedBytes = figures.allocatedBytes();
      event.commit();
    }
  }

  private static void calls(CallRecorder recorder) {
    for (MethodCalls totals : recorder.totals()) {
      if (totals.calls() > 0) {
        CallsEvent event = new CallsEvent();
        event.method = totals.method();
        event.calls = totals.calls();
        event.allocatedBytes = totals.allocatedBytes();
        event.commit();
      }
    }
  }

  @Name("il2heap.Heap")
  @Label("Managed Heap")
  @Category("il2heap")
  @Period("1 s")
  @StackTrace(false)
  static final class HeapEvent extends Event {
    @Label("Heap Size")
    @DataAmount
    long heapSize;

    @Label("Free")
    @DataAmount
    long freeBytes;

    @Label("Unmapped")
    @DataAmount
    long unmappedBytes;

    @Label("Used")
    @DataAmount
    long usedBytes;

    @Label("Allocated in All")
    @DataAmount
    long allocatedBytes;
  }

  @Name("il2heap.NativeCalls")
  @Label("Native Calls")
  @Description("The totals of a wrapped method so far")
  @Category("il2heap")
  @Period("1 s")
  @StackTrace(false)
  static final class CallsEvent extends Event {
    @Label("Method")
    @Nullable String method;

    @Label("Calls")
    long calls;

    @Label("Allocated")
    @DataAmount
    long allocatedBytes;
  }

  @Name("il2heap.Damage")
  @Label("Heap Damage")
  @Description("The first wrapped call after which the heap was damaged")
  @Category("il2heap")
  static final class DamageEvent extends Event {
    @Label("Method")
    @Nullable String method;

    @Label("Call Number")
    long call;

    @Label("Fault")
    @Nullable String fault;
  }
}
