/** The only classes of the agent that its host can see. */
@NullMarked
package dev.il2heap.agent;

import org.jspecify.annotations.NullMarked;
