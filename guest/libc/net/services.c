// Built-in tables of the best known entries of /etc/services and /etc/protocols.
#include "names.h"
#include <string.h>
#include <strings.h>

#define COUNT(array) (sizeof(array) / sizeof(*(array)))

enum { TCP = SOCK_STREAM, UDP = SOCK_DGRAM, BOTH = TCP | UDP };

static const struct {
  char name[9];
  unsigned char types;
  unsigned short port;
} services[] = {
    {"echo", BOTH, 7},    {"discard", BOTH, 9},    {"daytime", BOTH, 13}, {"chargen", BOTH, 19},
    {"ftp", TCP, 21},     {"ssh", TCP, 22},        {"telnet", TCP, 23},   {"smtp", TCP, 25},
    {"time", BOTH, 37},   {"domain", BOTH, 53},    {"tftp", UDP, 69},     {"finger", TCP, 79},
    {"http", TCP, 80},    {"www", TCP, 80},        {"pop3", TCP, 110},    {"ntp", UDP, 123},
    {"https", BOTH, 443}, {"http-alt", TCP, 8080},
};

static char *no_aliases[] = {NULL};

int __service_port(const char *name, int type) {
  for (size_t i = 0; i < COUNT(services); i++)
    if (services[i].types & type && !strcmp(services[i].name, name))
      return services[i].port;
  return 0;
}

const char *__service_name(int port, int type) {
  for (size_t i = 0; i < COUNT(services); i++)
    if (services[i].types & type && services[i].port == port)
      return services[i].name;
  return NULL;
}

static int types_named(const char *protocol) {
  return !protocol ? BOTH : !strcmp(protocol, "tcp") ? TCP : !strcmp(protocol, "udp") ? UDP : 0;
}

struct servent *getservbyport(int port, const char *protocol) {
  static struct servent entry;
  int types = types_named(protocol);
  const char *name = __service_name(ntohs(port), types);
  if (!name)
    return NULL;
  int is_tcp = __service_port(name, types & TCP);
  entry = (struct servent){(char *)name, no_aliases, port, is_tcp ? "tcp" : "udp"};
  return &entry;
}

struct servent *getservbyname(const char *name, const char *protocol) {
  return getservbyport(htons(__service_port(name, types_named(protocol))), protocol);
}

static struct protoent protocols[] = {
    {"ip", no_aliases, IPPROTO_IP},     {"icmp", no_aliases, IPPROTO_ICMP},
    {"tcp", no_aliases, IPPROTO_TCP},   {"udp", no_aliases, IPPROTO_UDP},
    {"ipv6", no_aliases, IPPROTO_IPV6},
};

struct protoent *getprotobyname(const char *name) {
  for (size_t i = 0; i < COUNT(protocols); i++)
    if (!strcasecmp(protocols[i].p_name, name))
      return &protocols[i];
  return NULL;
}

struct protoent *getprotobynumber(int number) {
  for (size_t i = 0; i < COUNT(protocols); i++)
    if (protocols[i].p_proto == number)
      return &protocols[i];
  return NULL;
}
