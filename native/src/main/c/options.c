#include "options.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const char FILE_OPTION[] = "file=";

bool options_parse(const char *text, struct options *options, char message[MESSAGE_SIZE]) {
  const size_t name_length = sizeof FILE_OPTION - 1;
  strcpy(options->file, "il2heap-%p.core");
  while (text && *text) {
    size_t length = strcspn(text, ",");
    if (length <= name_length || strncmp(text, FILE_OPTION, name_length) != 0) {
      /* jcmd drops all from the first = on, unless the argument has quotes of its own. */
      snprintf(message, MESSAGE_SIZE,
               "Cannot use the option '%.*s'. Write file=PATH, or for jcmd '\"file=PATH\"'.",
               (int)(length < 80 ? length : 80), text);
      return false;
    }
    int needed = snprintf(options->file, PATH_MAX, "%.*s", (int)(length - name_length),
                          text + name_length);
    char path[PATH_MAX];
    if (needed >= PATH_MAX || !options_path(options, UINT_MAX, path)) {
      snprintf(message, MESSAGE_SIZE,
               "The path in file= is too long or has an unknown %% code. Use %%p, %%n or %%%%.");
      return false;
    }
    text += length + (text[length] == ',');
  }
  return true;
}

bool options_path(const struct options *options, unsigned number, char path[PATH_MAX]) {
  size_t used = 0;
  for (const char *next = options->file; *next; next++) {
    if (*next != '%' || *++next == '%') {
      path[used++] = *next;
    } else if (*next == 'p' || *next == 'n') {
      used += snprintf(path + used, PATH_MAX - used, "%u",
                       *next == 'p' ? (unsigned)getpid() : number);
    } else {
      return false;
    }
    if (used >= PATH_MAX) {
      return false;
    }
  }
  path[used] = '\0';
  return true;
}
