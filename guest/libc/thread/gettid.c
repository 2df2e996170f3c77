#include "checked.h"
#include <unistd.h>

pid_t gettid(void) {
  return __sys_gettid();
}
