package dev.il2heap.analysis.retention;

import dev.il2heap.analysis.Column;
import dev.il2heap.analysis.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * How the bytes that each root retains changed. Roots are matched by name.
 *
 * @param rows the roots that changed, the largest growth first
 */
public record RootDiff(List<Row> rows) {
  /** {@code retained} is that in the new image. */
  public record Row(String root, long retainedDelta, long retained) {}

  private static final Pattern OF_ONE_RUN = Pattern.compile("(?<=\\bthread )\\d+|\\b0x[0-9a-f]+");

  public static RootDiff between(RetainedByRoot old, RetainedByRoot now) {
    Map<String, Long> before = sizes(old, now);
    Map<String, Long> after = sizes(now, old);
    before.keySet().forEach(root -> after.putIfAbsent(root, 0L));
    List<Row> rows = new ArrayList<>();
    after.forEach(
        (root, bytes) -> rows.add(new Row(root, bytes - before.getOrDefault(root, 0L), bytes)));
    rows.removeIf(row -> row.retainedDelta == 0);
    rows.sort(Comparator.comparingLong(Row::retainedDelta).reversed().thenComparing(Row::root));
    return new RootDiff(rows);
  }

  /** A name without the thread ids and addresses that another run would not share. */
  public static String forAnyRun(String name) {
    return OF_ONE_RUN.matcher(name).replaceAll("*");
  }

  private static Map<String, Long> sizes(RetainedByRoot own, RetainedByRoot other) {
    Set<String> others =
        other.rows().stream().map(RetainedByRoot.Row::root).collect(Collectors.toSet());
    Map<String, Long> sizes = new HashMap<>();
    for (RetainedByRoot.Row row : own.rows()) {
      String name = others.contains(row.root()) ? row.root() : forAnyRun(row.root());
      sizes.merge(name, row.retained(), Long::sum);
    }
    return sizes;
  }

  public Table table() {
    Table table =
        Table.of(
            List.of(Column.bytes("retainedDelta"), Column.bytes("retained"), Column.text("root")),
            rows,
            (row, sink) -> sink.row(row.retainedDelta, row.retained, row.root));
    if (rows.isEmpty()) {
      return table.withNote("Every root retains as much as before.");
    }
    return rows.get(0).root.equals(Labels.SEVERAL_ROOTS)
        ? table.withNote("'il2heap leaks NEW --baseline OLD' names a root of the shared growth.")
        : table;
  }
}
