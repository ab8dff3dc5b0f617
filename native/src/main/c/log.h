#pragma once

/* Room for a sentence that holds a path. */
#define MESSAGE_SIZE 4608

/* Writes one line to stderr, and to logcat where there is one. */
void log_line(const char *message);
