#include <forkbox/syscalls.h>
#include <setjmp.h>

// The kernel knows whether the signal mask was saved, so longjmp, _longjmp and siglongjmp are one
// function.
void longjmp(jmp_buf buffer, int value) {
  __sys_longjmp(buffer, value);
  __builtin_trap();
}

void _longjmp(jmp_buf, int) __attribute__((alias("longjmp")));
void siglongjmp(sigjmp_buf, int) __attribute__((alias("longjmp")));
