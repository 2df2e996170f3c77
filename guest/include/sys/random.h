#pragma once

#include_next <sys/random.h>

#include <forkbox/linkage.h>
#include <sys/types.h>

#define GRND_NONBLOCK 1
#define GRND_RANDOM 2
#define GRND_INSECURE 4

__BEGIN_DECLS

ssize_t getrandom(void *, size_t, unsigned);

__END_DECLS
