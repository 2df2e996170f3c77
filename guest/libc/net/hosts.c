#include "names.h"
#include <arpa/inet.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

int __is_own_name(const char *name) {
  char own[HOST_NAME_MAX + 1];
  return !strcasecmp(name, LOCALHOST) || (!gethostname(own, sizeof own) && !strcasecmp(name, own));
}

int *__h_errno_location(void) {
  static int error;
  return &error;
}

static struct hostent *entry_for(const char *name, struct in_addr address) {
  static char kept_name[HOST_NAME_MAX + 1];
  static struct in_addr kept_address;
  static char *addresses[] = {(char *)&kept_address, NULL};
  static struct hostent entry = {kept_name, addresses + 1, AF_INET, sizeof address, addresses};
  // `name` may point into kept_name, from an earlier result, so the copy must allow overlap.
  size_t length = strnlen(name, HOST_NAME_MAX);
  memmove(kept_name, name, length);
  kept_name[length] = 0;
  kept_address = address;
  return &entry;
}

static struct hostent *not_found(void) {
  h_errno = HOST_NOT_FOUND;
  return NULL;
}

struct hostent *gethostbyname(const char *name) {
  struct in_addr address = {htonl(INADDR_LOOPBACK)};
  return __is_own_name(name) || inet_aton(name, &address) ? entry_for(name, address) : not_found();
}

struct hostent *gethostbyaddr(const void *address, socklen_t length, int family) {
  struct in_addr loopback = {htonl(INADDR_LOOPBACK)};
  if (family != AF_INET || length != sizeof loopback || memcmp(address, &loopback, length))
    return not_found();
  return entry_for(LOCALHOST, loopback);
}

const char *hstrerror(int error) {
  switch (error) {
  case 0:
    return "No error";
  case HOST_NOT_FOUND:
    return "Unknown host";
  case TRY_AGAIN:
    return "The lookup failed for now";
  case NO_DATA:
    return "The host has no address";
  default:
    return "The lookup failed";
  }
}

void herror(const char *prefix) {
  int has_prefix = prefix && *prefix;
  fprintf(stderr, "%s%s%s\n", has_prefix ? prefix : "", has_prefix ? ": " : "", hstrerror(h_errno));
}
