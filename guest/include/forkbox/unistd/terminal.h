// The part of <unistd.h> about terminals.
#pragma once

char *ttyname(int);
int ttyname_r(int, char *, size_t);
pid_t tcgetpgrp(int);
int tcsetpgrp(int, pid_t);

#if defined(_GNU_SOURCE) || defined(_BSD_SOURCE)
char *getpass(const char *);
#endif
