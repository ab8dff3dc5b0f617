package dev.il2heap.image;

import dev.il2heap.memory.Snapshot;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An opened source of memory. No region of it may be read once it is closed.
 *
 * @param path the file or folder that the user named; null for a process
 * @param companions the other files of the archive that it came in, unpacked
 */
public record Image(Snapshot snapshot, @Nullable Path path, List<Path> companions, Runnable release)
    implements AutoCloseable {

  /** An image that owns nothing. */
  public static Image of(Snapshot snapshot) {
    return new Image(snapshot, null, List.of(), () -> {});
  }

  @Override
  public void close() {
    release.run();
  }
}
