package dev.il2heap.output.html;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The names of types and roots, which the treemap and the blocks refer to by number. */
final class Names {
  /** For a name that there was no room for. */
  static final int NONE = -1;

  private final Map<String, Integer> numbers = new HashMap<>();
  private final Rows names;

  Names(int bytes) {
    this.names = new Rows(bytes);
  }

  int numberOf(String name) {
    return numbers.computeIfAbsent(
        name, added -> names.add(Rows.text(added)) ? names.list().size() - 1 : NONE);
  }

  List<Object> list() {
    return names.list();
  }
}
