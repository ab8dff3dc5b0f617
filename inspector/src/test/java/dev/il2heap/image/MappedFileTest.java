package dev.il2heap.image;

import static org.assertj.core.api.Assertions.assertThat;

import dev.il2heap.memory.AddressSpace;
import dev.il2heap.memory.Region;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(OS.LINUX)
class MappedFileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFileMayBeLargerThanFourGiB(boolean useMmap) throws IOException {
    Path path = folder.resolve("sparse");
    long across = (5L << 30) - 3;
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      file.seek(across);
      file.writeLong(Long.reverseBytes(0x1122334455667788L));
    }
    try (MappedFile file = new MappedFile(path, useMmap)) {
      assertThat(file.bytes(across, 8).getLong(0)).isEqualTo(0x1122334455667788L);
      AddressSpace memory = AddressSpace.of(file.regions(4096, 100, Long.MAX_VALUE), 8);
      assertThat(memory.i64(4096 + across - 100)).isEqualTo(0x1122334455667788L);
      assertThat(memory.regions()).allMatch(region -> region.size() <= Region.MAX_SIZE);
    }
  }

  @Test
  void closingReleasesTheFileAndALateReadIsHarmless() throws IOException {
    Path path = Dumps.file(folder, "small", new byte[] {7});
    ByteBuffer bytes;
    try (MappedFile file = MappedFile.open(path)) {
      bytes = file.bytes(0, 1);
      assertThat(bytes.get(0)).isEqualTo((byte) 7);
      assertThat(Files.readString(Path.of("/proc/self/maps"))).contains(path.toString());
    }
    assertThat(Files.readString(Path.of("/proc/self/maps"))).doesNotContain(path.toString());
    assertThat(bytes.get(0)).isZero();
  }
}
