// Uses a function that only some programs have, and one that may be missing.
int from_program(int);
int optional(void) __attribute__((weak));

int harmless(void) {
  return optional ? optional() : 1;
}

int needs_program(void) {
  return from_program(20) + 1;
}
