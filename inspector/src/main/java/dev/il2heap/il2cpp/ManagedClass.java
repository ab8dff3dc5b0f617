package dev.il2heap.il2cpp;

import dev.il2heap.il2cpp.ManagedField.Storage;
import dev.il2heap.il2cpp.layout.ClassLayout;
import dev.il2heap.il2cpp.layout.TypeTag;
import dev.il2heap.memory.AddressSpace;
import dev.il2heap.memory.Limits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Mirrors {@code Il2CppClass}. There is one instance for each class of an image. Sizes need no
 * metadata; names and fields are read when first asked for. Safe for use by several threads.
 */
public final class ManagedClass {
  private final Classes classes;
  private final ClassLayout layout;
  private final AddressSpace image;
  private final long address;
  private final int id;
  private final boolean isArray;
  private final boolean isString;
  private final int instanceSize;
  private final int elementSize;
  // Threads that race to fill these compute equal values, so there is no lock to wait on.
  private volatile @Nullable String name;
  private volatile @Nullable List<ManagedField> declaredFields;
  private volatile long ownReferenceBits = -1;
  private volatile @Nullable List<ManagedField> instanceFields;
  private volatile @Nullable DataType asType;
  private volatile @Nullable EnumNames enumNames;

  ManagedClass(Classes classes, long address, int id) {
    this.classes = classes;
    this.layout = classes.layout();
    this.image = classes.image();
    this.address = address;
    this.id = id;
    int tag = TypeTag.of(image, layout.naming().typeOf(image, address));
    this.isArray = TypeTag.isArray(tag);
    this.isString = tag == TypeTag.STRING || address == layout.landmarks().string();
    this.instanceSize = number(layout.members().instanceSize(), 0);
    this.elementSize = isArray ? number(layout.members().elementSize(), 0) : 0;
  }

  /** A small number, in the order in which classes were met: an index for tables of classes. */
  public int id() {
    return id;
  }

  public long address() {
    return address;
  }

  /** The full name, as {@code il2cpp_type_get_name} spells it. */
  public String name() {
    String known = name;
    if (known == null) {
      known = classes.names().of(this);
      name = known;
    }
    return known;
  }

  /** The assembly's name without {@code .dll}, or null if the image lacks it. */
  public @Nullable String assembly() {
    return classes.names().assemblyOf(this);
  }

  public @Nullable ManagedClass parent() {
    return linked(layout.links().parent());
  }

  /** Whether this class or an ancestor has the full name, with or without generic arguments. */
  public boolean derivesFrom(String fullName) {
    for (ManagedClass type : lineage()) {
      String own = type.name();
      if (own.startsWith(fullName)
          && (own.length() == fullName.length()
              || (own.charAt(fullName.length()) == '<' && !type.isArray))) {
        return true;
      }
    }
    return false;
  }

  public boolean isString() {
    return isString;
  }

  public boolean isArray() {
    return isArray;
  }

  public boolean isValueType() {
    return classes.types().isValueType(this);
  }

  public boolean isEnum() {
    return isValueType() && !classes.types().isValueTypeItself(parent());
  }

  /** An instance's size with its header; that of the fixed part for a string or an array. */
  public int instanceSize() {
    return instanceSize;
  }

  /** The bytes from one element to the next, or 0 if this is no array. */
  public int elementSize() {
    return isArray && elementSize <= 0 ? elementType().size() : elementSize;
  }

  /** An array's elements' class, or an enum's number's; other classes give themselves. */
  public ManagedClass elementClass() {
    ManagedClass element = linked(layout.links().element());
    return element == null ? this : element;
  }

  /** The type of an array's elements. */
  public DataType elementType() {
    return elementClass().asType();
  }

  /** The type of a field or an element of this class. */
  public DataType asType() {
    DataType known = asType;
    if (known == null) {
      known = classes.types().of(this);
      asType = known;
    }
    return known;
  }

  /** An array's dimensions, or 0. */
  public int rank() {
    if (tag() != TypeTag.ARRAY) {
      return isArray ? 1 : 0;
    }
    return Math.max(1, image.u8(image.pointer(typeAddress()) + image.pointerSize()));
  }

  /** The mark descriptor that the class gives the collector. */
  public long descriptor() {
    return image.word(address + layout.members().descriptor());
  }

