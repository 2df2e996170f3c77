#include "locks.h"

LOCKED(int, getchar, stdin, (void), ())
