package dev.il2heap.boehm;

/** A run of free pages. Unmapped ones were given back to the system, and have no bytes. */
public record FreeBlock(long address, long bytes, boolean unmapped, long header) {}
