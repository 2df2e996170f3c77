// The same, to be linked with -z now.
int from_program(int);

int needs_program(void) {
  return from_program(20);
}
