#include "procfs.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

char *next_line(struct line_reader *reader) {
  for (;;) {
    char *line = reader->buffer + reader->start;
    size_t held = reader->end - reader->start;
    char *newline = memchr(line, '\n', held);
    if (newline) {
      *newline = '\0';
      reader->start += newline + 1 - line;
      return line;
    }
    if (held == sizeof reader->buffer) {
      held /= 2; /* An endless path loses its middle. */
    }
    memmove(reader->buffer, line, held);
    reader->start = 0;
    reader->end = held;
    ssize_t count = read(reader->fd, reader->buffer + held, sizeof reader->buffer - held);
    if (count > 0) {
      reader->end += count;
    } else if (count == 0 || errno != EINTR) {
      reader->error = count == 0 ? 0 : errno;
      return NULL;
    }
  }
}

uint64_t parse_number(const char **text, unsigned base) {
  const char *next = *text + strspn(*text, " ");
  if (starts_with(next, "0x")) {
    next += 2;
  }
  uint64_t value = 0;
  for (;; next++) {
    if (*next >= '0' && *next <= '9') {
      value = value * base + (*next - '0');
    } else if (base == 16 && *next >= 'a' && *next <= 'f') {
      value = value * base + (*next - 'a' + 10);
    } else {
      *text = next;
      return value;
    }
  }
}

bool starts_with(const char *text, const char *prefix) {
  return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* The kernel's linux_dirent64. */
struct folder_entry {
  uint64_t inode, offset;
  uint16_t length;
  uint8_t type;
  char name[];
};

bool for_each_numbered(const char *path, entry_visitor *visit, void *context) {
  int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) {
    return false;
  }
  _Alignas(struct folder_entry) char buffer[2048];
  long count;
  while ((count = syscall(SYS_getdents64, folder, buffer, sizeof buffer)) > 0) {
    for (long at = 0; at < count;) {
      const struct folder_entry *entry = (const void *)(buffer + at);
      const char *rest = entry->name;
      int number = (int)parse_number(&rest, 10);
      if (*rest == '\0') {
        visit(folder, entry->name, number, context);
      }
      at += entry->length;
    }
  }
  close(folder);
  return count == 0;
}
