package dev.il2heap.boehm;

/** How a build keeps marks in {@code hb_marks}. */
public enum MarkStyle {
  BIT_PER_GRANULE("a bit for each granule"),
  BIT_PER_OBJECT("a bit for each object"),
  BYTE_PER_GRANULE("a byte for each granule"),
  BYTE_PER_OBJECT("a byte for each object");

  private final String label;

  MarkStyle(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }

  public boolean usesBytes() {
    return this == BYTE_PER_GRANULE || this == BYTE_PER_OBJECT;
  }

  public boolean perObject() {
    return this == BIT_PER_OBJECT || this == BYTE_PER_OBJECT;
  }

  /** The mark past a block's last slot, which is always set. */
  public int finalMark(long objectSize, int pointerSize) {
    return objectSize > Geometry.MAX_SMALL
        ? markNumber(1, Geometry.PAGE, pointerSize)
        : markNumber(Geometry.slotsIn(objectSize), objectSize, pointerSize);
  }

  /** The number of the mark that belongs to a block's {@code index}th slot. */
  public int markNumber(int index, long objectSize, int pointerSize) {
    return perObject() ? index : (int) (index * objectSize / Geometry.granule(pointerSize));
  }
}
