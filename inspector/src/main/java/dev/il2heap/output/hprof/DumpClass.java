package dev.il2heap.output.hprof;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A class of the file. */
final class DumpClass {
  /** A static field and its value. */
  record Static(String name, BasicType type, long bits) {}

  /** A class counts its fields in 16 bits, which some readers take for signed. */
  private static final int MOST_FIELDS = Short.MAX_VALUE;

  final long id;
  final String name;
  final @Nullable DumpClass parent;
  final int instanceSize;
  final List<Field> ownFields;

  /** In the order of an instance's values: its own, then its parent's. */
  final Field[] fields;

  final int valueBytes;
  final List<Static> statics = new ArrayList<>();
  private final BitSet referenceOffsets = new BitSet();

  DumpClass(long id, String name, @Nullable DumpClass parent, int instanceSize, List<Field> own) {
    this.id = id;
    this.name = name;
    this.parent = parent;
    this.instanceSize = instanceSize;
    List<Field> inherited = parent == null ? List.of() : List.of(parent.fields);
    this.ownFields = own.subList(0, Math.min(own.size(), MOST_FIELDS - inherited.size()));
    List<Field> all = new ArrayList<>(ownFields);
    all.addAll(inherited);
    this.fields = all.toArray(new Field[0]);
    int bytes = 0;
    for (Field field : fields) {
      bytes += field.type().bytes;
      if (field.type() == BasicType.OBJECT) {
        referenceOffsets.set(field.offset());
      }
    }
    this.valueBytes = bytes;
  }

  boolean hasReferenceAt(long offset) {
    return offset >= 0 && offset < Integer.MAX_VALUE && referenceOffsets.get((int) offset);
  }

  boolean hasReferences() {
    return !referenceOffsets.isEmpty();
  }

  /** False if the class has no room for another. */
  boolean addStatic(String field, BasicType type, long bits) {
    return statics.size() < MOST_FIELDS && statics.add(new Static(field, type, bits));
  }
}
