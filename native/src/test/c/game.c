/* A JNI library on libgc, which a JVM hosts as a Unity app hosts libil2cpp.so. */
#define GC_THREADS
#include <fcntl.h>
#include <gc/gc.h>
#include <gc/gc_mark.h>
#include <jni.h>
#include <signal.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define NATIVE(type, name, ...)                                                                    \
  JNIEXPORT type JNICALL Java_dev_il2heap_host_Game_##name(JNIEnv *env, jobject self, ##__VA_ARGS__)

struct node {
  struct node *next;
};

/* Not static, so that the compiler keeps the stores. */
struct node *retained, *recent[64];
static volatile sig_atomic_t child_signals;

static void count_child_signal(int number) {
  child_signals++;
}

NATIVE(void, start, jboolean threaded) {
  struct GC_stack_base stack;
  GC_get_stack_base(&stack);
  GC_set_stackbottom(NULL, &stack); /* Java's main thread is not the process's first. */
  GC_INIT();
  if (threaded) {
    GC_allow_register_threads();
  }
  signal(SIGCHLD, count_child_signal);
}

NATIVE(jint, childSignals) {
  return child_signals;
}

NATIVE(jlong, retain, jint count, jint bytes) {
  for (int i = 0; i < count; i++) {
    struct node *node = GC_MALLOC(bytes);
    node->next = retained;
    retained = node;
  }
  return (jlong)(uintptr_t)retained;
}

NATIVE(jlong, totalBytes) {
  return (jlong)GC_get_total_bytes();
}

NATIVE(jlong, heapSize) {
  return (jlong)(GC_get_heap_size() + GC_get_unmapped_bytes());
}

NATIVE(void, collect) {
  GC_gcollect();
}

static void *churn_forever(void *seed) {
  for (uintptr_t state = (uintptr_t)seed;;) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    size_t bytes = 8 + (state >> 40) % (state >> 59 ? 700 : 20000);
    struct node *node = GC_MALLOC(bytes);
    node->next = GC_MALLOC_ATOMIC(bytes);
    recent[state >> 33 & 63] = node;
  }
  return NULL;
}

NATIVE(void, churn, jint threads) {
  for (uintptr_t i = 0; i < (uintptr_t)threads; i++) {
    pthread_t thread;
    GC_pthread_create(&thread, NULL, churn_forever, (void *)i);
  }
}

NATIVE(void, lock) {
  GC_alloc_lock();
}

NATIVE(void, unlock) {
  GC_alloc_unlock();
}

/* A use after free, which overwrites the link of the collector's free list. */
NATIVE(jlong, writeToFreedSlot) {
  volatile uintptr_t *slot = GC_MALLOC(1000);
  GC_FREE((void *)slot);
  slot[0] = 0x4141414141414140;
  return (jlong)(uintptr_t)slot;
}

NATIVE(jlong, mapFile, jstring name, jint bytes) {
  const char *path = (*env)->GetStringUTFChars(env, name, NULL);
  int fd = open(path, O_RDONLY);
  (*env)->ReleaseStringUTFChars(env, name, path);
  void *start = mmap(NULL, bytes, PROT_READ, MAP_PRIVATE, fd, 0);
  close(fd);
  return (jlong)(uintptr_t)start;
}

/* Four runs of 64 KiB of 0x5a: plain, read-only, inaccessible, and kept from forks. */
NATIVE(jlong, mapOddRanges) {
  const size_t run = 1 << 16;
  char *start = mmap(NULL, 4 * run, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  memset(start, 0x5a, 4 * run);
  mprotect(start + run, run, PROT_READ);
  mprotect(start + 2 * run, run, PROT_NONE);
  madvise(start + 3 * run, run, MADV_DONTFORK);
  return (jlong)(uintptr_t)start;
}

NATIVE(jlong, collectorConstant) {
  return (jlong)(uintptr_t)GC_get_version;
}

NATIVE(jlong, addressOf, jbyteArray array) {
  void *elements = (*env)->GetPrimitiveArrayCritical(env, array, NULL);
  (*env)->ReleasePrimitiveArrayCritical(env, array, elements, JNI_ABORT);
  return (jlong)(uintptr_t)elements;
}

NATIVE(jdouble, sum, jbyte a, jlong b, jfloat c, jintArray d, jdouble e) {
  return a + b + c + (*env)->GetArrayLength(env, d) + e;
}

NATIVE(void, fail, jstring message) {
  recent[0] = GC_MALLOC(8000);
  const char *text = (*env)->GetStringUTFChars(env, message, NULL);
  (*env)->ThrowNew(env, (*env)->FindClass(env, "java/io/IOException"), text);
  (*env)->ReleaseStringUTFChars(env, message, text);
}

NATIVE(jint, nothing, jint value) {
  return value;
}

static jint twice(JNIEnv *env, jclass owner, jint value) {
  return 2 * value;
}

/* Unity binds its methods this way, not by their symbols. */
NATIVE(void, register) {
  JNINativeMethod method = {"registered", "(I)I", twice};
  (*env)->RegisterNatives(env, self, &method, 1);
}

#ifdef EXPORT_IL2CPP
JNIEXPORT int64_t il2cpp_gc_get_heap_size(void) {
  return (int64_t)GC_get_heap_size();
}

JNIEXPORT void il2cpp_stop_gc_world(void) {
  GC_stop_world_external();
}

JNIEXPORT void il2cpp_start_gc_world(void) {
  GC_start_world_external();
}
#endif
