package dev.il2heap.agent.monitor;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import dev.il2heap.boehm.GcArrays;
import dev.il2heap.boehm.Global;
import dev.il2heap.boehm.Layout;
import dev.il2heap.memory.AddressSpace;
import dev.il2heap.memory.Region;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A buffer straight over this process's {@code GC_arrays}, so that a counter costs one load. */
final class CounterWindow {
  private static final int LAZY_NOLOAD_NODELETE = 0x1 | 0x4 | 0x1000;
  private static final int DL_INFO_WORDS = 4;

  private final GcArrays arrays;
  private final ByteBuffer bytes;
  private final int beforeCollection;
  private final int sinceCollection;

  private CounterWindow(Layout layout) {
    long start = layout.gcArrays();
    Region region =
        Region.of(start, new Pointer(start).getByteBuffer(0, layout.topIndex() - start));
    arrays = new GcArrays(AddressSpace.of(List.of(region), layout.pointerSize()), layout);
    bytes = region.window();
    beforeCollection = offsetOf(layout, Global.BYTES_ALLOCATED_BEFORE_GC);
    sinceCollection = offsetOf(layout, Global.BYTES_ALLOCATED);
  }

  /**
   * Keeps the collector's module loaded for good, so that no read can fault. Null if the variables
   * are in no module: then they are a copy, which may be unmapped at any time.
   */
  static @Nullable CounterWindow over(Layout layout) {
    NativeLibrary libc = NativeLibrary.getProcess();
    try (Memory info = new Memory((long) DL_INFO_WORDS * Native.POINTER_SIZE)) {
      for (long address : new long[] {layout.gcArrays(), layout.topIndex()}) {
        if (libc.getFunction("dladdr").invokeInt(new Object[] {address, info}) == 0) {
          return null;
        }
      }
      // This fails only for the program itself, which is never unloaded.
      libc.getFunction("dlopen")
          .invokeVoid(new Object[] {info.getPointer(0), LAZY_NOLOAD_NODELETE});
    }
    return new CounterWindow(layout);
  }

  private static int offsetOf(Layout layout, Global counter) {
    OptionalLong address = layout.addressOf(counter);
    return address.isPresent() ? (int) (address.getAsLong() - layout.gcArrays()) : -1;
  }

  GcArrays arrays() {
    return arrays;
  }

  long allocatedBytes() {
    if (beforeCollection < 0 || sinceCollection < 0) {
      return Figures.UNKNOWN;
    }
    // A collection on another thread moves the second counter into the first.
    while (true) {
      long before = bytes.getLong(beforeCollection);
      VarHandle.acquireFence();
      long since = bytes.getLong(sinceCollection);
      VarHandle.acquireFence();
      if (bytes.getLong(beforeCollection) == before) {
        return before + since;
      }
    }
  }
}
