package dev.il2heap.collector;

/**
 * One reason for a slot to be alive.
 *
 * @param holder the address of the word that holds the pointer, or 0 if it is not in memory
 * @param value the pointer, which may be an interior one
 * @param slot the slot that it points into
 */
public record Root(RootKind kind, String name, long holder, long value, int slot) {}
