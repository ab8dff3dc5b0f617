package dev.il2heap.collector.workload;

import java.util.Arrays;
import java.util.List;

/** What the collector did, in order. Millions of events take one array. */
public final class EventLog {
  /** The kinds of event. */
  public enum Event {
    /** With the object's address and its slot size. */
    ALLOC,
    /** With the new section's start and size. */
    GROW,
    /** With no address, and the bytes in use when the collection ended. */
    COLLECT
  }

  private static final List<Event> EVENTS = List.of(Event.values());
  private static final int FIELDS = 3;

  private long[] fields = new long[FIELDS * 256];
  private int size;

  public int size() {
    return size;
  }

  /** The number of the workload's line that caused an event. */
  public int line(int index) {
    return (int) (fields[FIELDS * index] >>> Integer.SIZE);
  }

  public Event event(int index) {
    return EVENTS.get((int) fields[FIELDS * index]);
  }

  public long address(int index) {
    return fields[FIELDS * index + 1];
  }

  public long bytes(int index) {
    return fields[FIELDS * index + 2];
  }

  public int count(Event event) {
    int count = 0;
    for (int index = 0; index < size; index++) {
      count += event(index) == event ? 1 : 0;
    }
    return count;
  }

  void add(int line, Event event, long address, long bytes) {
    if (FIELDS * size == fields.length) {
      fields = Arrays.copyOf(fields, 2 * fields.length);
    }
    fields[FIELDS * size] = (long) line << Integer.SIZE | EVENTS.indexOf(event);
    fields[FIELDS * size + 1] = address;
    fields[FIELDS * size + 2] = bytes;
    size++;
  }
}
