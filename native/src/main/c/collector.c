#include "collector.h"

#include <dlfcn.h>
#include <link.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#define MAX_MODULES 2048

struct module {
  char *name;
  struct range all, data;
};

struct modules {
  size_t count;
  struct module list[MAX_MODULES];
};

static int list_module(struct dl_phdr_info *info, size_t size, void *context) {
  (void)size;
  struct modules *modules = context;
  struct module module = {.name = strdup(info->dlpi_name ? info->dlpi_name : "")};
  for (int i = 0; i < info->dlpi_phnum; i++) {
    const ElfW(Phdr) *segment = &info->dlpi_phdr[i];
    uintptr_t start = info->dlpi_addr + segment->p_vaddr;
    if (segment->p_type == PT_LOAD) {
      module.all = (struct range){module.all.end ? module.all.start : start,
                                  start + segment->p_memsz};
      if (segment->p_flags & PF_W) {
        module.data = (struct range){start, module.all.end};
      }
    }
  }
  if (module.name) {
    modules->list[modules->count++] = module;
  }
  return modules->count == MAX_MODULES;
}

/* dlsym alone would also find what the module's dependencies export. */
static void *own_symbol(const struct module *module, void *handle, const char *name) {
  void *symbol = handle ? dlsym(handle, name) : NULL;
  uintptr_t address = (uintptr_t)symbol;
  return address >= module->all.start && address < module->all.end ? symbol : NULL;
}

static bool adopt_il2cpp(struct collector *collector, const struct module *module, void *handle) {
  int64_t (*heap_size)(void) = own_symbol(module, handle, "il2cpp_gc_get_heap_size");
  if (heap_size && heap_size() > 0) {
    collector->hold = own_symbol(module, handle, "il2cpp_stop_gc_world");
    collector->release = own_symbol(module, handle, "il2cpp_start_gc_world");
  }
  return heap_size || strstr(module->name, "libil2cpp.so") ||
         strstr(module->name, "GameAssembly.so");
}

static bool adopt_libgc(struct collector *collector, const struct module *module, void *handle) {
  int (*has_started)(void) = own_symbol(module, handle, "GC_is_init_called");
  int (*helpers)(void) = own_symbol(module, handle, "GC_get_parallel");
  if (has_started && has_started()) {
    collector->hold = own_symbol(module, handle, "GC_alloc_lock");
    collector->release = own_symbol(module, handle, "GC_alloc_unlock");
    collector->lock_data = module->data;
    collector->sweeps_unlocked = helpers && helpers() > 0;
  }
  return has_started;
}

void collector_find(struct collector *collector) {
  *collector = (struct collector){0};
  struct modules *modules = calloc(1, sizeof *modules);
  if (!modules) {
    return;
  }
  /* Opening a module from within the callback could deadlock with another thread's dlopen. */
  dl_iterate_phdr(list_module, modules);
  for (size_t i = 0; i < modules->count; i++) {
    struct module *module = &modules->list[i];
    void *handle = dlopen(*module->name ? module->name : NULL, RTLD_LAZY | RTLD_NOLOAD);
    if (collector->module_count < MAX_RUNTIMES &&
        (adopt_il2cpp(collector, module, handle) || adopt_libgc(collector, module, handle))) {
      /* The handle stays open: a wait for the collector's lock can outlast the dump. */
      collector->modules[collector->module_count++] = module->all;
    } else if (handle) {
      dlclose(handle);
    }
    free(module->name);
  }
  free(modules);
  if (collector->module_count != 1 || !collector->release) {
    collector->hold = NULL;
  }
}

bool collector_is_locked(const struct collector *collector) {
  if (collector->lock_data.start == 0) {
    return true;
  }
#ifdef __GLIBC__
  /* The lock is not exported, but glibc writes its holder's id into it. */
  const uintptr_t step = _Alignof(pthread_mutex_t);
  int own_id = (int)syscall(SYS_gettid);
  for (uintptr_t at = (collector->lock_data.start + step - 1) & -step;
       at + sizeof(pthread_mutex_t) <= collector->lock_data.end; at += step) {
    const pthread_mutex_t *mutex = (const void *)at;
    if (mutex->__data.__owner == own_id && mutex->__data.__nusers == 1 &&
        (mutex->__data.__lock == 1 || mutex->__data.__lock == 2)) {
      return true;
    }
  }
#endif
  return false;
}
