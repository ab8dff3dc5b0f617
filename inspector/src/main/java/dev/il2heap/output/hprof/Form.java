package dev.il2heap.output.hprof;

import org.jspecify.annotations.Nullable;

/**
 * How the objects of one class are written.
 *
 * @param elements what an array's elements become
 * @param struct the class of the elements, if they are structs with references
 * @param isPrecise whether its fields have every reference that the class's descriptor names
 */
record Form(
    Sort sort, DumpClass type, BasicType elements, @Nullable DumpClass struct, boolean isPrecise) {
  enum Sort {
    INSTANCE,
    /** An instance whose characters are in an array of their own. */
    STRING,
    /** An array of references, of structs with references, or of one of Java's eight primitives. */
    ARRAY,
    /** An array whose one element is an array of numbers, since those cannot have a C# name. */
    WRAPPED_ARRAY,
    /** An instance with the length of each dimension, and a flat array. */
    GRID
  }
}
