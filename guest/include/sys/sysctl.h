// FreeBSD's sysctl, for the few variables that forkbox has.
#pragma once

#include <forkbox/linkage.h>
#include <stddef.h>

#define CTL_KERN 1
#define KERN_MAXPROC 6
#define KERN_MAXPROCPERUID 28

__BEGIN_DECLS

int sysctl(const int *, unsigned, void *, size_t *, const void *, size_t);
int sysctlbyname(const char *, void *, size_t *, const void *, size_t);
int sysctlnametomib(const char *, int *, size_t *);

__END_DECLS
