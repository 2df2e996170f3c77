#pragma once

#include <sys/ipc.h>

#include <forkbox/abi/set_status.h>

#include <forkbox/abi/semaphore_operation.h>

// As on Linux, the program defines `union semun`.
#define _SEM_SEMUN_UNDEFINED 1

#include <forkbox/abi/semaphore_flag.h>

#include <forkbox/abi/semaphore_command.h>

struct timespec;

__BEGIN_DECLS

int semget(key_t, int, int);
int semop(int, struct sembuf *, size_t);
int semtimedop(int, struct sembuf *, size_t, const struct timespec *);
int semctl(int, int, int, ...);
int __semctl(int, int, int, unsigned long);

__END_DECLS

// Programs pass semctl a union, or just the int or the pointer. Most ABIs pass all three alike, but
// wasm passes a union by its address. This macro therefore passes only the argument's first word.
#define semctl(id, index, ...) __SEMCTL(id, index, __VA_ARGS__, 0, 0)
#define __SEMCTL(id, index, command, argument, ...)                                                \
  __semctl(id, index, command, __extension__({                                                     \
             __auto_type __given = (argument);                                                     \
             unsigned long __word = 0;                                                             \
             __builtin_memcpy(&__word, &__given,                                                   \
                              sizeof __given < sizeof __word ? sizeof __given : sizeof __word);    \
             __word;                                                                               \
           }))
