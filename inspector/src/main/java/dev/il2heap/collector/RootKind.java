package dev.il2heap.collector;

/** Why the collector starts marking from somewhere. */
public enum RootKind {
  STATIC("static"),
  THREAD_STATIC("thread-static"),
  HANDLE("handle"),
  RUNTIME("runtime"),
  COLLECTOR("collector"),
  STACK("stack"),
  REGISTER("register"),
  FINALIZER("finalizer");

  private final String label;

  RootKind(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }

  /** Whether such a root may be a stale word and not a reference. */
  public boolean isGuess() {
    return this == STACK || this == REGISTER;
  }
}
