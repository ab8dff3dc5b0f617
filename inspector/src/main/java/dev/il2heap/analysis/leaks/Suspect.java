package dev.il2heap.analysis.leaks;

import dev.il2heap.analysis.retention.Step;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something that deserves a look.
 *
 * @param summary sentences that hold no string of the heap
 * @param bytes what it holds or wastes
 * @param growth of those bytes since the baseline; null without one
 * @param text the contents of the string that it is about, which may be a player's data
 * @param path folded, from a root to the object to look at
 */
public record Suspect(
    Kind kind,
    String summary,
    long bytes,
    @Nullable Long growth,
    @Nullable String text,
    List<Step> path) {

  /** What is suspicious, and what usually cures it. */
  public enum Kind {
    ROOT("root", "Check that what is added here is also removed."),
    HANDLES("handles", "The engine holds one for each script: destroy those that are done with."),
    RUNTIME("runtime", "The runtime grows as code is first used; look further if it never stops."),
    SHARED("shared", "'il2heap path --all' names the other roots; each of them must let go."),
    PILE("pile", "Check that what is added here is also removed."),
    SHELLS("shells", "In OnDestroy, unsubscribe or remove the reference."),
    DUPLICATES(
        "duplicates", "Make each text once and share it; see 'il2heap strings --duplicates'."),
    SPARE("spare", "Clear() keeps the capacity: call TrimExcess(), or make a new collection."),
    STACK(
        "stack", "It is in use now, or a stale word holds it: see if a later image still has it.");

    private final String label;
    private final String advice;

    Kind(String label, String advice) {
      this.label = label;
      this.advice = advice;
    }

    public String label() {
      return label;
    }

    public String advice() {
      return advice;
    }
  }

  /** The object at the end of the path. */
  public long address() {
    return path.get(path.size() - 1).address();
  }
}
