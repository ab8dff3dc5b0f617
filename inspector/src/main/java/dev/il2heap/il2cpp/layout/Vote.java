package dev.il2heap.il2cpp.layout;

import java.util.Collection;

/** Finds the offset at which the most classes keep an invariant. */
final class Vote {
  static final int FOR = 1;
  static final int ABSTAIN = 0;

  /** It weighs more, but one damaged class cannot overrule the rest. */
  static final int AGAINST = -4;

  /** One class's opinion of one offset. */
  @FunctionalInterface
  interface Invariant {
    int judge(long klass, int offset);
  }

  private Vote() {}

  static int of(boolean holds) {
    return holds ? FOR : AGAINST;
  }

  /** The first of the best offsets, or {@link ClassLayout#ABSENT} if none has a majority. */
  static int best(Collection<Long> classes, int from, int to, int step, Invariant invariant) {
    long[] voters = new long[classes.size()];
    int count = 0;
    for (long klass : classes) {
      voters[count++] = klass;
    }
    int best = ClassLayout.ABSENT;
    int bestScore = 0;
    for (int offset = from; offset < to && bestScore < count; offset += step) {
      int score = 0;
      for (int i = 0; i < count && score + count - i > bestScore; i++) {
        score += invariant.judge(voters[i], offset);
      }
      if (score > bestScore) {
        best = offset;
        bestScore = score;
      }
    }
    return best;
  }

  /** The offset that was found, or else the one that every known version has. */
  static int orElse(int found, int usual) {
    return found == ClassLayout.ABSENT ? usual : found;
  }
}
