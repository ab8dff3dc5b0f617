/** Internal. Where this build of the runtime keeps what, measured on a sample of its classes. */
@NullMarked
package dev.il2heap.il2cpp.layout;

import org.jspecify.annotations.NullMarked;
