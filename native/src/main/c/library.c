/* What an app calls to dump itself: from Java through JNI, or from C and C#. */
#include <errno.h>
#include <jni.h>
#include <limits.h>
#include <string.h>

#include "dump.h"

/* Returns 0 or an errno, and logs the outcome. */
JNIEXPORT int il2heap_dump(const char *path) {
  if (!path) {
    return EINVAL;
  }
  char message[MESSAGE_SIZE];
  int error = dump_core(path, message);
  log_line(message);
  return error;
}

/* Text crosses as bytes, since JNI's strings are not quite UTF-8. Returns the failure, or null. */
JNIEXPORT jbyteArray JNICALL Java_dev_il2heap_jni_SelfDump_dump(JNIEnv *env, jclass owner,
                                                                jbyteArray name) {
  (void)owner;
  char path[PATH_MAX + 1] = "", message[MESSAGE_SIZE];
  jsize length = (*env)->GetArrayLength(env, name);
  (*env)->GetByteArrayRegion(env, name, 0, length < PATH_MAX ? length : PATH_MAX, (jbyte *)path);
  if (dump_core(path, message) == 0) {
    return NULL;
  }
  length = (jsize)strlen(message);
  jbyteArray failure = (*env)->NewByteArray(env, length);
  if (failure) {
    (*env)->SetByteArrayRegion(env, failure, 0, length, (const jbyte *)message);
  }
  return failure;
}
