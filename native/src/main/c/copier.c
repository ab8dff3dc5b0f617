#include "copier.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

int copier_open(struct copier *copier, size_t page_size) {
  copier->page_size = page_size;
  return pipe2(copier->pipe, O_NONBLOCK) == 0 ? 0 : errno;
}

size_t copier_read(struct copier *copier, uintptr_t address, size_t length) {
  size_t most = length < sizeof copier->chunk ? length : sizeof copier->chunk;
  /* The bare call, since a sanitizer's write() objects to memory that belongs to others. */
  long count = syscall(SYS_write, copier->pipe[1], address, most);
  return count > 0 && read(copier->pipe[0], copier->chunk, count) == count ? (size_t)count : 0;
}

int write_fully(int fd, const void *bytes, size_t length, uint64_t offset) {
  for (size_t done = 0; done < length;) {
    ssize_t count = pwrite(fd, (const char *)bytes + done, length - done, offset + done);
    if (count <= 0) {
      return count == 0 ? ENOSPC : errno;
    }
    done += count;
  }
  return 0;
}

static bool is_zero(const unsigned char *bytes, size_t length) {
  return bytes[0] == 0 && memcmp(bytes, bytes + 1, length - 1) == 0;
}

static int write_sparse(const struct copier *copier, size_t length, int fd, uint64_t offset) {
  const size_t page = copier->page_size;
  for (size_t start = 0; start < length;) {
    size_t end = start;
    while (end < length && !is_zero(copier->chunk + end, page)) {
      end += page;
    }
    int error = write_fully(fd, copier->chunk + start, end - start, offset + start);
    if (error) {
      return error;
    }
    start = end + page;
  }
  return 0;
}

int copier_copy(struct copier *copier, uintptr_t address, size_t *length, int fd, uint64_t offset) {
  size_t readable = 0;
  for (size_t done = 0; done < *length;) {
    size_t count = copier_read(copier, address + done, *length - done) & -copier->page_size;
    int error = write_sparse(copier, count, fd, offset + done);
    if (error) {
      return error;
    }
    done += count ? count : copier->page_size;
    readable = count ? done : readable;
  }
  *length = readable;
  return 0;
}
