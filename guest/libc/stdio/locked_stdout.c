#include "locks.h"

LOCKED(int, putchar, stdout, (int byte), (byte))
LOCKED(int, puts, stdout, (const char *line), (line))
