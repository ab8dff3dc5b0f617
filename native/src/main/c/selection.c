#include "selection.h"

#include <elf.h>
#include <string.h>

#include "procfs.h"

static const char METADATA_MAGIC[] = "\xaf\x1b\xb1\xfa";

/* ART names all its spaces: "[anon:dalvik-main space]", "/dev/ashmem/dalvik-...", "boot.art". */
static bool belongs_to_art(const char *name) {
  const char *extension = strrchr(name, '.');
  return starts_with(name, "[anon:dalvik-") || starts_with(name, "/dev/ashmem/dalvik-") ||
         (extension && strcmp(extension, ".art") == 0);
}

/* Even a read can disturb a device. Some builds of the collector map /dev/zero. */
static bool is_device(const struct mapping *mapping) {
  return mapping->device ||
         (starts_with(mapping->name, "/dev/") && !starts_with(mapping->name, "/dev/zero") &&
          !starts_with(mapping->name, "/dev/shm/"));
}

static bool is_off_limits(const struct mapping *mapping) {
  return !mapping->readable || mapping->not_dumped || is_device(mapping) ||
         belongs_to_art(mapping->name);
}

/* Shared memory would not stand still, and no collector lives in it. ZGC's Java heap does. */
bool is_native_data(const struct mapping *mapping) {
  /* An incremental collector write-protects its heap. */
  bool anonymous = *mapping->name == '\0' || starts_with(mapping->name, "[anon:");
  return !is_off_limits(mapping) && !mapping->shared &&
         (mapping->writable || mapping->has_private_pages || anonymous);
}

static bool is_in_runtime(const struct mapping *mapping, const struct collector *collector) {
  for (size_t i = 0; i < collector->module_count; i++) {
    if (mapping->start < collector->modules[i].end && mapping->end > collector->modules[i].start) {
      return true;
    }
  }
  return false;
}

size_t selected_bytes(const struct mapping *mapping, const struct plan *plan,
                      struct copier *copier) {
  size_t all = mapping->end - mapping->start;
  if (is_off_limits(mapping) || mapping->not_forked) {
    return 0;
  }
  if (is_native_data(mapping) || is_in_runtime(mapping, &plan->collector) ||
      strstr(mapping->name, "global-metadata.dat")) {
    return all;
  }
  if (!mapping->has_file || mapping->writable || copier_read(copier, mapping->start, 4) != 4) {
    return 0;
  }
  if (memcmp(copier->chunk, METADATA_MAGIC, 4) == 0) {
    return all;
  }
  /* A module's first page lets a debugger tell which build it is. */
  return memcmp(copier->chunk, ELFMAG, SELFMAG) == 0 ? plan->page_size : 0;
}
