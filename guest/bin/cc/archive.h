// Archives in the format of System V and GNU. They get no index of symbols: wasm-ld reads the
// symbols of the members themselves.
#pragma once

#include "cc.h"

struct member {
  struct member *next;
  const char *name;
  struct bytes contents;
  bool is_replaced;
};

// The members point into `file`. Dies if it is no archive, or is damaged.
struct member *parse_archive(const char *path, struct bytes file);
struct bytes format_archive(const struct member *members);
struct member *new_member(const char *name, struct bytes contents);
