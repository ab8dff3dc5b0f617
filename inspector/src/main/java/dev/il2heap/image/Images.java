package dev.il2heap.image;

import dev.il2heap.memory.AddressSpace;
import dev.il2heap.memory.Diagnostics;
import dev.il2heap.memory.Region;
import dev.il2heap.memory.Snapshot;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;

/** Opens whatever the user names. */
public final class Images {
  private Images() {}

  /** Opens an image; {@code base} is the address of raw memory's first byte. */
  public static Image open(String name, long base, Diagnostics diagnostics) {
    Path path = Path.of(name);
    try (FileChannel file = FileChannel.open(path)) {
      Region all = Region.of(base, file.map(FileChannel.MapMode.READ_ONLY, 0, file.size()));
      Snapshot snapshot = Snapshot.of("raw memory", AddressSpace.of(List.of(all), 4));
      return new Image(snapshot, path, List.of(), () -> {});
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
