/** Internal. One small reader for each source of memory, and the ELF core writer. */
@NullMarked
package dev.il2heap.image;

import org.jspecify.annotations.NullMarked;
