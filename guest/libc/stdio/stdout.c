#include "stream.h"
#include <unistd.h>

static unsigned char storage[PUSHBACK_SIZE + BLOCK_SIZE];

FILE __stdout_FILE = DESCRIPTOR_STREAM(STDOUT_FILENO, STREAM_STATIC | STREAM_NO_READ, storage);
FILE *const stdout = &__stdout_FILE;
// exit and fflush(NULL) find stdout through this pointer, in the programs that link it.
FILE *volatile __stdout_used = &__stdout_FILE;
