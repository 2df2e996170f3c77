// Replaces wasi-libc's header, which declares an emulation that stays inside one process.
#pragma once

#include <features.h>
#include <forkbox/linkage.h>

#define __NEED_size_t
#define __NEED_pid_t
#define __NEED_uid_t
#define __NEED_clock_t
#define __NEED_sigset_t
#define __NEED_pthread_t
#define __NEED_pthread_attr_t
#define __NEED_struct_timespec
#include <bits/alltypes.h>

// The signal numbers, which are Linux's.
#define _WASI_EMULATED_SIGNAL 1
#include <bits/signal.h>
#undef _WASI_EMULATED_SIGNAL

#define NSIG _NSIG
#define SIGCLD SIGCHLD
#include <forkbox/abi/realtime_signals.h>

typedef int sig_atomic_t;
typedef void (*__sighandler_t)(int);
#ifdef _GNU_SOURCE
typedef __sighandler_t sighandler_t;
#endif
#if defined(_GNU_SOURCE) || defined(_BSD_SOURCE)
typedef __sighandler_t sig_t;
#endif

#define SIG_ERR ((__sighandler_t)(-1))
#include <forkbox/abi/disposition.h>
#define SIG_HOLD ((__sighandler_t)2)

#include <forkbox/abi/mask_change.h>

union sigval {
  int sival_int;
  void *sival_ptr;
};

#include <forkbox/siginfo.h>

#include <forkbox/abi/sigaction.h>
#define sa_handler __handler.__plain
#define sa_sigaction __handler.__with_info

#include <forkbox/abi/action_flag.h>
#define SA_NOMASK SA_NODEFER
#define SA_ONESHOT SA_RESETHAND

#include <forkbox/abi/alternate_stack.h>

#include <forkbox/abi/stack_flag.h>
#include <forkbox/abi/stack_size.h>

// Wasm has no registers, so the context holds only the stack pointer.
typedef struct {
  unsigned long __stack_pointer;
} mcontext_t;

typedef struct ucontext_t {
  struct ucontext_t *uc_link;
  stack_t uc_stack;
  mcontext_t uc_mcontext;
  sigset_t uc_sigmask;
} ucontext_t;

#include <forkbox/abi/sigevent.h>

#include <forkbox/abi/notify_method.h>

__BEGIN_DECLS

int kill(pid_t, int);
int killpg(pid_t, int);
int raise(int);
int pthread_kill(pthread_t, int);
int sigqueue(pid_t, int, union sigval);

int sigemptyset(sigset_t *);
int sigfillset(sigset_t *);
int sigaddset(sigset_t *, int);
int sigdelset(sigset_t *, int);
int sigismember(const sigset_t *, int);

__sighandler_t signal(int, __sighandler_t);
int sigaction(int, const struct sigaction *__restrict, struct sigaction *__restrict);
int sigaltstack(const stack_t *__restrict, stack_t *__restrict);
int sigprocmask(int, const sigset_t *__restrict, sigset_t *__restrict);
int pthread_sigmask(int, const sigset_t *__restrict, sigset_t *__restrict);
int sigpending(sigset_t *);

int sigsuspend(const sigset_t *);
int sigwait(const sigset_t *__restrict, int *__restrict);
int sigwaitinfo(const sigset_t *__restrict, siginfo_t *__restrict);
int sigtimedwait(const sigset_t *__restrict, siginfo_t *__restrict,
                 const struct timespec *__restrict);

void psignal(int, const char *);
void psiginfo(const siginfo_t *, const char *);

// System V's older calls
int sighold(int);
int sigrelse(int);
int sigignore(int);
int sigpause(int);
int siginterrupt(int, int);
__sighandler_t sigset(int, __sighandler_t);

#ifdef _GNU_SOURCE
int sigisemptyset(const sigset_t *);
int sigandset(sigset_t *, const sigset_t *, const sigset_t *);
int sigorset(sigset_t *, const sigset_t *, const sigset_t *);
#endif

__END_DECLS
