package dev.il2heap.boehm;

/** The collector's variables that the locator looks for. All but the last are in GC_arrays. */
public enum Global {
  HEAP_SIZE("_heapsize"),
  LARGE_FREE_BYTES("_large_free_bytes"),
  BYTES_ALLOCATED_BEFORE_GC("_bytes_allocd_before_gc"),
  BYTES_ALLOCATED("_bytes_allocd"),
  MARK_STACK("_mark_stack"),
  MARK_STACK_TOP("_mark_stack_top"),
  COMPOSITE_IN_USE("_composite_in_use"),
  ATOMIC_IN_USE("_atomic_in_use"),
  UNMAPPED_BYTES("_unmapped_bytes"),
  ALL_NILS("_all_nils"),
  OBJ_FREE_LIST("_objfreelist"),
  ATOMIC_FREE_LIST("_aobjfreelist"),
  UNCOLLECTABLE_FREE_LIST("_uobjfreelist"),
  SIZE_MAP("_size_map"),
  HEAP_SECTIONS("_heap_sects"),
  STATIC_ROOTS("_static_roots"),
  EXCLUSIONS("_excl_table"),
  TOP_INDEX("_top_index"),
  OBJ_KINDS("GC_obj_kinds");

  private final String label;

  Global(String label) {
    this.label = label;
  }

  /** Its name in C. */
  public String label() {
    return label;
  }
}
