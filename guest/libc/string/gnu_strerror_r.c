#include <stdio.h>
#include <string.h>

// What strerror_r stands for with _GNU_SOURCE.
char *__gnu_strerror_r(int number, char *buffer, size_t size) {
  char *text = strerror(number);
  // Only this text changes.
  if (strncmp(text, "Unknown", strlen("Unknown")) != 0)
    return text;
  snprintf(buffer, size, "%s", text);
  return buffer;
}
