/** Internal. Each question as a function from a heap to a typed table. */
@NullMarked
package dev.il2heap.analysis;

import org.jspecify.annotations.NullMarked;
