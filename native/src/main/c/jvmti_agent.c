/* The JVMTI agent. It asks for one event and no capability, which ART grants too. */
#include <jvmti.h>
#include <pthread.h>

#include "dump.h"
#include "hotspot.h"
#include "options.h"

/* What ART offers in place of JVMTI 1.2 where it cannot promise all of it. */
#define ART_TI_VERSION (JVMTI_VERSION_1_2 | 0x40000000)

/* JVMTI's callbacks carry no context. The options of the latest attach hold. */
static pthread_mutex_t state_lock = PTHREAD_MUTEX_INITIALIZER;
static struct options options;
static unsigned dump_count;
static bool listening;

static int dump_to_next_file(void) {
  char path[PATH_MAX], message[MESSAGE_SIZE];
  pthread_mutex_lock(&state_lock);
  options_path(&options, ++dump_count, path);
  pthread_mutex_unlock(&state_lock);
  int error = dump_core(path, message);
  log_line(message);
  return error;
}

static void *dump_in_background(void *unused) {
  dump_to_next_file();
  return unused;
}

/* HotSpot calls from a service thread, and jcmd should return when the file is there. ART attaches
   on the app's main thread, which must not wait for the disk. */
static jint dump(void) {
  pthread_t thread;
  if (!hotspot_is_host() && pthread_create(&thread, NULL, dump_in_background, NULL) == 0) {
    pthread_detach(thread);
    return JNI_OK;
  }
  return dump_to_next_file() == 0 ? JNI_OK : JNI_ERR;
}

static void JNICALL on_data_dump_request(jvmtiEnv *jvmti) {
  (void)jvmti;
  dump();
}

static bool listen_for_requests(JavaVM *vm) {
  jvmtiEnv *jvmti;
  jvmtiEventCallbacks callbacks = {.DataDumpRequest = on_data_dump_request};
  return ((*vm)->GetEnv(vm, (void **)&jvmti, JVMTI_VERSION_1_2) == JNI_OK ||
          (*vm)->GetEnv(vm, (void **)&jvmti, ART_TI_VERSION) == JNI_OK) &&
         (*jvmti)->SetEventCallbacks(jvmti, &callbacks, sizeof callbacks) == JVMTI_ERROR_NONE &&
         (*jvmti)->SetEventNotificationMode(jvmti, JVMTI_ENABLE, JVMTI_EVENT_DATA_DUMP_REQUEST,
                                            NULL) == JVMTI_ERROR_NONE;
}

static bool configure(JavaVM *vm, const char *text) {
  struct options parsed;
  char message[MESSAGE_SIZE];
  if (!options_parse(text, &parsed, message)) {
    log_line(message);
    return false;
  }
  pthread_mutex_lock(&state_lock);
  options = parsed;
  listening = listening || listen_for_requests(vm);
  if (!listening) {
    log_line("This VM sends no data dump requests. Attach again for each dump, or call JNI.");
  }
  pthread_mutex_unlock(&state_lock);
  return true;
}

JNIEXPORT jint JNICALL Agent_OnLoad(JavaVM *vm, char *text, void *reserved) {
  (void)reserved;
  configure(vm, text);
  return JNI_OK; /* Anything else would end the VM. */
}

JNIEXPORT jint JNICALL Agent_OnAttach(JavaVM *vm, char *text, void *reserved) {
  (void)reserved;
  return configure(vm, text) ? dump() : JNI_EINVAL;
}
