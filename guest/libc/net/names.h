// The lookups behind <netdb.h>. They keep no state, and their ports are in the host's byte order.
#pragma once

#include <netdb.h>

#define LOCALHOST "localhost"

// Whether this is "localhost" or the machine's host name.
int __is_own_name(const char *name);

// `type` is SOCK_STREAM or SOCK_DGRAM. These give 0 and null for a service that is not known.
int __service_port(const char *name, int type);
const char *__service_name(int port, int type);
