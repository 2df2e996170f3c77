// Decodes the escape sequences that terminals send for keys.
#include "edit/edit.h"
#include "run/run.h"

#include <signal.h>

static int read_byte(void) {
  char byte;
  enum read_result result;
  while ((result = read_stdin_byte(&byte)) == READ_INTERRUPTED) {
    if (is_pending(SIGINT))
      return KEY_INTERRUPT;
    run_traps();
  }
  return result == READ_DONE ? (unsigned char)byte : KEY_END_OF_INPUT;
}

// Reads what follows ESC [ or ESC O: numbers and semicolons, and then one final character.
static int read_sequence(void) {
  static const struct {
    char sequence[5];
    short key;
  } keys[] = {
      {"A", CONTROL('P')},  {"B", CONTROL('N')},  {"C", CONTROL('F')},  {"D", CONTROL('B')},
      {"H", CONTROL('A')},  {"1~", CONTROL('A')}, {"7~", CONTROL('A')}, {"F", CONTROL('E')},
      {"4~", CONTROL('E')}, {"8~", CONTROL('E')}, {"3~", KEY_DELETE},   {"1;5C", META('f')},
      {"1;3C", META('f')},  {"1;5D", META('b')},  {"1;3D", META('b')},
  };
  struct text sequence = {0};
  int byte;
  do {
    byte = read_byte();
    if (byte == KEY_INTERRUPT || byte == KEY_END_OF_INPUT)
      return byte;
    text_add_char(&sequence, byte);
  } while (is_one_of(byte, "0123456789;"));
  for (size_t i = 0; i < COUNT(keys); i++) {
    if (equal(keys[i].sequence, sequence.bytes))
      return keys[i].key;
  }
  return KEY_UNKNOWN;
}

int read_key(void) {
  int byte = read_byte();
  if (byte != KEY_ESCAPE)
    return byte;
  byte = read_byte();
  if (byte == KEY_INTERRUPT || byte == KEY_END_OF_INPUT)
    return byte;
  return byte == '[' || byte == 'O' ? read_sequence() : META(byte);
}
