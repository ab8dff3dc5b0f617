package dev.il2heap.image;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The mappings and temporary files of one image. Running it releases them. */
final class Resources implements Runnable {
  private final List<MappedFile> files = new ArrayList<>();
  private final Unpacker unpacker;

  Resources(Unpacker unpacker) {
    this.unpacker = unpacker;
  }

  Unpacker unpacker() {
    return unpacker;
  }

  MappedFile map(Path path) {
    MappedFile file = MappedFile.open(path);
    files.add(file);
    return file;
  }

  @Override
  public void run() {
    for (MappedFile file : files) {
      file.close();
    }
    unpacker.close();
  }
}
