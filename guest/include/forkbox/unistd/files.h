// The part of <unistd.h> about files.
#pragma once

int pipe(int[2]);
int pipe2(int[2], int);
int dup(int);
int dup2(int, int);
int dup3(int, int, int);

int chown(const char *, uid_t, gid_t);
int lchown(const char *, uid_t, gid_t);
int fchown(int, uid_t, gid_t);
int fchownat(int, const char *, uid_t, gid_t, int);
int fchdir(int);

#if defined(_XOPEN_SOURCE) || defined(_GNU_SOURCE) || defined(_BSD_SOURCE)
int lockf(int, int, off_t);
void sync(void);
#endif

#if defined(_GNU_SOURCE) || defined(_BSD_SOURCE)
int brk(void *);
#endif

#ifdef _GNU_SOURCE
char *get_current_dir_name(void);
int eaccess(const char *, int);
int euidaccess(const char *, int);
#endif
