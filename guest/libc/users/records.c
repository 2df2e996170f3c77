#include "records.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>

char *__next_field(char **line) {
  return strsep(line, ":");
}

unsigned __next_id(char **line) {
  return strtoul(__next_field(line), NULL, 10);
}

static bool matches(const char *line, int field_count, struct query query) {
  int fields = 1;
  const char *id = NULL;
  for (const char *colon = line; (colon = strchr(colon, ':')); colon++)
    if (++fields == 3)
      id = colon + 1;
  if (fields != field_count || *line == '#' || *id < '0' || *id > '9')
    return false;
  if (!query.name)
    return query.any || strtoul(id, NULL, 10) == query.id;
  size_t length = strcspn(line, ":");
  return strlen(query.name) == length && memcmp(line, query.name, length) == 0;
}

// The next line that matches, for the caller to free, or NULL.
static char *next_match(FILE *file, int field_count, struct query query) {
  char *line = NULL;
  for (size_t capacity = 0; getline(&line, &capacity, file) > 0;) {
    line[strcspn(line, "\n")] = '\0';
    if (matches(line, field_count, query))
      return line;
  }
  free(line);
  return NULL;
}

// Returns 0 or an errno. `line` becomes NULL if there is no match.
static int search(const struct database *database, struct query query, char **line) {
  *line = NULL;
  FILE *file = fopen(database->path, "re");
  if (!file)
    return errno;
  *line = next_match(file, database->field_count, query);
  int error = *line || feof(file) ? 0 : errno;
  fclose(file);
  return error;
}

int __find_record(const struct database *database, struct query query, void *entry, char *buffer,
                  size_t size, bool *found) {
  char *line;
  int error = search(database, query, &line);
  *found =
      line && strlcpy(buffer, line, size) < size && database->parse(entry, buffer, buffer + size);
  if (line && !*found)
    error = ERANGE;
  free(line);
  return error;
}

void *__get_record(struct database *database, struct query query, void *entry) {
  char *line = NULL;
  if (!query.any)
    search(database, query, &line);
  else if (database->listing || (database->listing = fopen(database->path, "re")))
    line = next_match(database->listing, database->field_count, query);
  if (!line)
    return NULL;

  // Make room for the line and for a group's array of member pointers. At worst, there is one
  // member for each character.
  size_t size = (strlen(line) + 2) * (1 + sizeof(char *));
  char *storage = realloc(line, size);
  if (!storage) {
    free(line);
    return NULL;
  }
  free(database->storage);
  database->storage = storage;
  return database->parse(entry, storage, storage + size) ? entry : NULL;
}

void __end_listing(struct database *database) {
  if (database->listing)
    fclose(database->listing);
  database->listing = NULL;
}
