// Replaces wasi-libc's structure, which has no path.
#pragma once

#include <__typedef_sa_family_t.h>

struct sockaddr_un {
  sa_family_t sun_family;
  char sun_path[108];
};
