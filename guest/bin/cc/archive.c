#include "archive.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAGIC "!<arch>\n"
#define HEADER_END "`\n"
// The member that holds the names which do not fit in a header, each followed by "/\n".
#define LONG_NAMES "//"

// Every field is text, padded with spaces.
struct header {
  char name[16], time[12], owner[6], group[6], mode[8], size[10], end[2];
};

struct member *new_member(const char *name, struct bytes contents) {
  struct member *member = malloc(sizeof *member);
  if (!member || !name)
    die("out of memory");
  *member = (struct member){.name = name, .contents = contents};
  return member;
}

static unsigned long long parse_number(const char *field, size_t width) {
  unsigned long long number = 0;
  for (size_t i = 0; i < width && field[i] >= '0' && field[i] <= '9'; i++)
    number = number * 10 + (field[i] - '0');
  return number;
}

// Copies a member's name. The name ends at the first slash, so extracting a member can never write
// outside the working directory.
static char *copy_name(const char *text, size_t available) {
  const char *slash = memchr(text, '/', available);
  size_t length = slash ? (size_t)(slash - text) : available;
  while (!slash && length > 0 && text[length - 1] == ' ')
    length--;
  return strndup(text, length);
}

struct member *parse_archive(const char *path, struct bytes file) {
  size_t at = strlen(MAGIC);
  if (file.length < at || memcmp(file.data, MAGIC, at) != 0)
    die("%s: not an archive", path);
  struct member *first = NULL, **last = &first;
  struct bytes long_names = {0};
  while (at < file.length) {
    const struct header *header = (const struct header *)(file.data + at);
    if (file.length - at < sizeof *header || memcmp(header->end, HEADER_END, 2) != 0)
      die("%s: the archive is damaged", path);
    at += sizeof *header;
    unsigned long long size = parse_number(header->size, sizeof header->size);
    if (size > file.length - at)
      die("%s: the archive is damaged", path);
    struct bytes contents = {file.data + at, size};
    at += size + size % 2;

    const char *name = header->name;
    if (name[0] != '/') {
      *last = new_member(copy_name(name, sizeof header->name), contents);
    } else if (name[1] >= '0' && name[1] <= '9') {
      unsigned long long offset = parse_number(name + 1, sizeof header->name - 1);
      if (offset >= long_names.length)
        die("%s: the archive is damaged", path);
      *last = new_member(copy_name(long_names.data + offset, long_names.length - offset), contents);
    } else {
      // The member "//" holds the long names. Any other special member is a symbol index, which is
      // dropped because a change to the archive would make it stale.
      if (name[1] == '/')
        long_names = contents;
      continue;
    }
    last = &(*last)->next;
  }
  return first;
}

// As with GNU's `ar D`, the time, the owner and the mode are always the same.
static void append_member(struct bytes *file, const char *name, struct bytes contents) {
  char header[2 * sizeof(struct header)];
  snprintf(header, sizeof header, "%-16s%-12d%-6d%-6d%-8o%-10zu" HEADER_END, name, 0, 0, 0, 0644,
           contents.length);
  append(file, header, sizeof(struct header));
  append(file, contents.data, contents.length);
  append(file, "\n", contents.length % 2);
}

struct bytes format_archive(const struct member *members) {
  struct bytes body = {0}, long_names = {0};
  for (const struct member *member = members; member; member = member->next) {
    char name[sizeof((struct header *)NULL)->name + 1];
    if ((size_t)snprintf(name, sizeof name, "%s/", member->name) >= sizeof name) {
      snprintf(name, sizeof name, "/%u", (unsigned)long_names.length);
      append(&long_names, member->name, strlen(member->name));
      append(&long_names, "/\n", 2);
    }
    append_member(&body, name, member->contents);
  }
  struct bytes file = {0};
  append(&file, MAGIC, strlen(MAGIC));
  if (long_names.length > 0)
    append_member(&file, LONG_NAMES, long_names);
  append(&file, body.data, body.length);
  free(body.data);
  free(long_names.data);
  return file;
}
