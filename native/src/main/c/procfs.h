/* Reading /proc with no malloc and no stdio: all of this is async-signal-safe. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct line_reader {
  int fd;
  int error;
  size_t start, end;
  char buffer[8192];
};

/* The next line without its newline, valid until the next call. Null at the end or on an error. */
char *next_line(struct line_reader *reader);

/* Reads a number after any spaces and "0x", and moves `*text` past it. */
uint64_t parse_number(const char **text, unsigned base);

bool starts_with(const char *text, const char *prefix);

typedef void entry_visitor(int folder, const char *name, int number, void *context);

/* Visits the entries of a folder whose names are numbers. False if it cannot be listed. */
bool for_each_numbered(const char *path, entry_visitor *visit, void *context);
