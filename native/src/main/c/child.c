#include "child.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "core.h"
#include "procfs.h"

static void close_inherited(int folder, const char *name, int fd, void *kept) {
  (void)name;
  if (fd != folder && fd != STDERR_FILENO && fd != *(int *)kept) {
    close(fd);
  }
}

/* If memory runs out, the kernel is to end the copy and not the host. */
static void volunteer_for_oom_killer(void) {
  int fd = open("/proc/self/oom_score_adj", O_WRONLY);
  if (fd >= 0) {
    ssize_t ignored = write(fd, "1000", 4);
    (void)ignored;
    close(fd);
  }
}

_Noreturn void child_main(const struct plan *plan) {
  int fd = plan->fd;
  /* A socket or lock that the host closes must not stay open here. */
  for_each_numbered("/proc/self/fd", close_inherited, &fd);
  volunteer_for_oom_killer();
  /* This leaves the Java heap out of the core, and spares the host a copy of each page it writes. */
  if (plan->java_heap.start) {
    munmap((void *)plan->java_heap.start, plan->java_heap.end - plan->java_heap.start);
  }

  int error = core_write(plan);
  if (!error && (close(fd) != 0 || rename(plan->temporary_path, plan->path) != 0)) {
    error = errno;
  }
  if (error) {
    unlink(plan->temporary_path); /* The host may have exited by now. */
  }
  for (;;) {
    syscall(SYS_exit_group, error);
  }
}
