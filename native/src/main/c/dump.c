#include "dump.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "fork.h"
#include "hotspot.h"
#include "selection.h"

static pthread_mutex_t one_at_a_time = PTHREAD_MUTEX_INITIALIZER;

static const char *cure_for(int error) {
  switch (error) {
  case ENOSPC:
  case EDQUOT:
    return "Free some space, or name a file on another disk";
  case EFBIG:
    return "Raise the limit on a file's size (ulimit -f)";
  case ENOMEM:
  case EAGAIN:
  case ECANCELED:
    return "The fork needs a process and memory of its own: free some, and try again";
  case EMFILE:
    return "Raise the limit on open files (ulimit -n)";
  case EOVERFLOW:
    return "The process is too large for this format: use gcore";
  default:
    return "Name a plain file in a folder that this process can write to";
  }
}

static int create_temporary(struct plan *plan, const char *path) {
  struct stat existing;
  if (strlen(path) >= sizeof plan->path) {
    return ENAMETOOLONG;
  }
  /* The rename at the end would replace a device or a pipe. */
  if (stat(path, &existing) == 0 && !S_ISREG(existing.st_mode)) {
    return S_ISDIR(existing.st_mode) ? EISDIR : EEXIST;
  }
  strcpy(plan->path, path);
  snprintf(plan->temporary_path, sizeof plan->temporary_path, "%s.part-XXXXXX", path);
  plan->fd = mkostemp(plan->temporary_path, O_CLOEXEC); /* for its owner alone */
  return plan->fd < 0 ? errno : 0;
}

static void note_unforked(const struct mapping *mapping, void *context) {
  struct plan *plan = context;
  /* glibc keeps a page of random state from its forks, which is not worth a caveat. */
  plan->has_unforked_memory |= mapping->not_forked && is_native_data(mapping) &&
                               mapping->end - mapping->start > plan->page_size;
}

static int await_child(pid_t child) {
  int status;
  while (waitpid(child, &status, __WALL) < 0) {
    if (errno != EINTR) {
      return errno;
    }
  }
  return WIFEXITED(status) ? WEXITSTATUS(status) : ECANCELED;
}

static int carry_out(struct plan *plan, char message[MESSAGE_SIZE]) {
  plan->page_size = sysconf(_SC_PAGESIZE);
  plan->java_heap = hotspot_java_heap();
  collector_find(&plan->collector);
  for_each_mapping(note_unforked, plan); /* If this fails, so does the child, which reports it. */

  struct forked forked = fork_writer(plan);
  close(plan->fd);
  int error = forked.child < 0 ? forked.error : await_child(forked.child);
  if (error) {
    unlink(plan->temporary_path);
    return error;
  }
  snprintf(message, MESSAGE_SIZE, "Wrote %s (%s; the process was held for %.1f ms).", plan->path,
           plan->stillness == SETTLED ? "settled" : "unsettled", forked.held_microseconds / 1e3);
  return 0;
}

int dump_core(const char *path, char message[MESSAGE_SIZE]) {
  pthread_mutex_lock(&one_at_a_time);
  struct plan *plan = calloc(1, sizeof *plan);
  int error = plan ? create_temporary(plan, path) : ENOMEM;
  if (!error) {
    error = carry_out(plan, message);
  }
  free(plan);
  pthread_mutex_unlock(&one_at_a_time);
  if (error) {
    snprintf(message, MESSAGE_SIZE, "Cannot write %.4096s: %s. %s.", path,
             error == ECANCELED ? "The writing process was killed" : strerror(error),
             cure_for(error));
  }
  return error;
}
