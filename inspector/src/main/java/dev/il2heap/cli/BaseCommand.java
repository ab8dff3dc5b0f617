package dev.il2heap.cli;

import picocli.CommandLine.Option;

/** What every command has. */
abstract class BaseCommand {
  static final int DONE = 0;
  static final int FINDING = 1;
  static final int BAD_INPUT = 2;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  /** Does the work, and gives the exit code. */
  abstract int run(Terminal terminal);
}
