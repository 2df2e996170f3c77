#include "sed.h"
#include <ctype.h>

enum { LINE_WIDTH = 70 };

Output standard_output;
Output *main_output = &standard_output;

Output *open_output(const char *path) {
  static Output **opened;
  static size_t count;
  if (strcmp(path, "/dev/stdout") == 0)
    return &standard_output;
  for (size_t i = 0; i < count; i++)
    if (strcmp(opened[i]->name, path) == 0)
      return opened[i];
  Output *output = allocate(sizeof *output);
  *output = (Output){fopen(path, "w"), .name = path};
  if (!output->file)
    die("%s", path);
  // Flush each line, since the script may read the file back with the r command.
  setvbuf(output->file, NULL, _IOLBF, BUFSIZ);
  PUSH(opened, count, output);
  return output;
}

void emit_raw(Output *output, const char *bytes, size_t length) {
  if (output->owes_newline)
    putc('\n', output->file);
  output->owes_newline = false;
  if (length > 0)
    fwrite(bytes, 1, length, output->file);
  if (ferror(output->file))
    die("cannot write to %s", output->name);
}

void emit(Output *output, const char *bytes, size_t length, bool has_newline) {
  emit_raw(output, bytes, length);
  emit_raw(output, "\n", has_newline);
  output->owes_newline = !has_newline;
}

void emit_visibly(Output *output, const Buffer *text) {
  for (size_t i = 0, column = 0; i < text->length; i++) {
    unsigned char byte = text->bytes[i];
    char letter = byte == '\\' ? '\\' : escape_letter(byte), shown[sizeof "\\377"];
    size_t length = letter          ? sprintf(shown, "\\%c", letter)
                    : isprint(byte) ? sprintf(shown, "%c", byte)
                                    : sprintf(shown, "\\%03o", byte);
    if ((column += length) >= LINE_WIDTH) {
      emit(output, "\\", 1, true);
      column = length;
    }
    emit_raw(output, shown, length);
  }
  emit(output, "$", 1, true);
}
