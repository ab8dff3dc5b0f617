/** The Java side of {@code libil2heap.so}. */
@NullMarked
package dev.il2heap.jni;

import org.jspecify.annotations.NullMarked;
