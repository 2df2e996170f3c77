#include "hooks.h"

const struct thread_hooks *__threads;
struct lock __exit_lock, __stream_list_lock, __registry_lock, __heap_lock;
