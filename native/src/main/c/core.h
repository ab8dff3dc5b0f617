#pragma once

#include "plan.h"

/* Writes an ELF core of this process to the plan's file. Returns 0 or an errno.
   Async-signal-safe; it frees nothing, since the child exits next. */
int core_write(const struct plan *plan);
