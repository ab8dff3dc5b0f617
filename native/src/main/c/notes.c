#include "notes.h"

#include <link.h>
#include <string.h>

#include "copier.h"
#include "machine.h"

enum { NT_IL2HEAP = 1 };

/* The kernel's elf_prstatus, which Android's headers lack. */
struct thread_status {
  int signal_info[3];
  short current_signal;
  unsigned long pending_signals, held_signals;
  int id, parent, group, session;
  long times[8];
  unsigned long registers[REGISTER_COUNT];
  int has_float_registers;
};

struct output {
  int fd, error;
  uint64_t offset;
  uint64_t note_start, content_start;
  ElfW(Nhdr) header;
};

static void put(struct output *out, const void *bytes, size_t length) {
  if (!out->error) {
    out->error = write_fully(out->fd, bytes, length, out->offset);
  }
  out->offset += length;
}

static void put_text(struct output *out, const char *text) {
  put(out, text, strlen(text));
}

static void pad(struct output *out) {
  put(out, "\0\0\0", -out->offset & 3);
}

static void begin_note(struct output *out, const char *owner, uint32_t type) {
  out->header = (ElfW(Nhdr)){.n_namesz = strlen(owner) + 1, .n_type = type};
  out->note_start = out->offset;
  out->offset += sizeof out->header;
  put(out, owner, out->header.n_namesz);
  pad(out);
  out->content_start = out->offset;
}

static void end_note(struct output *out) {
  out->header.n_descsz = out->offset - out->content_start;
  pad(out);
  uint64_t end = out->offset;
  out->offset = out->note_start;
  put(out, &out->header, sizeof out->header);
  out->offset = end;
}

static void put_thread(struct output *out, const struct thread *thread) {
  struct thread_status status;
  memset(&status, 0, sizeof status);
  status.id = thread->id;
  status.registers[REGISTER_SP] = thread->stack_pointer;
  status.registers[REGISTER_PC] = thread->program_counter;
  begin_note(out, "CORE", NT_PRSTATUS);
  put(out, &status, sizeof status);
  end_note(out);
}

static void put_files(struct output *out, const struct mapping *mappings, size_t count,
                      size_t page_size) {
  unsigned long heading[] = {0, page_size};
  for (size_t i = 0; i < count; i++) {
    heading[0] += mappings[i].has_file;
  }
  begin_note(out, "CORE", NT_FILE);
  put(out, heading, sizeof heading);
  for (const struct mapping *next = mappings; next < mappings + count; next++) {
    if (next->has_file) {
      unsigned long entry[] = {next->start, next->end, next->file_offset / page_size};
      put(out, entry, sizeof entry);
    }
  }
  for (const struct mapping *next = mappings; next < mappings + count; next++) {
    if (next->has_file) {
      put(out, next->name, strlen(next->name) + 1);
    }
  }
  end_note(out);
}

static void put_caveats(struct output *out, const struct plan *plan) {
  static const char *const REASONS[] = {
      [NO_LOCK] = "the collector offered no lock",
      [LOCK_TIMED_OUT] = "the collector's lock stayed taken",
      [SWEEP_POSSIBLE] = "a thread kept running, and this collector sweeps outside its lock",
  };
  begin_note(out, "IL2HEAP", NT_IL2HEAP);
  put_text(out, "version=1\n");
  if (plan->stillness != SETTLED) {
    put_text(out, "unsettled=1\ncaveat=A thread may have been inside the allocator at the fork: ");
    put_text(out, REASONS[plan->stillness]);
    put_text(out, ".\n");
  }
  /* IL2CPP stops its threads with a signal, which saves their registers on their stacks. */
  if (plan->stillness != SETTLED || plan->collector.lock_data.start) {
    put_text(out, "caveat=A forked core lacks the threads' registers, so an object that only a "
                  "register held counts as garbage.\n");
  }
  if (plan->has_unforked_memory) {
    put_text(out, "caveat=The core lacks memory that the process keeps from its forks "
                  "(MADV_DONTFORK or MADV_WIPEONFORK).\n");
  }
  end_note(out);
}

uint64_t notes_write(const struct plan *plan, const struct mapping *mappings, size_t count,
                     uint64_t offset, int *error) {
  struct output out = {.fd = plan->fd, .offset = offset};
  for (size_t i = 0; i < plan->threads.count; i++) {
    put_thread(&out, &plan->threads.asleep[i]);
  }
  put_files(&out, mappings, count, plan->page_size);
  put_caveats(&out, plan);
  *error = out.error;
  return out.offset;
}
