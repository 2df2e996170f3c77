#include <stdio.h>
#include <string.h>

// The GNU version of strerror_r, which <string.h> selects under _GNU_SOURCE.
char *__gnu_strerror_r(int number, char *buffer, size_t size) {
  char *text = strerror(number);
  // Only the text for an unknown error is overwritten by later calls, so only that is copied.
  if (strncmp(text, "Unknown", strlen("Unknown")) != 0)
    return text;
  snprintf(buffer, size, "%s", text);
  return buffer;
}
