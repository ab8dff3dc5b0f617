package dev.il2heap.output.hprof;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The start of the file. Readers expect the records of each sort to lie together. */
final class ClassRecords {
  private ClassRecords() {}

  /** Writes the texts and the names of the classes, begins the heap, and writes the classes. */
  static void write(List<DumpClass> all, HprofStream out) {
    Map<String, Long> texts = new LinkedHashMap<>();
    for (DumpClass type : all) {
      idOf(texts, type.name);
      type.ownFields.forEach(field -> idOf(texts, field.name()));
      type.statics.forEach(field -> idOf(texts, field.name()));
    }
    texts.forEach((text, id) -> out.text(id, text));
    for (int i = 0; i < all.size(); i++) {
      out.loadClass(i + 1, all.get(i).id, idOf(texts, all.get(i).name));
    }
    out.beginHeap();
    for (DumpClass type : all) {
      long mostBytes = (2L * HprofStream.ID + 1) * (type.statics.size() + type.ownFields.size());
      out.beginClass(
          type.id, type.parent == null ? 0 : type.parent.id, type.instanceSize, mostBytes);
      out.value(BasicType.SHORT, type.statics.size());
      for (DumpClass.Static field : type.statics) {
        out.id(idOf(texts, field.name()));
        out.value(BasicType.BYTE, field.type().code);
        out.value(field.type(), field.bits());
      }
      out.value(BasicType.SHORT, type.ownFields.size());
      for (Field field : type.ownFields) {
        out.id(idOf(texts, field.name()));
        out.value(BasicType.BYTE, field.type().code);
      }
    }
  }

  private static long idOf(Map<String, Long> texts, String text) {
    return texts.computeIfAbsent(text, key -> texts.size() + 1L);
  }
}
