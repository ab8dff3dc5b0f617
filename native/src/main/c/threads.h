/* What the kernel tells a process of its own threads. Async-signal-safe. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MAX_THREADS 4096

struct thread {
  int id;
  uintptr_t stack_pointer, program_counter;
};

struct threads {
  size_t count;
  bool complete; /* every other thread was seen asleep, and is listed */
  struct thread asleep[MAX_THREADS];
};

/* Lists the other threads that sleep, waiting `patience_ms` in all for those that run. */
void threads_sample(struct threads *threads, int patience_ms);

int64_t monotonic_microseconds(void);
