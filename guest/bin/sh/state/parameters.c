#include "state/state.h"

struct parameters parameters;

void parameters_set(char **values) {
  int count = 0;
  size_t bytes = 0;
  for (; values[count]; count++)
    bytes += strlen(values[count]) + 1;

  // One block holds the pointers, and then the strings.
  char **copies = allocate((count + 1) * sizeof *copies + bytes);
  char *next = (char *)(copies + count + 1);
  for (int i = 0; i < count; i++) {
    copies[i] = next;
    next = stpcpy(next, values[i]) + 1;
  }
  free(parameters.memory);
  parameters = (struct parameters){copies, count, copies};
}

static void restore(void *saved) {
  free(parameters.memory);
  parameters = *(struct parameters *)saved;
}

void parameters_borrow(char **values, int count) {
  struct parameters *saved = scratch(sizeof *saved);
  *saved = parameters;
  defer(restore, saved);
  parameters = (struct parameters){values, count, NULL};
}
