package dev.il2heap.collector;

/** Memory outside the heap whose every word is a root. */
public record RootRange(RootKind kind, String name, long start, long end) {}
