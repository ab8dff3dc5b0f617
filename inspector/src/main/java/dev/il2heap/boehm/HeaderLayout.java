package dev.il2heap.boehm;

/**
 * The offsets of {@code hblkhdr}'s fields. A field that the build lacks is {@link #ABSENT}.
 *
 * @param inverseSize {@code hb_inv_sz}
 * @param largeBlock the byte {@code hb_large_block}, which later became a flag
 */
public record HeaderLayout(
    int pointerSize,
    int size,
    int inverseSize,
    int largeBlock,
    int map,
    int markCount,
    MarkStyle markStyle) {

  public static final int ABSENT = -1;

  /** The order of fields from bdwgc 7.6 on. */
  public static HeaderLayout modern(int pointerSize, MarkStyle style) {
    int word = pointerSize;
    if (style.perObject()) {
      int inverse = 3 * word + 4;
      return new HeaderLayout(
          word, inverse + 4, inverse, ABSENT, ABSENT, inverse + 4 + 2 * word, style);
    }
    return new HeaderLayout(word, 4 * word, ABSENT, ABSENT, 6 * word, 7 * word, style);
  }

  /** The order of fields up to bdwgc 7.4. */
  public static HeaderLayout early(int pointerSize, MarkStyle style) {
    int word = pointerSize;
    return style.perObject()
        ? new HeaderLayout(word, 4 * word, 6 * word, ABSENT, ABSENT, 7 * word, style)
        : new HeaderLayout(word, 4 * word, ABSENT, 6 * word, 7 * word, 8 * word, style);
  }

  public int next() {
    return 0;
  }

  public int previous() {
    return pointerSize;
  }

  public int block() {
    return 2 * pointerSize;
  }

  public int kind() {
    return 3 * pointerSize;
  }

  public int flags() {
    return kind() + 1;
  }

  public int lastReclaimed() {
    return kind() + 2;
  }

  public int descriptor() {
    return size + pointerSize;
  }

  public int marks() {
    return markCount + pointerSize;
  }

  /** The length of {@code hb_marks}, with room for the mark past the last object. */
  public int markBytes() {
    int granules = Geometry.PAGE / Geometry.granule(pointerSize);
    return (markStyle.usesBytes() ? granules : granules / 8) + pointerSize;
  }

  /** {@code sizeof(hblkhdr)}. */
  public int bytes() {
    return marks() + markBytes();
  }
}
