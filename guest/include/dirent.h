#pragma once

#include_next <dirent.h>

#include <forkbox/linkage.h>

__BEGIN_DECLS

int readdir_r(DIR *__restrict, struct dirent *__restrict, struct dirent **__restrict);

__END_DECLS
