package dev.il2heap.graph;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/** Orders indexes by their values, and sorts them all only for a reader who gets that far. */
final class Ranking {
  private static final int FIRST_BATCH = 1024;

  private final long[] values;
  private final int indexBits;
  private final int valueShift;
  private long[] keys = new long[16];
  private int size;
  private long floor = -1;
  private int offered;

  private Ranking(long[] values) {
    this.values = values;
    indexBits = Integer.SIZE - Integer.numberOfLeadingZeros(values.length);
    // Sizes are multiples of 8, so nothing is lost short of a billion objects in 32 GiB.
    valueShift = Math.max(0, indexBits + 1 - Long.numberOfLeadingZeros(values[0]));
  }

  /**
   * Gives indexes by falling value, the lower of two equals first, while the sink wants more.
   *
   * @param values of which the first is the largest
   * @param indexes offers the indexes to order, and may be asked twice
   */
  static void descending(long[] values, Consumer<IntConsumer> indexes, IntPredicate sink) {
    Ranking ranking = new Ranking(values);
    indexes.accept(ranking::keepIfAmongFirst);
    if (ranking.emit(0, FIRST_BATCH, sink) && ranking.offered > FIRST_BATCH) {
      ranking.keys = new long[ranking.offered];
      ranking.size = 0;
      indexes.accept(index -> ranking.keys[ranking.size++] = ranking.keyOf(index));
      ranking.emit(FIRST_BATCH, ranking.size, sink);
    }
  }

  private long keyOf(int index) {
    return (values[index] >>> valueShift) << indexBits | (values.length - index);
  }

  private void keepIfAmongFirst(int index) {
    offered++;
    long key = keyOf(index);
    if (key > floor) {
      if (size == keys.length) {
        makeRoom();
      }
      keys[size++] = key;
    }
  }

  private void makeRoom() {
    if (size < 2 * FIRST_BATCH) {
      keys = Arrays.copyOf(keys, 2 * size);
      return;
    }
    Arrays.sort(keys);
    System.arraycopy(keys, size - FIRST_BATCH, keys, 0, FIRST_BATCH);
    size = FIRST_BATCH;
    floor = keys[0];
  }

  private boolean emit(int fromRank, int toRank, IntPredicate sink) {
    Arrays.sort(keys, 0, size);
    for (int rank = fromRank; rank < Math.min(size, toRank); rank++) {
      if (!sink.test(values.length - (int) (keys[size - 1 - rank] & ((1L << indexBits) - 1)))) {
        return false;
      }
    }
    return true;
  }
}
