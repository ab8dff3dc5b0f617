#pragma once

#include "log.h"

/* Writes a core of this process to `path`, and waits for it. Returns 0 or an errno; `message` says
   what was written, or the cause and the cure. */
int dump_core(const char *path, char message[MESSAGE_SIZE]);
