// A library is loaded, used, inherited by a child, closed and loaded afresh.
// @library counter
#include "libraries.h"

#include <pthread.h>
#include <setjmp.h>

static void *library;

static double fork_and_halve(double value) {
  join(SPAWN(_exit(0)));
  return value / 2;
}

static void *count_in_thread(void *unused) {
  SHOW(call(library, "next_in_thread"));
  return unused;
}

static void use(void) {
  int *counter = symbol(library, "counter");
  SHOW(call(library, "next"));
  SHOW(*counter);
  SHOW(*(int **)symbol(library, "pointer_to_counter") == counter);
  SHOW(((void *(*)(void))symbol(library, "address_of_next"))() == symbol(library, "next"));
  SAY("%s", ((const char *(*)(int))symbol(library, "name_of"))(1));
  SHOW(call(library, "fails_with_errno"));
  SHOW(call(library, "ask_a_child"));
  join(SPAWN(SHOW(call(library, "next")), _exit(0)));
  SHOW(*counter);

  double (*apply)(double (*)(double), double, int) = symbol(library, "apply");
  SAY("%g", apply(fork_and_halve, 64, 5));
  jmp_buf back;
  if (setjmp(back) == 0)
    ((void (*)(jmp_buf))symbol(library, "jump"))(back);
  SAY("jumped back");

  pthread_t thread;
  SHOW(call(library, "next_in_thread"));
  pthread_create(&thread, NULL, count_in_thread, NULL);
  pthread_join(thread, NULL);
  SHOW(call(library, "next_in_thread"));
}

int main(void) {
  SHOW(dlopen("./libcounter.so", RTLD_LAZY | RTLD_NOLOAD) == NULL);
  library = open_library("./libcounter.so", RTLD_LAZY);
  use();
  SHOW(dlsym(RTLD_DEFAULT, "next") == NULL);
  SHOW(dlsym(library, "puts") == (void *)puts);
  SHOW(open_library("./libcounter.so", RTLD_NOW | RTLD_GLOBAL) == library);
  SHOW(dlclose(library));
  SHOW(call(library, "next"));
  SHOW(dlclose(library));

  library = open_library("./libcounter.so", RTLD_NOW);
  SHOW(call(library, "next"));
}
