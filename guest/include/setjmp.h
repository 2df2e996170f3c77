// Replaces wasi-libc's header, which needs wasm exceptions. The kernel keeps the saved frames, and
// a jmp_buf holds only their number.
#pragma once

#include <features.h>
#include <forkbox/linkage.h>

typedef struct __jmp_buf_tag {
  unsigned __point;
} jmp_buf[1], sigjmp_buf[1];

__BEGIN_DECLS

// setjmp and its variants are imported directly as system calls. The kernel saves the frame of the
// call's caller, and a wrapper's frame would be gone by the time of the longjmp.
#define __RETURNS_TWICE(name)                                                                      \
  __attribute__((import_module("forkbox"), import_name(name), returns_twice))
__RETURNS_TWICE("setjmp") int setjmp(jmp_buf);
__RETURNS_TWICE("setjmp") int _setjmp(jmp_buf);
__RETURNS_TWICE("sigsetjmp") int sigsetjmp(sigjmp_buf, int);
#undef __RETURNS_TWICE
#define setjmp setjmp

_Noreturn void longjmp(jmp_buf, int);
_Noreturn void _longjmp(jmp_buf, int);
_Noreturn void siglongjmp(sigjmp_buf, int);

__END_DECLS
