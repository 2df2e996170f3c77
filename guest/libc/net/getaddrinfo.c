#include "names.h"
#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

#define KNOWN_FLAGS                                                                                \
  (AI_PASSIVE | AI_CANONNAME | AI_NUMERICHOST | AI_V4MAPPED | AI_ALL | AI_ADDRCONFIG |             \
   AI_NUMERICSERV)

typedef union {
  struct sockaddr any;
  struct sockaddr_in v4;
  struct sockaddr_in6 v6;
} Address;

// Each entry is a single allocation, so that a caller may free any tail of the list.
typedef struct {
  struct addrinfo info;
  Address address;
  char name[];
} Entry;

static const struct {
  int type, protocol;
} kinds[] = {{SOCK_STREAM, IPPROTO_TCP}, {SOCK_DGRAM, IPPROTO_UDP}};

// Resolves a host name. Returns 0 or an EAI_ code. The machine has no IPv6, so only a numeric name
// gives an IPv6 address.
static int find_host(const char *name, const struct addrinfo *hints, Address *address) {
  memset(address, 0, sizeof *address);
  address->any.sa_family = AF_INET;
  if (!name || (!(hints->ai_flags & AI_NUMERICHOST) && __is_own_name(name)))
    address->v4.sin_addr.s_addr =
        htonl(!name && hints->ai_flags & AI_PASSIVE ? INADDR_ANY : INADDR_LOOPBACK);
  else if (inet_pton(AF_INET6, name, &address->v6.sin6_addr) == 1)
    address->v6 =
        (struct sockaddr_in6){.sin6_family = AF_INET6, .sin6_addr = address->v6.sin6_addr};
  else if (!inet_aton(name, &address->v4.sin_addr))
    return EAI_NONAME;
  return !hints->ai_family || hints->ai_family == address->any.sa_family ? 0 : EAI_ADDRFAMILY;
}

// Returns the service's port number, or a negative EAI_ code.
static int find_port(const char *service, int flags, int type) {
  if (!service)
    return 0;
  if (!service[strspn(service, "0123456789")]) {
    unsigned long port = strtoul(service, NULL, 10);
    return port <= UINT16_MAX ? (int)port : EAI_SERVICE;
  }
  if (flags & AI_NUMERICSERV)
    return EAI_NONAME;
  int port = __service_port(service, type);
  return port ? port : EAI_SERVICE;
}

static struct addrinfo *new_entry(const Address *address, int port, const char *name) {
  Entry *entry = calloc(1, sizeof *entry + (name ? strlen(name) + 1 : 0));
  if (!entry)
    return NULL;
  entry->address = *address;
  // Both families keep the port in the same place.
  entry->address.v4.sin_port = htons(port);
  entry->info.ai_family = address->any.sa_family;
  entry->info.ai_addr = &entry->address.any;
  entry->info.ai_addrlen =
      address->any.sa_family == AF_INET ? sizeof address->v4 : sizeof address->v6;
  entry->info.ai_canonname = name ? strcpy(entry->name, name) : NULL;
  return &entry->info;
}

int getaddrinfo(const char *host, const char *service, const struct addrinfo *hints,
                struct addrinfo **result) {
  const struct addrinfo no_hints = {0};
  if (!hints)
    hints = &no_hints;
  int flags = hints->ai_flags, family = hints->ai_family;
  if (!host && !service)
    return EAI_NONAME;
  if (flags & ~KNOWN_FLAGS || (flags & AI_CANONNAME && !host))
    return EAI_BADFLAGS;
  if (family != AF_UNSPEC && family != AF_INET && family != AF_INET6)
    return EAI_FAMILY;
  Address address;
  int error = find_host(host, hints, &address);
  if (error)
    return error;

  struct addrinfo *first = NULL, **end = &first;
  error = EAI_SOCKTYPE;
  for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
    int type = kinds[i].type, protocol = kinds[i].protocol;
    if ((hints->ai_socktype && hints->ai_socktype != type) ||
        (hints->ai_protocol && hints->ai_protocol != protocol))
      continue;
    int port = find_port(service, flags, type);
    if (port < 0) {
      error = port;
      continue;
    }
    struct addrinfo *entry =
        new_entry(&address, port, flags & AI_CANONNAME && !first ? host : NULL);
    if (!entry) {
      freeaddrinfo(first);
      return EAI_MEMORY;
    }
    entry->ai_flags = flags;
    entry->ai_socktype = type;
    entry->ai_protocol = protocol;
    *end = entry;
    end = &entry->ai_next;
  }
  if (!first)
    return error;
  *result = first;
  return 0;
}

void freeaddrinfo(struct addrinfo *entry) {
  while (entry) {
    struct addrinfo *next = entry->ai_next;
    free(entry);
    entry = next;
  }
}
