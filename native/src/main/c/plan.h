#pragma once

#include <limits.h>

#include "collector.h"
#include "threads.h"

/* How still the collector's heap was at the fork. */
enum stillness { SETTLED, NO_LOCK, LOCK_TIMED_OUT, SWEEP_POSSIBLE };

/* All that the forked child needs, since it can look nothing up that takes a lock. */
struct plan {
  int fd;
  char path[PATH_MAX], temporary_path[PATH_MAX + 16];
  size_t page_size;
  struct collector collector;
  struct range java_heap;
  bool has_unforked_memory;
  enum stillness stillness;
  struct threads threads;
};
