#pragma once

#include "plan.h"

/* The life of the forked child: it writes the core, names it, and exits with 0 or an errno.
   Whatever it calls must be async-signal-safe. */
_Noreturn void child_main(const struct plan *plan);
