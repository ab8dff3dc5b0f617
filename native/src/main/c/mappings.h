/* The process's own mappings. Async-signal-safe. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct range {
  uintptr_t start, end;
};

struct mapping {
  uintptr_t start, end;
  uint64_t file_offset;
  const char *name;
  bool readable, writable, executable, shared;
  bool has_file;
  bool has_private_pages; /* in memory or in swap; with none, anonymous memory is all zeros */
  bool device;
  bool not_dumped; /* MADV_DONTDUMP */
  bool not_forked; /* MADV_DONTFORK or MADV_WIPEONFORK */
};

typedef void mapping_visitor(const struct mapping *mapping, void *context);

/* Visits each mapping in order of address. Returns 0 or an errno. */
int for_each_mapping(mapping_visitor *visit, void *context);
