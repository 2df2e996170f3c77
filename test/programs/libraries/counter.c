// Has data of every kind, and code that forks, blocks, jumps and calls back.
#include "check.h"

#include <setjmp.h>

int counter = 10;
int *pointer_to_counter = &counter;
static int constructed, zeroed[1000];
static const char *const names[] = {"zero", "one"};
static _Thread_local int per_thread = 7;

__attribute__((constructor)) static void construct(void) {
  SAY("counter: constructor %d", ++constructed);
}

__attribute__((destructor)) static void destruct(void) {
  SAY("counter: destructor");
}

int next(void) {
  return counter++ + zeroed[999]++ * 0;
}

int (*address_of_next(void))(void) {
  return next;
}

const char *name_of(int number) {
  return names[number];
}

int next_in_thread(void) {
  return per_thread++;
}

double apply(double (*function)(double), double value, int times) {
  return times == 0 ? value : apply(function, function(value), times - 1) + 1;
}

int ask_a_child(void) {
  Pipe answer = new_pipe();
  pid_t child =
      SPAWN(counter += 100, MUST(write(answer.writer, &counter, sizeof counter)), _exit(0));
  int value;
  MUST(read(answer.reader, &value, sizeof value));
  join(child);
  return value;
}

int fails_with_errno(void) {
  return close(-1) == -1 && errno == EBADF;
}

void jump(jmp_buf to) {
  longjmp(to, 5);
}
