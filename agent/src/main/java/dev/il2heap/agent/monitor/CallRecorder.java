package dev.il2heap.agent.monitor;

import dev.il2heap.agent.CallHook;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Counts the wrapped calls, and how far the collector's counter moves during each. */
final class CallRecorder implements CallHook.Listener {
  /**
   * A collector is started by one of a method's first calls, and used at once: too soon to poll.
   */
  private static final int CALLS_THAT_SEARCH = 3;

  /** Keeps a host with many methods and no collector from being slowed for long. */
  private static final int MOST_SEARCHES = 200;

  private record Tally(String method, LongAdder calls, LongAdder bytes, LongAdder unmeasured) {}

  private final OwnProcess process;
  private final @Nullable DamageCheck check;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final AtomicInteger searches = new AtomicInteger();
  private volatile Tally[] tallies = new Tally[0];

  CallRecorder(OwnProcess process, @Nullable DamageCheck check) {
    this.process = process;
    this.check = check;
  }

  /** Overloads share a name, and so a number. */
  synchronized int numberOf(String method) {
    Integer known = numbers.putIfAbsent(method, numbers.size());
    if (known != null) {
      return known;
    }
    Tally[] more = Arrays.copyOf(tallies, numbers.size());
    more[more.length - 1] = new Tally(method, new LongAdder(), new LongAdder(), new LongAdder());
    tallies = more;
    return more.length - 1;
  }

  @Override
  public long enter(int method) {
    long counter = counter(tallies[method]);
    if (check != null) {
      check.beforeCall();
    }
    return counter;
  }

  @Override
  public void exit(int method, long entered) {
    Tally tally = tallies[method];
    long counter = counter(tally);
    tally.calls.increment();
    if (entered == Figures.UNKNOWN || counter == Figures.UNKNOWN) {
      tally.unmeasured.increment();
    } else if (counter > entered) {
      tally.bytes.add(counter - entered);
    }
    if (check != null) {
      check.afterCall(tally.method, tally.calls.sum());
    }
  }

  /** The methods that allocated most come first. */
  List<MethodCalls> totals() {
    boolean measured = process.allocatedBytes() != Figures.UNKNOWN;
    return Arrays.stream(tallies)
        .map(
            tally ->
                new MethodCalls(
                    tally.method,
                    tally.calls.sum(),
                    measured ? tally.bytes.sum() : Figures.UNKNOWN,
                    measured ? tally.unmeasured.sum() : tally.calls.sum()))
        .sorted(
            Comparator.comparingLong(MethodCalls::allocatedBytes)
                .thenComparingLong(MethodCalls::calls)
                .reversed()
                .thenComparing(MethodCalls::method))
        .toList();
  }

  DamageCheck.@Nullable Damage damage() {
    return check == null ? null : check.damage();
  }

  private long counter(Tally tally) {
    long bytes = process.allocatedBytes();
    if (bytes != Figures.UNKNOWN
        || tally.calls.sum() >= CALLS_THAT_SEARCH
        || searches.get() >= MOST_SEARCHES) {
      return bytes;
    }
    searches.incrementAndGet();
    // Where there is no collector yet, it has allocated nothing.
    return process.search() ? process.allocatedBytes() : 0;
  }
}
