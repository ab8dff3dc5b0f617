package dev.il2heap.cli;

/** The values of {@code --by}. */
enum Grouping {
  TYPE,
  ROOT
}
