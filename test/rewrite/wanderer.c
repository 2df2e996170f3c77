// Does everything that keeps or copies frames: a jump, a handler, a thread, a library and a fork.
#include <dlfcn.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static jmp_buf point;
static volatile int ten = 10;

static int add(int a, int b) {
  return a + b;
}

static int fibonacci(int n) {
  return n < 2 ? n : add(fibonacci(n - 1), fibonacci(n - 2));
}

static void *report(void *who) {
  dprintf(STDOUT_FILENO, "%s %d\n", (char *)who, fibonacci(ten));
  return NULL;
}

static void handle(int signal) {
  report(signal == SIGUSR1 ? "handled" : "wrong");
}

int main(void) {
  if (setjmp(point) == 0)
    longjmp(point, fibonacci(ten));
  report("jumped");
  signal(SIGUSR1, handle);
  raise(SIGUSR1);
  pthread_t thread;
  pthread_create(&thread, NULL, report, "thread");
  pthread_join(thread, NULL);
  int (*triple)(int) = (int (*)(int))dlsym(dlopen("./triple.so", RTLD_NOW), "triple");
  dprintf(STDOUT_FILENO, "library %d\n", triple(fibonacci(ten)));
  if (fork() == 0)
    return report("child") != NULL;
  wait(NULL);
  return *(volatile int *)(long)(ten - 10);
}
