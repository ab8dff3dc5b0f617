/* What a core file says differently on each processor. SP and PC index the general registers. */
#pragma once

#include <elf.h>

#if defined(__x86_64__)
enum { MACHINE = EM_X86_64, REGISTER_COUNT = 27, REGISTER_SP = 19, REGISTER_PC = 16 };
#elif defined(__aarch64__)
enum { MACHINE = EM_AARCH64, REGISTER_COUNT = 34, REGISTER_SP = 31, REGISTER_PC = 32 };
#elif defined(__i386__)
enum { MACHINE = EM_386, REGISTER_COUNT = 17, REGISTER_SP = 15, REGISTER_PC = 12 };
#elif defined(__arm__)
enum { MACHINE = EM_ARM, REGISTER_COUNT = 18, REGISTER_SP = 13, REGISTER_PC = 15 };
#else
enum { MACHINE = EM_NONE, REGISTER_COUNT = 2, REGISTER_SP = 0, REGISTER_PC = 1 };
#endif
