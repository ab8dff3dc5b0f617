package dev.il2heap.output;

/** Keeps text from an image from acting on a terminal or a spreadsheet. */
public final class SafeText {
  private SafeText() {}

  /** The text with control, direction-changing and broken characters spelled as escapes. */
  public static String escape(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); ) {
      int point = text.codePointAt(i);
      i += Character.charCount(point);
      switch (point) {
        case '\n' -> safe.append("\\n");
        case '\r' -> safe.append("\\r");
        case '\t' -> safe.append("\\t");
        default -> {
          if (isInvisible(point)) {
            String digits = Integer.toHexString(point);
            safe.append("\\u").append("0".repeat(Math.max(0, 4 - digits.length()))).append(digits);
          } else {
            safe.appendCodePoint(point);
          }
        }
      }
    }
    return safe.toString();
  }

  /** The text, with an apostrophe before it if a spreadsheet would run it. */
  public static String withoutFormula(String text) {
    String start = text.stripLeading();
    return !start.isEmpty() && "=+-@＝＋－＠".indexOf(start.charAt(0)) >= 0 ? "'" + text : text;
  }

  /** The columns that escaped text takes in a terminal. */
  static int width(String text) {
    int width = 0;
    for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
      width += widthOf(text.codePointAt(i));
    }
    return width;
  }

  private static int widthOf(int point) {
    if (point < 0x300) {
      return 1;
    }
    if (Character.getType(point) == Character.NON_SPACING_MARK) {
      return 0;
    }
    boolean wide =
        (point >= 0x2e80 && point <= 0xd7a3)
            || (point >= 0xff00 && point <= 0xff60)
            || point >= 0x1f300;
    return wide ? 2 : 1;
  }

  private static boolean isInvisible(int point) {
    int type = Character.getType(point);
    return type == Character.CONTROL
        || type == Character.FORMAT
        || type == Character.SURROGATE
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR;
  }
}
