#pragma once

// wasi-libc marks tmpnam and tmpfile as deprecated, so its declarations are renamed out of the way.
#define tmpnam __wasilibc_tmpnam
#define tmpfile __wasilibc_tmpfile
#include_next <stdio.h>
#undef tmpnam
#undef tmpfile

#include <forkbox/linkage.h>

#define L_tmpnam 20
#define TMP_MAX 238328

__BEGIN_DECLS

char *tmpnam(char *);
FILE *tmpfile(void);

void flockfile(FILE *);
int ftrylockfile(FILE *);
void funlockfile(FILE *);

#if defined(_POSIX_SOURCE) || defined(_POSIX_C_SOURCE) || defined(_XOPEN_SOURCE) ||                \
    defined(_GNU_SOURCE) || defined(_BSD_SOURCE)
FILE *popen(const char *, const char *);
int pclose(FILE *);
#endif

#if defined(_XOPEN_SOURCE) || defined(_GNU_SOURCE) || defined(_BSD_SOURCE)
#define P_tmpdir "/tmp"
char *tempnam(const char *, const char *);
#endif

__END_DECLS
