/* The core's notes: threads, mapped files, and what the core lacks. Async-signal-safe. */
#pragma once

#include "plan.h"

/* Writes the notes at `offset`, and returns where they end. Sets `*error` if a write fails. */
uint64_t notes_write(const struct plan *plan, const struct mapping *mappings, size_t count,
                     uint64_t offset, int *error);
