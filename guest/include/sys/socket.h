// Replaces wasi-libc's header. The constants are those of x86-64 Linux.
#pragma once

#include <__struct_iovec.h>
#include <__struct_msghdr.h>
#include <__typedef_sa_family_t.h>
#include <__typedef_socklen_t.h>
#include <forkbox/linkage.h>
#include <sys/types.h>

#include <forkbox/abi/address_family.h>
#define AF_LOCAL AF_UNIX
#define PF_UNSPEC AF_UNSPEC
#define PF_UNIX AF_UNIX
#define PF_LOCAL AF_UNIX
#define PF_INET AF_INET
#define PF_INET6 AF_INET6

#include <forkbox/abi/socket_flag.h>
#include <forkbox/abi/socket_type.h>

#include <forkbox/abi/backlog.h>

#include <forkbox/abi/shutdown.h>

#include <forkbox/abi/option_level.h>

#include <forkbox/abi/socket_option.h>

#include <forkbox/abi/message_flag.h>

#include <forkbox/abi/control_type.h>

struct sockaddr {
  sa_family_t sa_family;
  char sa_data[14];
};

#include <forkbox/abi/any_address.h>

#include <forkbox/abi/linger.h>

#ifdef _GNU_SOURCE
#include <forkbox/abi/peer_credentials.h>
#endif

#include <forkbox/abi/control_header.h>

#define CMSG_ALIGN(length) (((length) + sizeof(int) - 1) & ~(sizeof(int) - 1))
#define CMSG_LEN(length) (sizeof(struct cmsghdr) + (length))
#define CMSG_SPACE(length) CMSG_LEN(CMSG_ALIGN(length))
#define CMSG_DATA(header) ((unsigned char *)((struct cmsghdr *)(header) + 1))
#define CMSG_FIRSTHDR(message) __control_after(message, 0)
#define CMSG_NXTHDR(message, header) __control_after(message, header)

__BEGIN_DECLS

struct cmsghdr *__control_after(const struct msghdr *, const struct cmsghdr *);

int socket(int, int, int);
int socketpair(int, int, int, int[2]);
int bind(int, const struct sockaddr *, socklen_t);
int connect(int, const struct sockaddr *, socklen_t);
int listen(int, int);
int accept(int, struct sockaddr *__restrict, socklen_t *__restrict);
int accept4(int, struct sockaddr *__restrict, socklen_t *__restrict, int);
int shutdown(int, int);
int getsockname(int, struct sockaddr *__restrict, socklen_t *__restrict);
int getpeername(int, struct sockaddr *__restrict, socklen_t *__restrict);
int getsockopt(int, int, int, void *__restrict, socklen_t *__restrict);
int setsockopt(int, int, int, const void *, socklen_t);

ssize_t send(int, const void *, size_t, int);
ssize_t sendto(int, const void *, size_t, int, const struct sockaddr *, socklen_t);
ssize_t sendmsg(int, const struct msghdr *, int);
ssize_t recv(int, void *, size_t, int);
ssize_t recvfrom(int, void *__restrict, size_t, int, struct sockaddr *__restrict,
                 socklen_t *__restrict);
ssize_t recvmsg(int, struct msghdr *, int);

__END_DECLS