  /**
   * The bits that its descriptor must have, if that is a bitmap. Structs and generic instances are
   * left out, since finding their classes can take a search of the whole image.
   */
  public long requiredDescriptorBits() {
    long bits = 0;
    for (ManagedClass type : lineage()) {
      bits |= type.ownReferenceBits();
    }
    return bits;
  }

  private long ownReferenceBits() {
    long known = ownReferenceBits;
    if (known == -1) {
      known = new FieldReader(classes, this).plainReferenceBits();
      ownReferenceBits = known;
    }
    return known;
  }

  /** The address of its static fields, or 0 if it has none yet. */
  public long statics() {
    int offset = layout.members().statics();
    return offset == ClassLayout.ABSENT ? 0 : image.pointer(address + offset);
  }

  /** Its own fields of every storage, in the order of the source. */
  public List<ManagedField> declaredFields() {
    List<ManagedField> known = declaredFields;
    if (known == null) {
      known = new FieldReader(classes, this).read();
      declaredFields = known;
    }
    return known;
  }

  /** The fields of an instance, inherited ones first. */
  public List<ManagedField> fields() {
    List<ManagedField> known = instanceFields;
    if (known == null) {
      List<ManagedField> all = new ArrayList<>();
      for (ManagedClass type : lineage()) {
        all.addAll(0, type.declared(Storage.INSTANCE));
      }
      classes.countFields(all.size());
      known = List.copyOf(all);
      instanceFields = known;
    }
    return known;
  }

  /** The same by name. A field that a subclass hides has its class's name before its own. */
  public Map<String, ManagedField> fieldsByName() {
    Map<String, ManagedField> last = new HashMap<>();
    for (ManagedField field : fields()) {
      last.put(field.name(), field);
    }
    Map<String, ManagedField> named = new LinkedHashMap<>();
    for (ManagedField field : fields()) {
      boolean hidden = !field.equals(last.get(field.name()));
      named.put(hidden ? field.owner().name() + "." + field.name() : field.name(), field);
    }
    return named;
  }

  /** Its own fields of one storage. */
  public List<ManagedField> declared(Storage storage) {
    List<ManagedField> some = new ArrayList<>();
    for (ManagedField field : declaredFields()) {
      if (field.storage() == storage) {
        some.add(field);
      }
    }
    return some;
  }

  /** The fields of an instance with each struct replaced by its own, named {@code outer.inner}. */
  public List<ManagedField> flatFields() {
    return flatten(fields());
  }

  /** The same for any fields of this image, such as its statics. */
  public List<ManagedField> flatten(List<ManagedField> fields) {
    return FieldPaths.flatten(fields, image.pointerSize());
  }

  /** The instance field of a name, with or without {@code _} or {@code m_} before it. */
  public @Nullable ManagedField field(String plainName) {
    for (ManagedField field : fields()) {
      String own = field.name();
      int prefix = own.startsWith("m_") ? 2 : own.startsWith("_") ? 1 : 0;
      if (own.equals(plainName) || own.substring(prefix).equals(plainName)) {
        return field;
      }
    }
    return null;
  }

  @Override
  public String toString() {
    return name();
  }

  /** The name of an enum's value, or those of the flags that add up to it; else null. */
  @Nullable String nameOfConstant(long number, Shape shape) {
    EnumNames known = enumNames;
    if (known == null) {
      known = new EnumNames(classes, this, shape);
      enumNames = known;
    }
    return known.of(number);
  }

  /** This class, then its ancestors. */
  List<ManagedClass> lineage() {
    List<ManagedClass> line = new ArrayList<>();
    for (ManagedClass type = this;
        type != null && line.size() < Limits.CLASS_DEPTH && !line.contains(type);
        type = type.parent()) {
      line.add(type);
    }
    return line;
  }

  @Nullable ManagedClass linked(int offset) {
    return classes.at(image.pointer(address + offset));
  }

  long typeAddress() {
    return layout.naming().typeOf(image, address);
  }

  int tag() {
    int tag = TypeTag.of(image, typeAddress());
    return tag != TypeTag.UNKNOWN ? tag : TypeTag.of(classes.memory(), typeAddress());
  }

  /** The 32-bit number at an offset that the layout may lack. */
  int number(int offset, int otherwise) {
    return offset == ClassLayout.ABSENT ? otherwise : image.i32(address + offset);
  }
}
