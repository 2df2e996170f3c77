#include <forkbox/syscalls.h>
#include <setjmp.h>

// The kernel knows whether the mask was saved, so one function serves all three.
void longjmp(jmp_buf buffer, int value) {
  __sys_longjmp(buffer, value);
  __builtin_trap();
}

void _longjmp(jmp_buf, int) __attribute__((alias("longjmp")));
void siglongjmp(sigjmp_buf, int) __attribute__((alias("longjmp")));
