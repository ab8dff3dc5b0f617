#pragma once

#include "copier.h"
#include "plan.h"

/* Whether a mapping could hold a collector's heap, variables or roots. */
bool is_native_data(const struct mapping *mapping);

/* How many of a mapping's first bytes belong in the core. Async-signal-safe. */
size_t selected_bytes(const struct mapping *mapping, const struct plan *plan,
                      struct copier *copier);
