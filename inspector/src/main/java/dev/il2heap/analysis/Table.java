package dev.il2heap.analysis;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An answer. Its rows are made as they are written, so a table of millions takes no memory.
 *
 * @param rowCount the number of rows where that is known without making them, else -1
 * @param notes sentences for people, shown under the text format only
 */
public record Table(List<Column> columns, Rows rows, long rowCount, List<String> notes) {
  /** Makes the rows, as often as it is asked to. */
  @FunctionalInterface
  public interface Rows {
    void emit(Sink sink);
  }

  /** Takes rows. */
  @FunctionalInterface
  public interface Sink {
    /** Takes a cell for each column, and says whether it wants more rows. */
    boolean row(@Nullable Object... cells);
  }

  /** The cells of one item. */
  @FunctionalInterface
  public interface Cells<T> {
    boolean emit(T item, Sink sink);
  }

  public static Table of(List<Column> columns, Rows rows) {
    return new Table(columns, rows, -1, List.of());
  }

  /** A row for each item: {@code (item, sink) -> sink.row(item.a(), item.b())}. */
  public static <T> Table of(List<Column> columns, List<T> items, Cells<T> cells) {
    Rows rows =
        sink -> {
          for (T item : items) {
            if (!cells.emit(item, sink)) {
              return;
            }
          }
        };
    return new Table(columns, rows, items.size(), List.of());
  }

  public Table withRowCount(long count) {
    return new Table(columns, rows, count, notes);
  }

  public Table withNote(String note) {
    List<String> all = new ArrayList<>(notes);
    all.add(note);
    return new Table(columns, rows, rowCount, all);
  }
}
