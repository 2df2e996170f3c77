// Replaces wasi-libc's header, which refuses to compile.
#pragma once

#include <__struct_tms.h>
#include <forkbox/linkage.h>

__BEGIN_DECLS

clock_t times(struct tms *);

__END_DECLS
