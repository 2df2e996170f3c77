#include "names.h"
#include <arpa/inet.h>
#include <stdio.h>

#define KNOWN_FLAGS (NI_NUMERICHOST | NI_NUMERICSERV | NI_NOFQDN | NI_NAMEREQD | NI_DGRAM)

static int copy_name(char *to, socklen_t size, const char *name) {
  return (socklen_t)snprintf(to, size, "%s", name) < size ? 0 : EAI_OVERFLOW;
}

static int name_host(const struct sockaddr *address, char *to, socklen_t size, int flags) {
  const struct in_addr *v4 = &((const struct sockaddr_in *)address)->sin_addr;
  const void *v6 = &((const struct sockaddr_in6 *)address)->sin6_addr;
  int is_v4 = address->sa_family == AF_INET;
  if (is_v4 && v4->s_addr == htonl(INADDR_LOOPBACK) && !(flags & NI_NUMERICHOST))
    return copy_name(to, size, LOCALHOST);
  if (flags & NI_NAMEREQD)
    return EAI_NONAME;
  return inet_ntop(address->sa_family, is_v4 ? v4 : v6, to, size) ? 0 : EAI_OVERFLOW;
}

static int name_service(int port, char *to, socklen_t size, int flags) {
  const char *name = __service_name(port, flags & NI_DGRAM ? SOCK_DGRAM : SOCK_STREAM);
  char digits[sizeof "65535"];
  snprintf(digits, sizeof digits, "%d", port);
  return copy_name(to, size, name && !(flags & NI_NUMERICSERV) ? name : digits);
}

int getnameinfo(const struct sockaddr *address, socklen_t length, char *host, socklen_t host_size,
                char *service, socklen_t service_size, int flags) {
  if (flags & ~KNOWN_FLAGS)
    return EAI_BADFLAGS;
  int is_v4 = length >= sizeof(struct sockaddr_in) && address->sa_family == AF_INET;
  int is_v6 = length >= sizeof(struct sockaddr_in6) && address->sa_family == AF_INET6;
  if (!is_v4 && !is_v6)
    return EAI_FAMILY;
  int error = host && host_size ? name_host(address, host, host_size, flags) : 0;
  if (error || !service || !service_size)
    return error;
  // Both families keep the port in the same place.
  int port = ntohs(((const struct sockaddr_in *)address)->sin_port);
  return name_service(port, service, service_size, flags);
}
