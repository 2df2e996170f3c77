#include "start.h"
#include <wasi/libc-environ.h>

int main(int argc, char **argv, char **envp);

int __main_argc_argv(int argc, char **argv) {
  return main(argc, argv, __wasilibc_get_environ());
}
