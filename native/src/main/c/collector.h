/* What the loaded modules export of a collector, and how to keep its heap still. */
#pragma once

#include "mappings.h"

#define MAX_RUNTIMES 8

struct collector {
  /* The modules of IL2CPP and libgc, whose constants the inspector reads. */
  struct range modules[MAX_RUNTIMES];
  size_t module_count;

  /* Null unless there is one collector, it has started, and it exports a way. */
  void (*hold)(void);
  void (*release)(void);

  struct range lock_data; /* libgc's variables; empty for IL2CPP, which always locks */
  bool sweeps_unlocked;   /* parallel libgc builds free lists outside its lock */
};

void collector_find(struct collector *collector);

/* After hold: whether it took a lock. libgc takes none until it is told of a second thread. */
bool collector_is_locked(const struct collector *collector);
