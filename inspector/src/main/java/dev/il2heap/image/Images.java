package dev.il2heap.image;

import dev.il2heap.memory.AddressSpace;
import dev.il2heap.memory.Diagnostics;
import dev.il2heap.memory.Snapshot;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Opens whatever the user names. */
public final class Images {
  private Images() {}

  /** Opens an image; {@code base} is the address of raw memory's first byte. */
  public static Image open(String name, long base, Diagnostics diagnostics) {
    Path path = Path.of(name);
    Resources resources = new Resources(new Unpacker(diagnostics));
    try {
      return new Image(read(path, base, resources), path, List.of(), resources);
    } catch (RuntimeException | Error e) {
      resources.run();
      throw e;
    }
  }

  private static Snapshot read(Path path, long base, Resources resources) {
    if (Files.isDirectory(path)) {
      Map<Path, RegionName> regions = new TreeMap<>();
      List<Path> others = new ArrayList<>();
      for (File file : Objects.requireNonNull(path.toFile().listFiles(File::isFile))) {
        RegionName region = RegionName.parse(file.getName(), file.length());
        if (region == null) {
          others.add(file.toPath());
        } else {
          regions.put(file.toPath(), region);
        }
      }
      return RegionFilesReader.read(regions, others, resources);
    }
    Path plain = resources.unpacker().plain(path);
    MappedFile file = resources.map(plain);
    return switch (Packing.head(plain).getInt(0)) {
      case Elf.MAGIC -> ElfCoreReader.read(file);
      case MinidumpReader.MAGIC -> MinidumpReader.read(file);
      default -> Snapshot.of("raw memory", AddressSpace.of(file.regions(base, 0, file.size()), 4));
    };
  }
}
