/* Reads the process's own memory through a pipe, so that a bad page is an error and no signal.
   Async-signal-safe. */
#pragma once

#include <stddef.h>
#include <stdint.h>

struct copier {
  int pipe[2];
  size_t page_size;
  unsigned char chunk[1 << 16];
};

/* Returns 0 or an errno. */
int copier_open(struct copier *copier, size_t page_size);

/* Reads up to `length` bytes into the chunk, and returns how many: 0 at a bad page. */
size_t copier_read(struct copier *copier, uintptr_t address, size_t length);

/* Copies whole pages to a file, in which pages of zeros stay holes. Cuts `*length` back to the last
   page that could be read. Returns 0 or an errno. */
int copier_copy(struct copier *copier, uintptr_t address, size_t *length, int fd, uint64_t offset);

/* Returns 0 or an errno. */
int write_fully(int fd, const void *bytes, size_t length, uint64_t offset);
