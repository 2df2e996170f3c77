// catopen finds a catalogue by its path or along NLSPATH, and a child can read it too.
#include "../check.h"
#include <nl_types.h>
#include <stdint.h>

// Two buckets, two deep. An entry is a set plus one, a message, and where its text begins.
static const uint32_t HEADER[] = {0x960408de, 2, 2};
static const uint32_t TABLE[] = {2, 1, 0, 3, 1, 4, 2, 2, 8, 0, 0, 0};
static const char TEXTS[] = "one\0uno\0two";

static void write_catalogue(const char *path) {
  FILE *file = fopen(path, "w");
  fwrite(HEADER, sizeof HEADER, 1, file);
  fwrite(TABLE, sizeof TABLE, 1, file);
  for (size_t i = 0; i < sizeof TABLE / sizeof *TABLE; i++)
    fwrite(&(uint32_t){__builtin_bswap32(TABLE[i])}, sizeof(uint32_t), 1, file);
  fwrite(TEXTS, sizeof TEXTS, 1, file);
  fclose(file);
}

static void try(const char *name) {
  nl_catd catalogue = catopen(name, 0);
  SAY("%s: %s", name, catgets(catalogue, 1, 1, "not opened"));
  if (catalogue != (nl_catd)-1)
    MUST(catclose(catalogue));
}

int main(void) {
  write_catalogue("words");
  nl_catd words = catopen("./words", 0);
  SAY("%s %s", catgets(words, 1, 2, "?"), catgets(words, 2, 1, "?"));
  SHOW(catgets(words, 2, 2, NULL) ? 0 : -1);
  join(SPAWN(SAY("child: %s", catgets(words, 1, 1, "?"))));
  SHOW(catclose(words));

  write_catalogue("it-CH-UTF-8-%-words");
  setenv("LANG", "it_CH.UTF-8", 1);
  setenv("NLSPATH", "./missing/%L:./%l-%t-%c-%%-%N", 1);
  try("words");
  try("others");

  MUST(truncate("words", sizeof HEADER + 4));
  try("./words");
  new_file("words", "this is no catalogue at all");
  try("./words");
}
