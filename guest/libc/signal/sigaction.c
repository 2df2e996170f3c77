#include "action.h"
#include "checked.h"
#include <signal.h>
#include <stddef.h>

// This needs the types of <signal.h>.
#include <forkbox/abi/signal_context.h>

static void call_handler(void *argument) {
  struct signal_context *context = argument;
  if (context->flags & SA_SIGINFO) {
    ucontext_t interrupted = {.uc_mcontext = {context->stack_pointer}, .uc_sigmask = context->mask};
    __sys_sigaltstack(NULL, &interrupted.uc_stack, (void *)context->stack_pointer);
    void (*handler)(int, siginfo_t *, void *) = context->handler;
    handler(context->info.si_signo, &context->info, &interrupted);
    context->mask = interrupted.uc_sigmask;
  } else {
    __sighandler_t handler = context->handler;
    handler(context->info.si_signo);
  }
  __sys_sigreturn(context);
}

int __set_signal_action(int signal, const struct sigaction *action, struct sigaction *old) {
  return __sys_sigaction(signal, action, old, (int)call_handler);
}

int sigaction(int signal, const struct sigaction *restrict action, struct sigaction *restrict old) {
  // As in glibc, the two signals below SIGRTMIN are reserved for libc.
  if (signal > SIGSYS && signal < SIGRTMIN)
    return checked(-EINVAL);
  return checked(__set_signal_action(signal, action, old));
}

int sigaltstack(const stack_t *restrict stack, stack_t *restrict old) {
  return checked(__sys_sigaltstack(stack, old, __builtin_frame_address(0)));
}

// The signals for which siginterrupt has turned SA_RESTART off.
static sigset_t interrupting;

// signal has BSD's semantics, as in glibc: the handler stays installed after a signal, and
// interrupted system calls restart.
__sighandler_t signal(int number, __sighandler_t handler) {
  struct sigaction action = {.sa_handler = handler}, old;
  if (handler == SIG_ERR || sigaddset(&action.sa_mask, number) < 0)
    return errno = EINVAL, SIG_ERR;
  action.sa_flags = sigismember(&interrupting, number) ? 0 : SA_RESTART;
  return sigaction(number, &action, &old) < 0 ? SIG_ERR : old.sa_handler;
}

int siginterrupt(int number, int interrupts) {
  struct sigaction action;
  if (sigaction(number, NULL, &action) < 0)
    return -1;
  (interrupts ? sigaddset : sigdelset)(&interrupting, number);
  action.sa_flags = (action.sa_flags & ~SA_RESTART) | (interrupts ? 0 : SA_RESTART);
  return sigaction(number, &action, NULL);
}
