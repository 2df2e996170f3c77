#include "stream.h"
#include <unistd.h>

static unsigned char read_ahead[PUSHBACK_SIZE + BLOCK_SIZE];

FILE __stdin_FILE = DESCRIPTOR_STREAM(STDIN_FILENO, STREAM_STATIC | STREAM_NO_WRITE, read_ahead);
FILE *const stdin = &__stdin_FILE;
// How exit finds it, to seek back over what was read ahead.
FILE *volatile __stdin_used = &__stdin_FILE;
