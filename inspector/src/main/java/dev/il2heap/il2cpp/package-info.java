/** Internal. The managed view: classes, fields, strings and arrays. */
@NullMarked
package dev.il2heap.il2cpp;

import org.jspecify.annotations.NullMarked;
