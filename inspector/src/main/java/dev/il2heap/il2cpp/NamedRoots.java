package dev.il2heap.il2cpp;

import dev.il2heap.boehm.Block;
import dev.il2heap.boehm.BlockTable;
import dev.il2heap.boehm.BoehmHeap;
import dev.il2heap.collector.Liveness;
import dev.il2heap.collector.Root;
import dev.il2heap.collector.RootKind;
import dev.il2heap.collector.Tracer;
import dev.il2heap.il2cpp.ManagedField.Storage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Every root, under a name that a programmer recognises. */
public final class NamedRoots {
  private final ManagedHeap heap;
  private final BlockTable table;
  private final Map<Long, ManagedClass> statics = new HashMap<>();
  private final List<Root> roots = new ArrayList<>();

  private NamedRoots(ManagedHeap heap, BlockTable table) {
    this.heap = heap;
    this.table = table;
  }

  /**
   * A root for each word of an uncollectable slot that holds a live slot, and the roots outside the
   * heap, in the order of {@link RootKind}. They reach every live slot but the uncollectable ones.
   */
  public static List<Root> of(ManagedHeap heap, BoehmHeap boehm, Liveness liveness) {
    BlockTable table = boehm.blocks();
    Tracer tracer = new Tracer(table, heap);
    List<List<Root>> bySlot = new ArrayList<>();
    for (Block block : table.blocks()) {
      for (int slot = block.firstSlot();
          boehm.isUncollectable(block.kind()) && slot < block.endSlot();
          slot++) {
        List<Root> words = new ArrayList<>();
        if (liveness.live().get(slot)) {
          tracer.scan(
              block,
              block.addressOf(slot),
              (at, value) -> {
                int held = table.slotKeptBy(value);
                if (held >= 0 && liveness.live().get(held)) {
                  words.add(new Root(RootKind.RUNTIME, "uncollectable slot", at, value, held));
                }
              });
        }
        if (!words.isEmpty()) {
          bySlot.add(words);
        }
      }
    }
    NamedRoots named = new NamedRoots(heap, table);
    named.name(bySlot);
    named.roots.addAll(liveness.roots());
    named.roots.sort((a, b) -> a.kind().compareTo(b.kind()));
    return List.copyOf(named.roots);
  }

  private void name(List<List<Root>> bySlot) {
    Classes classes = heap.classes();
    if (classes == null) {
      bySlot.forEach(roots::addAll);
      return;
    }
    for (ManagedClass type : heap.allClasses()) {
      if (type.statics() != 0) {
        statics.put(type.statics(), type);
      }
    }
    List<List<Root>> others = new ArrayList<>();
    for (List<Root> words : bySlot) {
      ManagedClass owner = statics.get(slotOf(words));
      if (owner != null) {
        addFields(words, RootKind.STATIC, owner, owner.declared(Storage.STATIC), "");
      } else {
        others.add(words);
      }
    }
    nameTheRuntimesOwn(classes, others);
  }

  private void nameTheRuntimesOwn(Classes classes, List<List<Root>> bySlot) {
    Map<Long, ThreadStatics.Owner> threadStatics =
        new ThreadStatics(classes, heap, table, bySlot).find();
    List<List<Root>> unnamed = new ArrayList<>();
    for (List<Root> words : bySlot) {
      ThreadStatics.Owner owner = threadStatics.get(slotOf(words));
      Integer handleType = classes.nativeIndex().handleTypes().get(slotOf(words));
      if (owner != null) {
        List<ManagedField> fields = owner.type().declared(Storage.THREAD_STATIC);
        addFields(words, RootKind.THREAD_STATIC, owner.type(), fields, " of " + owner.thread());
      } else if (handleType != null) {
        addAll(words, RootKind.HANDLE, HandleBlocks.nameOf(handleType));
      } else {
        unnamed.add(words);
      }
    }
    // Handles and thread statics may hold only strings too, and must not pass for the literals.
    RuntimeTables tables = new RuntimeTables(classes, heap, table, unnamed);
    for (List<Root> words : unnamed) {
      addAll(words, RootKind.RUNTIME, tables.nameOf(words));
    }
  }

  private void addFields(
      List<Root> words,
      RootKind kind,
      ManagedClass owner,
      List<ManagedField> fields,
      String suffix) {
    long start = slotOf(words);
    for (Root word : words) {
      long offset = word.holder() - start;
      String field = FieldPaths.nameAt(fields, offset, table.pointerSize());
      String name = owner.name() + (field == null ? "+" + offset : "." + field) + suffix;
      roots.add(new Root(kind, name, word.holder(), word.value(), word.slot()));
    }
  }

  private void addAll(List<Root> words, RootKind kind, String name) {
    for (Root word : words) {
      roots.add(new Root(kind, name, word.holder(), word.value(), word.slot()));
    }
  }

  private long slotOf(List<Root> words) {
    return table.addressOf(table.slotAt(words.get(0).holder()));
  }
}
