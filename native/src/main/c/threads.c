#include "threads.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "procfs.h"

enum activity { ASLEEP, RUNNING, ENDED, UNKNOWN };

struct sampling {
  struct threads *threads;
  int own_id;
  int64_t deadline;
};

int64_t monotonic_microseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

/* The file says "running", or ends with the stack pointer and the program counter. */
static enum activity read_activity(int folder, const char *name, struct thread *thread) {
  char text[256];
  strcat(strcpy(text, name), "/syscall");
  int fd = openat(folder, text, O_RDONLY | O_CLOEXEC);
  ssize_t length = fd < 0 ? -1 : read(fd, text, sizeof text - 1);
  int error = errno;
  if (fd >= 0) {
    close(fd);
  }
  if (length < 0) {
    return error == ESRCH || (error == ENOENT && faccessat(folder, name, F_OK, 0) != 0) ? ENDED
                                                                                        : UNKNOWN;
  }
  text[length] = '\0';
  if (starts_with(text, "running")) {
    return RUNNING;
  }
  for (const char *next = strchr(text, ' '); next && *next == ' ';) {
    thread->stack_pointer = thread->program_counter;
    thread->program_counter = parse_number(&next, 16);
  }
  return thread->stack_pointer ? ASLEEP : ENDED;
}

static void sample(int folder, const char *name, int id, void *context) {
  struct sampling *sampling = context;
  struct threads *threads = sampling->threads;
  if (id == sampling->own_id) {
    return;
  }
  struct thread thread = {.id = id};
  enum activity activity;
  while ((activity = read_activity(folder, name, &thread)) == RUNNING &&
         monotonic_microseconds() < sampling->deadline) {
    nanosleep(&(struct timespec){.tv_nsec = 100000}, NULL);
  }
  if (activity == ASLEEP && threads->count < MAX_THREADS) {
    threads->asleep[threads->count++] = thread;
  } else if (activity != ENDED) {
    threads->complete = false;
  }
}

void threads_sample(struct threads *threads, int patience_ms) {
  struct sampling sampling = {threads, (int)syscall(SYS_gettid),
                              monotonic_microseconds() + patience_ms * 1000};
  threads->count = 0;
  threads->complete = true;
  if (!for_each_numbered("/proc/self/task", sample, &sampling)) {
    threads->complete = false;
  }
}
