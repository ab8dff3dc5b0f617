#include "core.h"

#include <errno.h>
#include <link.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "machine.h"
#include "notes.h"
#include "selection.h"

/* With the notes' segment, this is the most that the ELF header can count. */
enum { MAX_MAPPINGS = 0xfffd, NAME_BYTES = 8 << 20 };

struct workspace {
  struct copier copier;
  bool full;
  size_t count, name_bytes;
  struct mapping mappings[MAX_MAPPINGS];
  ElfW(Phdr) segments[MAX_MAPPINGS + 1];
  char names[NAME_BYTES];
};

static void list_mapping(const struct mapping *mapping, void *context) {
  struct workspace *work = context;
  size_t name_size = strlen(mapping->name) + 1;
  if (mapping->start == (uintptr_t)work || (!mapping->readable && !mapping->has_file)) {
    return;
  }
  if (work->count == MAX_MAPPINGS || name_size > NAME_BYTES - work->name_bytes) {
    work->full = true;
    return;
  }
  struct mapping *copy = &work->mappings[work->count++];
  *copy = *mapping;
  copy->name = memcpy(work->names + work->name_bytes, mapping->name, name_size);
  work->name_bytes += name_size;
}

static int write_segment(const struct plan *plan, struct copier *copier,
                         const struct mapping *mapping, uint64_t offset, ElfW(Phdr) *segment) {
  size_t length = selected_bytes(mapping, plan, copier);
  bool all_zeros = !mapping->has_file && !mapping->has_private_pages;
  int error = all_zeros ? 0 : copier_copy(copier, mapping->start, &length, plan->fd, offset);
  *segment = (ElfW(Phdr)){
      .p_type = PT_LOAD,
      .p_flags = (mapping->readable ? PF_R : 0) | (mapping->writable ? PF_W : 0) |
                 (mapping->executable ? PF_X : 0),
      .p_offset = offset,
      .p_vaddr = mapping->start,
      .p_filesz = length,
      .p_memsz = mapping->end - mapping->start,
      .p_align = plan->page_size,
  };
  return !error && segment->p_offset != offset ? EOVERFLOW : error;
}

static int write_headers(int fd, const ElfW(Phdr) *segments, size_t count) {
  ElfW(Ehdr) header = {
      .e_ident = {ELFMAG0, ELFMAG1, ELFMAG2, ELFMAG3, sizeof(void *) == 8 ? ELFCLASS64 : ELFCLASS32,
                  ELFDATA2LSB, EV_CURRENT},
      .e_type = ET_CORE,
      .e_machine = MACHINE,
      .e_version = EV_CURRENT,
      .e_phoff = sizeof header,
      .e_ehsize = sizeof header,
      .e_phentsize = sizeof *segments,
      .e_phnum = count,
  };
  int error = write_fully(fd, segments, count * sizeof *segments, sizeof header);
  return error ? error : write_fully(fd, &header, sizeof header, 0);
}

static int write_file(const struct plan *plan, struct workspace *work) {
  int error;
  uint64_t notes = sizeof(ElfW(Ehdr)) + (work->count + 1) * sizeof(ElfW(Phdr));
  uint64_t end = notes_write(plan, work->mappings, work->count, notes, &error);
  work->segments[0] =
      (ElfW(Phdr)){.p_type = PT_NOTE, .p_offset = notes, .p_filesz = end - notes, .p_align = 4};
  end += -end & (plan->page_size - 1);
  for (size_t i = 0; i < work->count && !error; i++) {
    error = write_segment(plan, &work->copier, &work->mappings[i], end, &work->segments[i + 1]);
    end += work->segments[i + 1].p_filesz;
  }
  if (!error && ftruncate(plan->fd, end) != 0) {
    error = errno;
  }
  return error ? error : write_headers(plan->fd, work->segments, work->count + 1);
}

int core_write(const struct plan *plan) {
  /* Shared, so that it does not merge with a neighbour and can be left out. */
  struct workspace *work =
      mmap(NULL, sizeof *work, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (work == MAP_FAILED) {
    return errno;
  }
  int error = copier_open(&work->copier, plan->page_size);
  if (!error) {
    error = for_each_mapping(list_mapping, work);
  }
  return error ? error : work->full ? EOVERFLOW : write_file(plan, work);
}
