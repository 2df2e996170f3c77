#pragma once

#include_next <stdlib.h>

#include <forkbox/linkage.h>

__BEGIN_DECLS

#if defined(_POSIX_SOURCE) || defined(_POSIX_C_SOURCE) || defined(_XOPEN_SOURCE) ||                \
    defined(_GNU_SOURCE) || defined(_BSD_SOURCE)
char *mktemp(char *);
char *mkdtemp(char *);
int mkstemp(char *);
int mkstemps(char *, int);
int mkostemp(char *, int);
int mkostemps(char *, int, int);

int posix_openpt(int);
int grantpt(int);
int unlockpt(int);
char *ptsname(int);
int ptsname_r(int, char *, size_t);
#endif

#if defined(_GNU_SOURCE) || defined(_BSD_SOURCE)
const char *getprogname(void);
void setprogname(const char *);
#endif

__END_DECLS

// Programs written for glibc expect <stdlib.h> to include <sys/types.h>.
#if defined(_GNU_SOURCE) || defined(_BSD_SOURCE)
#include <sys/types.h>
#endif
