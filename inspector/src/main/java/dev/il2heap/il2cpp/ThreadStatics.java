package dev.il2heap.il2cpp;

import dev.il2heap.boehm.Block;
import dev.il2heap.boehm.BlockTable;
import dev.il2heap.collector.Root;
import dev.il2heap.il2cpp.layout.FixedSlots;
import dev.il2heap.memory.AddressSpace;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Which uncollectable slots are thread statics. A thread's object points at a native table, which
 * has a slot at the index of each class with such fields; since 2021, through one more table.
 */
final class ThreadStatics {
  /** The class and the thread that a slot belongs to. */
  record Owner(ManagedClass type, String thread) {}

  private final BlockTable table;
  private final AddressSpace image;
  private final Map<Integer, ManagedClass> byIndex = new TreeMap<>();
  private final Map<Long, ManagedObject> threads = new LinkedHashMap<>();
  private final Map<Long, Owner> owners = new HashMap<>();

  /** The runtime lists its threads in one of the uncollectable slots. */
  ThreadStatics(Classes classes, ManagedHeap heap, BlockTable table, List<List<Root>> bySlot) {
    this.table = table;
    this.image = table.memory();
    for (ManagedClass type : heap.allClasses()) {
      int index = type.number(classes.layout().members().threadStaticsIndex(), -1);
      if (index >= 0 && type.number(classes.layout().members().threadStaticsIndex() - 4, 0) > 0) {
        byIndex.put(index, type);
      }
    }
    for (List<Root> words : bySlot) {
      for (Root word : words) {
        ManagedClass type = heap.classOf(word.slot());
        ManagedObject object = type != null && isThread(type) ? heap.objectOf(word.slot()) : null;
        if (object != null) {
          threads.put(object.address(), object);
        }
      }
    }
  }

  static boolean isThread(ManagedClass type) {
    return type.name().equals("System.Threading.Thread");
  }

  Map<Long, Owner> find() {
    int rank = 0;
    for (ManagedObject thread : threads.values()) {
      // Mono's old library has no InternalThread.
      ManagedObject inner = thread.objectIn("internal_thread");
      ManagedObject state = inner != null ? inner : thread;
      int id = state.intIn("managed_id", 0);
      rank++;
      String name = "managed thread " + (id > 0 ? id : rank);
      long data = state.pointerIn("static_data");
      if (!take(data, name)) {
        tryEveryWord(state, name);
      }
    }
    return owners;
  }

  /** A build may have stripped the field, or the runtime may have it elsewhere than C# does. */
  private void tryEveryWord(ManagedObject state, String thread) {
    long size = Math.min(state.size(), state.block().objectSize());
    for (long at = 2L * image.pointerSize(); at < size; at += image.pointerSize()) {
      if (take(image.pointer(state.address() + at), thread)) {
        return;
      }
    }
  }

  private boolean take(long data, String thread) {
    return data != 0
        && table.blockAt(data) == null
        && (takeFlat(data, thread) || takeFlat(image.pointer(data), thread));
  }

  private boolean takeFlat(long slots, String thread) {
    Map<Long, Owner> found = new HashMap<>();
    for (Map.Entry<Integer, ManagedClass> entry : byIndex.entrySet()) {
      long slot = image.pointer(slots + (long) entry.getKey() * image.pointerSize());
      Block block = FixedSlots.startingAt(table, slot);
      if (block != null) {
        found.put(slot, new Owner(entry.getValue(), thread));
      }
    }
    boolean fits = 2 * found.size() > byIndex.size();
    if (fits) {
      owners.putAll(found);
    }
    return fits;
  }
}
