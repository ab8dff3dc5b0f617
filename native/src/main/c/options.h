#pragma once

#include <limits.h>
#include <stdbool.h>

#include "log.h"

struct options {
  char file[PATH_MAX];
};

/* Reads "name=value,...", which may be null. Where it fails, `message` says why. */
bool options_parse(const char *text, struct options *options, char message[MESSAGE_SIZE]);

/* The file's name with %p as the process id, %n as `number` and %% as %. False if it is invalid. */
bool options_path(const struct options *options, unsigned number, char path[PATH_MAX]);
