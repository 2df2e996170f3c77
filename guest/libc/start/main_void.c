#include "start.h"

int __main_void(void) {
  return __main_argc_argv(__argc, __argv);
}
