package dev.il2heap.cli;

import picocli.CommandLine;

/** The help that lists the commands. */
final class Overview {
  private Overview() {}

  static String text() {
    StringBuilder text =
        new StringBuilder(
            """
            il2heap says what is in a Unity IL2CPP heap, why it is alive, and whether it is sound.

            Usage: il2heap IMAGE                   the summary
                   il2heap COMMAND IMAGE [ARGS]
                   il2heap COMMAND --help
                   il2heap --version

            IMAGE is a dump, a folder or archive of region files, or pid:1234.

            Commands:
            """);
    for (String name : Commands.NAMES) {
      String[] about =
          Commands.create(name).getClass().getAnnotation(CommandLine.Command.class).description();
      text.append("  ").append(name).append(" ".repeat(15 - name.length()));
      text.append(about[0]).append('\n');
    }
    return text.append(
            """

            Exit codes: 0 done, 1 a finding, 2 bad usage or an image that cannot be read.

            Example:
              il2heap dump.bin
            """)
        .toString();
  }

  static String version() {
    String version = Overview.class.getPackage().getImplementationVersion();
    return "il2heap " + (version == null ? "(not packaged)" : version) + "\n";
  }
}
