package dev.il2heap.analysis;

/** A table's column. Its type says how a cell is written; any cell may be null. */
public record Column(String name, Type type) {
  /** What a column's cells are. */
  public enum Type {
    /** A {@code Long}, written as hexadecimal text. */
    ADDRESS,
    /** A {@code Number} of bytes, which people see in KiB and MiB. */
    BYTES,
    /** A {@code Number}, which people see with separators. */
    COUNT,
    /** A {@code Boolean}. */
    FLAG,
    /** A {@code String}, which may come from the image. */
    TEXT,
    /** A string, number or boolean, or a {@code List} or {@code Map} of such values. */
    VALUE
  }

  public static Column address(String name) {
    return new Column(name, Type.ADDRESS);
  }

  public static Column bytes(String name) {
    return new Column(name, Type.BYTES);
  }

  public static Column count(String name) {
    return new Column(name, Type.COUNT);
  }

  public static Column flag(String name) {
    return new Column(name, Type.FLAG);
  }

  public static Column text(String name) {
    return new Column(name, Type.TEXT);
  }

  public static Column value(String name) {
    return new Column(name, Type.VALUE);
  }
}
