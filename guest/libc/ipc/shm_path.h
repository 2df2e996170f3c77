// Shared memory objects and named semaphores are files in /dev/shm.
#pragma once

#include <limits.h>

#define SHM_DIRECTORY "/dev/shm/"

enum { SHM_PATH_MAX = sizeof SHM_DIRECTORY + NAME_MAX };

// Returns 0, or -1 with errno set.
int __shm_path(char path[SHM_PATH_MAX], const char *prefix, const char *name);
// Like unlink, with the errors that POSIX gives these objects.
int __shm_remove(const char *prefix, const char *name);
