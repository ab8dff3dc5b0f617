/** Internal. Mirrors of the collector's C structures, and the locator that finds them. */
@NullMarked
package dev.il2heap.boehm;

import org.jspecify.annotations.NullMarked;
