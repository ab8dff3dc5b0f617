package dev.il2heap.image;

import com.github.luben.zstd.ZstdOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorOutputStream;

/** Packs bytes as people do. */
final class Packer {
  private Packer() {}

  /** Applies the steps from left to right, such as {@code tar gz}. */
  static byte[] pack(String steps, byte[] content) throws IOException {
    byte[] packed = content;
    for (String step : steps.split(" ")) {
      Map<String, byte[]> files = Map.of("转储 1/dump", packed, "Player.log", log());
      packed =
          step.equals("tar")
              ? tar(files)
              : step.equals("zip") ? zip(files) : compress(step, packed);
    }
    return packed;
  }

  static byte[] log() {
    return "Too many heap sections\r\n".getBytes(Charset.forName("US-ASCII"));
  }

  private static byte[] compress(String method, byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = compressor(method, bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  private static OutputStream compressor(String method, OutputStream out) throws IOException {
    return switch (method) {
      case "zstd-long" -> new ZstdOutputStream(out).setLong(27).setWindowLog(28).setChecksum(true);
      case "lz4" ->
          new FramedLZ4CompressorOutputStream(
              out,
              new FramedLZ4CompressorOutputStream.Parameters(
                  FramedLZ4CompressorOutputStream.BlockSize.K64));
      default -> new CompressorStreamFactory().createCompressorOutputStream(method, out);
    };
  }

  /** With names in GBK, as Chinese Windows writes them. */
  static byte[] zip(Map<String, byte[]> files) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes, Charset.forName("GBK"))) {
      for (Map.Entry<String, byte[]> file : new TreeMap<>(files).entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue());
      }
    }
    return bytes.toByteArray();
  }

  static byte[] tar(Map<String, byte[]> files) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes, "UTF-8")) {
      tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
      for (Map.Entry<String, byte[]> file : new TreeMap<>(files).entrySet()) {
        TarArchiveEntry entry = new TarArchiveEntry(file.getKey(), true);
        entry.setSize(file.getValue().length);
        tar.putArchiveEntry(entry);
        tar.write(file.getValue());
        tar.closeArchiveEntry();
      }
    }
    return bytes.toByteArray();
  }
}
