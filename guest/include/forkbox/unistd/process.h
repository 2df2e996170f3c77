// The part of <unistd.h> about processes.
#pragma once

pid_t fork(void);
pid_t _Fork(void);
pid_t vfork(void) __attribute__((returns_twice));
int daemon(int, int);

#if defined(_GNU_SOURCE) || defined(_BSD_SOURCE)
// FreeBSD's rfork. RFMEM and RFSIGSHARE are refused.
#include <forkbox/abi/rfork_flag.h>
#include <forkbox/abi/rfork_macros.h>
pid_t rfork(int);
#endif

int execve(const char *, char *const[], char *const[]);
int execv(const char *, char *const[]);
int execvp(const char *, char *const[]);
int execvpe(const char *, char *const[], char *const[]);
int execl(const char *, const char *, ...);
int execle(const char *, const char *, ...);
int execlp(const char *, const char *, ...);
int fexecve(int, char *const[], char *const[]);

pid_t gettid(void);
pid_t getppid(void);
pid_t getpgrp(void);
pid_t getpgid(pid_t);
pid_t getsid(pid_t);
int setpgid(pid_t, pid_t);
int setpgrp(void);
pid_t setsid(void);

uid_t getuid(void);
uid_t geteuid(void);
gid_t getgid(void);
gid_t getegid(void);
int getresuid(uid_t *, uid_t *, uid_t *);
int getresgid(gid_t *, gid_t *, gid_t *);
int getgroups(int, gid_t[]);
int setuid(uid_t);
int seteuid(uid_t);
int setreuid(uid_t, uid_t);
int setresuid(uid_t, uid_t, uid_t);
int setgid(gid_t);
int setegid(gid_t);
int setregid(gid_t, gid_t);
int setresgid(gid_t, gid_t, gid_t);
int setgroups(size_t, const gid_t *);

unsigned alarm(unsigned);
int pause(void);
int nice(int);
int getdtablesize(void);
