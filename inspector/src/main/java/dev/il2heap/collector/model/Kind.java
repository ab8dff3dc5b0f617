package dev.il2heap.collector.model;

/**
 * An entry of {@code GC_obj_kinds}.
 *
 * @param entry its own address
 * @param heads the address of its free lists' heads, one for each size
 * @param addsSize whether a block's descriptor is {@code descriptor} plus its slot size
 * @param cleared whether its objects start as zeros
 */
record Kind(
    int number, long entry, long heads, long descriptor, boolean addsSize, boolean cleared) {
  boolean isUncollectable() {
    return number == ModelHeap.UNCOLLECTABLE;
  }
}
