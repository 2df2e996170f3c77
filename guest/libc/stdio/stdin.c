#include "stream.h"
#include <unistd.h>

static unsigned char read_ahead[PUSHBACK_SIZE + BLOCK_SIZE];

FILE __stdin_FILE = DESCRIPTOR_STREAM(STDIN_FILENO, STREAM_STATIC | STREAM_NO_WRITE, read_ahead);
FILE *const stdin = &__stdin_FILE;
// exit finds stdin through this pointer, and seeks back over input that was buffered but not used.
FILE *volatile __stdin_used = &__stdin_FILE;
