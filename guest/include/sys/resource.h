// Replaces wasi-libc's header, which has no limits.
#pragma once

#include <forkbox/linkage.h>
#include <sys/time.h>

#define __NEED_id_t
#include <bits/alltypes.h>

typedef unsigned long long rlim_t;

#include <forkbox/abi/rlimit.h>

#include <forkbox/abi/no_limit.h>
#define RLIM_SAVED_CUR RLIM_INFINITY
#define RLIM_SAVED_MAX RLIM_INFINITY

#include <forkbox/abi/resource_limit.h>
#define RLIM_NLIMITS RLIMIT_NLIMITS

#include <forkbox/abi/rusage.h>

#include <forkbox/abi/usage_of.h>

#include <forkbox/abi/niceness_range.h>
#include <forkbox/abi/priority_of.h>

__BEGIN_DECLS

int getrlimit(int, struct rlimit *);
int setrlimit(int, const struct rlimit *);
int getrusage(int, struct rusage *);
int getpriority(int, id_t);
int setpriority(int, id_t, int);

__END_DECLS
