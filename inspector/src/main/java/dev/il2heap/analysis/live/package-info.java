/** Internal. Reading a running process, and keeping what the inspector needs of an image. */
@NullMarked
package dev.il2heap.analysis.live;

import org.jspecify.annotations.NullMarked;
