// Replaces wasi-libc's struct dirent, in which d_name has no size. Precompiled code depends on the
// layout of the first three members.
#pragma once

#include <__typedef_ino_t.h>
#include <__typedef_off_t.h>

#define _DIRENT_HAVE_D_TYPE
#define _DIRENT_HAVE_D_RECLEN
#define _DIRENT_HAVE_D_OFF

struct dirent {
  ino_t d_ino;
  unsigned char d_type;
  char d_name[256];
  unsigned short d_reclen;
  off_t d_off;
};
