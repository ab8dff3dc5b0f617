#include "mappings.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "procfs.h"

/* "start-end perms offset major:minor inode name". False for any other line. */
static bool parse_heading(const char *line, struct mapping *mapping) {
  *mapping = (struct mapping){.start = parse_number(&line, 16)};
  if (*line++ != '-') {
    return false;
  }
  mapping->end = parse_number(&line, 16);
  if (strlen(line) < sizeof " rwxp") {
    return false;
  }
  mapping->readable = line[1] == 'r';
  mapping->writable = line[2] == 'w';
  mapping->executable = line[3] == 'x';
  mapping->shared = line[4] == 's';
  line += 5;
  mapping->file_offset = parse_number(&line, 16);
  line += strspn(line, " ");
  line += strcspn(line, " ");
  mapping->has_file = parse_number(&line, 10) != 0;
  mapping->name = line + strspn(line, " ");
  return true;
}

static void parse_detail(const char *line, struct mapping *mapping) {
  if (starts_with(line, "Anonymous:") || starts_with(line, "Swap:")) {
    line = strchr(line, ':') + 1;
    mapping->has_private_pages |= parse_number(&line, 10) != 0;
  } else if (starts_with(line, "VmFlags:")) {
    mapping->device = strstr(line, " io") || strstr(line, " pf");
    mapping->not_dumped = strstr(line, " dd");
    mapping->not_forked = strstr(line, " dc") || strstr(line, " wf");
  }
}

int for_each_mapping(mapping_visitor *visit, void *context) {
  struct line_reader reader = {.fd = open("/proc/self/smaps", O_RDONLY | O_CLOEXEC)};
  if (reader.fd < 0) {
    return errno;
  }
  char name[PATH_MAX];
  struct mapping current = {0}, next;
  for (const char *line; (line = next_line(&reader));) {
    if (!parse_heading(line, &next)) {
      parse_detail(line, &current);
      continue;
    }
    if (current.name) {
      visit(&current, context);
    }
    size_t length = strnlen(next.name, sizeof name - 1);
    memcpy(name, next.name, length);
    name[length] = '\0';
    current = next;
    current.name = name;
  }
  if (current.name) {
    visit(&current, context);
  }
  close(reader.fd);
  return reader.error;
}
