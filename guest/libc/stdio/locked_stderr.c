#include "locks.h"

WRAP(void, perror, (const char *prefix)) {
  FILE *entered = enter_stream(stderr);
  __inner_perror(prefix);
  leave_stream(entered);
}
