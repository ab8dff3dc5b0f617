/* HotSpot exports a table of its own fields for debuggers, which holds the heap's place. */
#include "hotspot.h"

#include <dlfcn.h>
#include <string.h>

static void *vm_symbol(const char *name) {
  void *vm = dlopen("libjvm.so", RTLD_LAZY | RTLD_NOLOAD);
  void *symbol = vm ? dlsym(vm, name) : NULL;
  if (vm) {
    dlclose(vm);
  }
  return symbol;
}

static uintptr_t word_at(uintptr_t address) {
  return *(const uintptr_t *)address;
}

/* Finds a field's entry, and reads the column at the offset that the symbol `column` holds. */
static bool look_up(const char *type, const char *field, const char *column, uintptr_t *value) {
  const uintptr_t *table = vm_symbol("gHotSpotVMStructs");
  const uint64_t *stride = vm_symbol("gHotSpotVMStructEntryArrayStride");
  const uint64_t *type_at = vm_symbol("gHotSpotVMStructEntryTypeNameOffset");
  const uint64_t *field_at = vm_symbol("gHotSpotVMStructEntryFieldNameOffset");
  const uint64_t *value_at = vm_symbol(column);
  if (!table || !*table || !stride || !type_at || !field_at || !value_at) {
    return false;
  }
  for (uintptr_t entry = *table; word_at(entry + *type_at); entry += *stride) {
    if (strcmp((const char *)word_at(entry + *type_at), type) == 0 &&
        strcmp((const char *)word_at(entry + *field_at), field) == 0) {
      *value = word_at(entry + *value_at);
      return true;
    }
  }
  return false;
}

bool hotspot_is_host(void) {
  return vm_symbol("gHotSpotVMStructs");
}

struct range hotspot_java_heap(void) {
  const char *address = "gHotSpotVMStructEntryAddressOffset";
  const char *offset = "gHotSpotVMStructEntryOffsetOffset";
  uintptr_t heap, reserved, start, words;
  if (!look_up("Universe", "_collectedHeap", address, &heap) || !word_at(heap) ||
      !look_up("CollectedHeap", "_reserved", offset, &reserved) ||
      !look_up("MemRegion", "_start", offset, &start) ||
      !look_up("MemRegion", "_word_size", offset, &words)) {
    return (struct range){0, 0};
  }
  uintptr_t region = word_at(heap) + reserved;
  uintptr_t first = word_at(region + start);
  return (struct range){first, first + word_at(region + words) * sizeof(void *)};
}
