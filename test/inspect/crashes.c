// Crashes in the way that argv[1] names. The test finds each line by its comment.
#include "peek.h"

#include <assert.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

int *volatile nothing;

int greet(void) {
  usleep(1);
  return peek(nothing) + 1; // peeks
}

int visit(void) {
  return greet() + 1; // greets
}

int say(void) {
  return fputs((char *)nothing, stdout) + 1; // says
}

int compare(const void *a, const void *b) {
  return peek(nothing) + (a < b); // compares
}

void handle(int signal) {
  _exit(peek(nothing) + signal); // handles
}

void *work(void *unused) {
  return (char *)unused + peek(nothing); // works
}

int main(int argc, char **argv) {
#define IS(name) (strcmp(argv[argc - 1], name) == 0)
  pthread_t thread;
  if (IS("child") && fork() == 0)
    printf("%d", visit()); // child
  if (IS("libc"))
    printf("%d", say()); // libc
  if (IS("callback"))
    qsort(argv, argc, sizeof *argv, compare); // callback
  if (IS("handler")) {
    signal(SIGALRM, handle);
    ualarm(100000, 0);
    pause(); // handler
  }
  if (IS("thread") && pthread_create(&thread, NULL, work, NULL) == 0)
    pthread_join(thread, NULL);
  assert(!IS("assert")); // assert
  return wait(NULL) < 0;
}
