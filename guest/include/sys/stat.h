#pragma once

#include_next <sys/stat.h>

#include <forkbox/linkage.h>

__BEGIN_DECLS

mode_t umask(mode_t);
int mkfifo(const char *, mode_t);
int mkfifoat(int, const char *, mode_t);
int mknod(const char *, mode_t, dev_t);
int mknodat(int, const char *, mode_t, dev_t);

#if defined(_GNU_SOURCE) || defined(_BSD_SOURCE)
#define ACCESSPERMS 0777
#define ALLPERMS 07777
#define DEFFILEMODE 0666
#endif

__END_DECLS
