#include "fork.h"

#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "child.h"

enum { LOCK_PATIENCE_SECONDS = 2, SWEEP_PATIENCE_MS = 20 };

/* The lock has no timed form, so a thread of its own waits for it, and can be left behind. */
struct attempt {
  struct collector collector;
  struct plan *plan;   /* only for whoever claims the attempt */
  atomic_bool claimed; /* by the thread once it has the lock, or by the caller who gives up */
  atomic_int owners;
  sem_t done;
  struct forked result;
};

static void block_signals(sigset_t *previous) {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, previous);
}

static struct forked fork_now(struct plan *plan, enum stillness stillness) {
  sigset_t previous;
  block_signals(&previous); /* The host's handlers must never run in the child. */
  int64_t start = monotonic_microseconds();
  /* With the lock held no sweep begins, so a thread that is seen asleep has finished its own. */
  bool sweeping = stillness == SETTLED && plan->collector.sweeps_unlocked;
  threads_sample(&plan->threads, sweeping ? SWEEP_PATIENCE_MS : 0);
  plan->stillness = sweeping && !plan->threads.complete ? SWEEP_POSSIBLE : stillness;

  /* Not fork(): its handlers take locks, libgc's erases the other threads' records in the child,
     and the host would get a SIGCHLD and could reap a child that it does not know. */
  struct forked result = {.child = (pid_t)syscall(SYS_clone, 0L, 0L, 0L, 0L, 0L)};
  if (result.child == 0) {
    child_main(plan);
  }
  result.error = errno;
  result.held_microseconds = monotonic_microseconds() - start;
  pthread_sigmask(SIG_SETMASK, &previous, NULL);
  return result;
}

static void disown(struct attempt *attempt) {
  if (atomic_fetch_sub(&attempt->owners, 1) == 1) {
    sem_destroy(&attempt->done);
    free(attempt);
  }
}

/* Between hold and release nothing may allocate: a stopped thread can own malloc's lock. */
static void *fork_under_lock(void *argument) {
  struct attempt *attempt = argument;
  attempt->collector.hold();
  bool locked = collector_is_locked(&attempt->collector);
  if (!locked) {
    attempt->collector.release(); /* Now, before locking begins and it would unlock for real. */
  }
  if (!atomic_exchange(&attempt->claimed, true)) {
    attempt->result = fork_now(attempt->plan, locked ? SETTLED : NO_LOCK);
  }
  if (locked) {
    attempt->collector.release();
  }
  sem_post(&attempt->done);
  disown(attempt);
  return NULL;
}

static bool start(struct attempt *attempt) {
  sigset_t previous;
  pthread_t thread;
  block_signals(&previous);
  bool started = pthread_create(&thread, NULL, fork_under_lock, attempt) == 0;
  pthread_sigmask(SIG_SETMASK, &previous, NULL);
  if (started) {
    pthread_detach(thread);
  }
  return started;
}

/* Whether the thread forked. If it did not, it never will. */
static bool await(struct attempt *attempt) {
  struct timespec deadline;
  clock_gettime(CLOCK_REALTIME, &deadline);
  deadline.tv_sec += LOCK_PATIENCE_SECONDS;
  int outcome;
  while ((outcome = sem_timedwait(&attempt->done, &deadline)) != 0 && errno == EINTR) {
  }
  if (outcome != 0 && !atomic_exchange(&attempt->claimed, true)) {
    return false;
  }
  while (outcome != 0) {
    outcome = sem_wait(&attempt->done);
  }
  return true;
}

struct forked fork_writer(struct plan *plan) {
  __builtin_unwind_init(); /* The caller's registers go on its stack, and so into the core. */
  struct attempt *attempt = plan->collector.hold ? malloc(sizeof *attempt) : NULL;
  if (!attempt) {
    return fork_now(plan, NO_LOCK);
  }
  *attempt = (struct attempt){.collector = plan->collector, .plan = plan, .owners = 2};
  sem_init(&attempt->done, 0, 0);
  struct forked result;
  if (start(attempt)) {
    result = await(attempt) ? attempt->result : fork_now(plan, LOCK_TIMED_OUT);
  } else {
    disown(attempt);
    result = fork_now(plan, NO_LOCK);
  }
  disown(attempt);
  return result;
}
