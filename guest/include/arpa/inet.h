#pragma once

#include_next <arpa/inet.h>

#include <forkbox/linkage.h>

__BEGIN_DECLS

// wasi-libc's functions of these names expect its own AF_ numbers, so calls go through ours.
int inet_pton(int, const char *__restrict, void *__restrict) __asm__("__forkbox_inet_pton");
const char *inet_ntop(int, const void *__restrict, char *__restrict,
                      socklen_t) __asm__("__forkbox_inet_ntop");

__END_DECLS
