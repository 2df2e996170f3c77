#pragma once

#include <forkbox/linkage.h>
#include <signal.h>
#include <sys/resource.h>

#include <forkbox/abi/wait_option.h>
#define WSTOPPED WUNTRACED

#define WAIT_ANY (-1)
#define WAIT_MYPGRP 0

#include <forkbox/abi/id_type.h>

#include <forkbox/abi/wait_macros.h>

__BEGIN_DECLS

pid_t wait(int *);
pid_t waitpid(pid_t, int *, int);
int waitid(idtype_t, id_t, siginfo_t *, int);
pid_t wait3(int *, int, struct rusage *);
pid_t wait4(pid_t, int *, int, struct rusage *);

__END_DECLS
