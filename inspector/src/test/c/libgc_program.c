/*
 * A program on the system's libgc, for tests. It builds a heap, prints what libgc's own API says of
 * it, then "ready", and obeys a command a line until its input ends. Each command is answered "ok".
 *
 *   grow MIB      keep that many more MiB alive
 *   churn         start a thread that allocates without pause
 *   second PATH   load a copy of libgc as a second collector, and allocate in it
 *   check         answer "damaged" unless the kept objects are intact
 */
#define _GNU_SOURCE
#define GC_THREADS
#include <dlfcn.h>
#include <gc/gc.h>
#include <gc/gc_mark.h>
#include <gc/gc_typed.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>

enum { OBJECTS = 3000, CHUNK = 1024, MIB = 1 << 20 };

struct node {
  struct node *next;
  void *payload;
  uintptr_t stamp;
};

static struct node *volatile kept;
static void *volatile grown;

/* Complemented, so that this record keeps nothing alive. */
static GC_hidden_pointer recorded[OBJECTS];

static uintptr_t stamp_of(const struct node *node) { return ~(uintptr_t)node->payload; }

static void *make_payload(int number) {
  size_t bytes = number % 97 == 0 ? 3000 + (size_t)number * 7 : 8 + (size_t)number * 13 % 900;
  GC_word first_is_pointer = 1;
  switch (number % 5) {
  case 0:
    return GC_MALLOC_ATOMIC(bytes);
  case 1:
    return GC_MALLOC_EXPLICITLY_TYPED(bytes + 16, GC_make_descriptor(&first_is_pointer, 1));
  default:
    return number % 50 == 2 ? GC_MALLOC_UNCOLLECTABLE(bytes) : GC_MALLOC(bytes);
  }
}

/* Every third object is dropped at once. */
static __attribute__((noinline)) void build(int from, int to) {
  for (int number = from; number < to; number++) {
    void *payload = make_payload(number);
    recorded[number] = GC_HIDE_POINTER(payload);
    if (number % 3 != 0) {
      struct node *node = GC_NEW(struct node);
      node->payload = payload;
      node->stamp = stamp_of(node);
      node->next = kept;
      kept = node;
    }
  }
}

static __attribute__((noinline)) void print_truth(void) {
  struct GC_prof_stats_s stats;
  GC_get_prof_stats(&stats, sizeof stats);
  printf("heap %lu %lu %lu\n", (unsigned long)stats.heapsize_full,
         (unsigned long)stats.free_bytes_full, (unsigned long)stats.unmapped_bytes);
  for (int number = 0; number < OBJECTS; number++) {
    void *object = GC_REVEAL_POINTER(recorded[number]);
    if (GC_base(object) == object) {
      size_t size;
      int kind = GC_get_kind_and_size(object, &size);
      printf("object %p %d %zu %d %d\n", object, kind, size, GC_is_marked(object) != 0,
             number % 3 != 0);
    }
  }
}

static void *churn(void *unused) {
  for (size_t round = 0;; round++) {
    void **volatile pair = GC_MALLOC(16 + round * 40 % 6000);
    pair[0] = GC_MALLOC_ATOMIC(24 + round % 300);
  }
  return unused;
}

static void grow(long mebibytes) {
  for (long made = 0; made < mebibytes * MIB; made += CHUNK) {
    void **chunk = GC_MALLOC(CHUNK - 1);
    chunk[0] = grown;
    grown = chunk;
  }
}

static int is_intact(void) {
  int count = 0;
  for (const struct node *node = kept; node != NULL; node = node->next) {
    count += node->stamp == stamp_of(node);
  }
  return count == OBJECTS * 2 / 3;
}

static int start_second(const char *path) {
  void *library = dlmopen(LM_ID_NEWLM, path, RTLD_NOW);
  void *(*allocate)(size_t) = NULL;
  if (library != NULL) {
    *(void **)&allocate = dlsym(library, "GC_malloc_uncollectable");
  }
  return allocate != NULL && allocate(100) != NULL;
}

static const char *obey(char *line) {
  pthread_t thread;
  line[strcspn(line, "\n")] = '\0';
  if (strncmp(line, "grow ", 5) == 0) {
    grow(atol(line + 5));
    return "ok";
  }
  if (strncmp(line, "second ", 7) == 0) {
    return start_second(line + 7) ? "ok" : "failed";
  }
  if (strcmp(line, "churn") == 0) {
    return pthread_create(&thread, NULL, churn, NULL) == 0 ? "ok" : "failed";
  }
  return strcmp(line, "check") != 0 ? "unknown" : is_intact() ? "ok" : "damaged";
}

int main(void) {
  char line[4096];
  /* The test that started this program may inspect it from a sibling process. */
  prctl(PR_SET_PTRACER, PR_SET_PTRACER_ANY);
  GC_INIT();
  build(0, OBJECTS * 3 / 4);
  GC_gcollect();
  /* What is made after the last collection is live, and not marked. */
  GC_disable();
  build(OBJECTS * 3 / 4, OBJECTS);
  GC_enable();
  print_truth();
  puts("ready");
  while (fflush(stdout) == 0 && fgets(line, sizeof line, stdin) != NULL) {
    puts(obey(line));
  }
  return 0;
}
