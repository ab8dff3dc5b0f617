/** Internal. The game's metadata and module: finding them, checking them and reading them. */
@NullMarked
package dev.il2heap.il2cpp.files;

import org.jspecify.annotations.NullMarked;
