/* A program on libgc to inspect while it runs. Usage: live_target HEAP_MIB ALLOCATING_THREADS
 * It prints the address of an object that only its stack holds, then answers a command a line. */
#define GC_THREADS
#include <gc/gc.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/prctl.h>
#include <time.h>
#include <unistd.h>

struct node {
  struct node *next;
  long payload[5];
};

struct node *kept;
static atomic_long sent, received, longest_stall, rounds;
static atomic_int signalling;

static long micros(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

static void grow(long mebibytes) {
  GC_disable();
  for (long i = 0; i < (mebibytes << 20) / 64; i++) {
    struct node *node = GC_MALLOC(sizeof *node);
    node->next = kept;
    kept = node;
  }
  GC_enable();
}

static void *allocate(void *unused) {
  void *volatile recent[512] = {0};
  for (unsigned long i = 0;; i++) {
    recent[i % 512] = GC_MALLOC(16 + i * 7919 % (i % 16 ? 400 : 20000));
    rounds += recent[i % 512] != NULL;
  }
  return unused;
}

static void *time_stalls(void *unused) {
  for (;;) {
    long before = micros();
    usleep(1000);
    long stall = micros() - before;
    if (stall > longest_stall) {
      longest_stall = stall;
    }
  }
  return unused;
}

static void count_signal(int number) { received += number == SIGRTMAX; }

/* Real-time signals queue, so each one that is sent must arrive. */
static void *send_signals(void *unused) {
  while (signalling) {
    sent += pthread_kill(pthread_self(), SIGRTMAX) == 0;
  }
  return unused;
}

/* Writes to a slot that is on a free list, as a use after free does. */
static void *damage(void) {
  void **slot = GC_MALLOC(1900);
  GC_FREE(slot);
  *slot = (void *)0x1234560;
  return slot;
}

/* Looks half written until the first pause, which makes epoll_wait return. */
static void *mend_after_pause(void *slot) {
  struct epoll_event event;
  epoll_wait(epoll_create1(0), &event, 1, -1);
  *(void **)slot = NULL;
  return NULL;
}

static void answer(const char *command) {
  static pthread_t sender;
  if (strcmp(command, "grow\n") == 0) {
    grow(32);
  } else if (strcmp(command, "signal\n") == 0) {
    signalling = 1;
    pthread_create(&sender, NULL, send_signals, NULL);
  } else if (strcmp(command, "flicker\n") == 0) {
    pthread_t mender;
    pthread_create(&mender, NULL, mend_after_pause, damage());
  } else if (strcmp(command, "hide\n") == 0) {
    prctl(PR_SET_DUMPABLE, 0);
  } else if (strcmp(command, "quiet\n") == 0) {
    signalling = 0;
    pthread_join(sender, NULL);
  }
  printf("heapSize=%zu allocated=%zu sent=%ld received=%ld rounds=%ld stall=%ld damaged=%ld\n",
         GC_get_heap_size() + GC_get_unmapped_bytes(), GC_get_total_bytes(), (long)sent,
         (long)received, (long)rounds, atomic_exchange(&longest_stall, 0),
         strcmp(command, "damage\n") == 0 ? (long)damage() : 0);
}

int main(int count, char **arguments) {
  pthread_t thread;
  char command[64];
  if (count != 3) {
    return 2;
  }
  /* Under Yama only an ancestor may trace, unless the target allows more. */
  prctl(PR_SET_PTRACER, PR_SET_PTRACER_ANY);
  setvbuf(stdout, NULL, _IOLBF, 0);
  struct sigaction action = {.sa_handler = count_signal, .sa_flags = SA_RESTART};
  sigaction(SIGRTMAX, &action, NULL);
  GC_INIT();
  void *volatile on_stack = GC_MALLOC_ATOMIC(777);
  grow(atol(arguments[1]));
  GC_gcollect();
  pthread_create(&thread, NULL, time_stalls, NULL);
  for (int i = atoi(arguments[2]); i > 0; i--) {
    pthread_create(&thread, NULL, allocate, NULL);
  }
  printf("onStack=%ld\n", (long)on_stack);
  while (fgets(command, sizeof command, stdin)) {
    answer(command);
  }
  _exit(on_stack == NULL);
}
