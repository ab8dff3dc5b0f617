#include "log.h"

#include <dlfcn.h>
#include <stdio.h>

enum { ANDROID_LOG_INFO = 4 };

void log_line(const char *message) {
  int (*logcat)(int, const char *, const char *) = dlsym(RTLD_DEFAULT, "__android_log_write");
  if (logcat) {
    logcat(ANDROID_LOG_INFO, "il2heap", message);
  }
  fprintf(stderr, "il2heap: %s\n", message);
}
