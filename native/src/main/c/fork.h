#pragma once

#include <sys/types.h>

#include "plan.h"

struct forked {
  pid_t child; /* negative if the fork failed; it sends no signal, so wait with __WALL */
  int error;
  int64_t held_microseconds;
};

/* Forks, under the collector's lock if that can be had in time. The child carries out the plan. */
struct forked fork_writer(struct plan *plan);
