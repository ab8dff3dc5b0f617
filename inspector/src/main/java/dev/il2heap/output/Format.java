package dev.il2heap.output;

/** How results are written to standard output. */
public enum Format {
  TEXT,
  JSON,
  CSV,
  TSV
}
