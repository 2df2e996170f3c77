// Translates our AF_ numbers for wasi-libc's inet_pton and inet_ntop. <arpa/inet.h> is not
// included, because it redirects those two names to the wrappers in this file.
#include <forkbox/abi/wasi_family.h>
#include <sys/socket.h>

int inet_pton(int, const char *, void *);
const char *inet_ntop(int, const void *, char *, socklen_t);

static int wasi_family(int family) {
  return family == AF_INET ? WASI_AF_INET : family == AF_INET6 ? WASI_AF_INET6 : WASI_AF_UNSPEC;
}

int __forkbox_inet_pton(int family, const char *text, void *address) {
  return inet_pton(wasi_family(family), text, address);
}

const char *__forkbox_inet_ntop(int family, const void *address, char *text, socklen_t size) {
  return inet_ntop(wasi_family(family), address, text, size);
}
