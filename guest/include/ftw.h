#pragma once

#include_next <ftw.h>

#include <forkbox/linkage.h>

__BEGIN_DECLS

int ftw(const char *, int (*)(const char *, const struct stat *, int), int);

__END_DECLS
