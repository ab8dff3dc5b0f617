package dev.il2heap.host;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The builds of the game's JNI library, by what they export of the collector. */
public enum GameLibrary {
  LIBGC("libgame.so"),
  NO_EXPORTS("libsilent.so", "-Wl,-rpath,$ORIGIN/disguised"),
  IL2CPP("libil2cpp.so", "-DEXPORT_IL2CPP", "-Wl,-rpath,$ORIGIN/disguised");

  private final String name;
  private final List<String> flags;

  GameLibrary(String name, String... flags) {
    this.name = name;
    this.flags = List.of(flags);
  }

  public Path build() throws IOException, InterruptedException {
    Path source = Tools.ROOT.resolve("native/src/test/c/game.c");
    Path library = Tools.ROOT.resolve("native/target").resolve(name);
    if (Files.notExists(library)
        || Files.getLastModifiedTime(library).compareTo(Files.getLastModifiedTime(source)) < 0) {
      Tools.run(
              List.of("gcc", "-O1", "-Wall", "-Wextra", "-Werror", "-Wno-unused-parameter"),
              List.of("-shared", "-fPIC", "-pthread", "-o", library, source),
              "-I" + Tools.JDK.resolve("include"),
              "-I" + Tools.JDK.resolve("include/linux"),
              flags,
              "-lgc")
          .orFail();
      disguiseLibgc(library.resolveSibling("disguised/libgc.so.1"));
    }
    return library;
  }

  /** Debian's static libgc cannot go into a library, so a copy loses the name it is known by. */
  private static void disguiseLibgc(Path copy) throws IOException, InterruptedException {
    Path original = Path.of(Tools.run("gcc", "-print-file-name=libgc.so").orFail().strip());
    String bytes = Files.readString(original, StandardCharsets.ISO_8859_1);
    Files.createDirectories(copy.getParent());
    Files.writeString(
        copy, bytes.replace("GC_is_init_called", "XX_is_init_called"), StandardCharsets.ISO_8859_1);
  }
}
