// Message catalogues, in the format that glibc's gencat writes on a little-endian machine.
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <locale.h>
#include <nl_types.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAGIC 0x960408de
#define NO_CATALOGUE ((nl_catd) - 1)
#define DEFAULT_TEMPLATES                                                                          \
  "/usr/share/locale/%L/%N:/usr/share/locale/%L/LC_MESSAGES/%N:"                                   \
  "/usr/share/locale/%l/%N:/usr/share/locale/%l/LC_MESSAGES/%N"

struct catalogue {
  size_t text_bytes;
  // The file's content starts at `magic`. After the header come the hash table, a big-endian copy
  // of that table, and the texts.
  uint32_t magic, buckets, depth;
  struct entry {
    uint32_t set_plus_one, message, text_offset;
  } entries[];
};

enum { HEADER_BYTES = 3 * sizeof(uint32_t) };

static char *texts(struct catalogue *catalogue) {
  return (char *)&catalogue->entries[2 * catalogue->buckets * catalogue->depth];
}

static int is_sound(struct catalogue *catalogue, size_t file_bytes) {
  if (file_bytes < HEADER_BYTES || catalogue->magic != MAGIC)
    return 0;
  uint64_t entries = (uint64_t)catalogue->buckets * catalogue->depth;
  if (entries == 0 || entries > (file_bytes - HEADER_BYTES) / (2 * sizeof(struct entry)))
    return 0;
  catalogue->text_bytes = file_bytes - HEADER_BYTES - entries * 2 * sizeof(struct entry);
  return catalogue->text_bytes == 0 || texts(catalogue)[catalogue->text_bytes - 1] == '\0';
}

static nl_catd read_catalogue(int fd) {
  struct stat status;
  if (fstat(fd, &status) < 0)
    return NO_CATALOGUE;
  if (!S_ISREG(status.st_mode) || status.st_size > INT_MAX)
    return errno = EINVAL, NO_CATALOGUE;
  struct catalogue *catalogue = malloc(sizeof *catalogue + status.st_size);
  if (!catalogue)
    return NO_CATALOGUE;
  ssize_t size = read(fd, &catalogue->magic, status.st_size);
  if (size >= 0 && is_sound(catalogue, size))
    return catalogue;
  free(catalogue);
  return errno = EINVAL, NO_CATALOGUE;
}

static nl_catd load(const char *path) {
  int fd = open(path, O_RDONLY | O_CLOEXEC);
  if (fd < 0)
    return NO_CATALOGUE;
  nl_catd catalogue = read_catalogue(fd);
  close(fd);
  return catalogue;
}

struct span {
  const char *start;
  size_t length;
};

// What `%letter` stands for. A locale's name is language_territory.codeset@modifier.
static struct span substitute(char letter, const char *name, const char *locale) {
  const char *territory = strchrnul(locale, '_'), *codeset = strchrnul(locale, '.');
  territory += *territory != '\0';
  codeset += *codeset != '\0';
  // clang-format off
  switch (letter) {
  case 'N': return (struct span){name, strlen(name)};
  case 'L': return (struct span){locale, strlen(locale)};
  case 'l': return (struct span){locale, strcspn(locale, "_.@")};
  case 't': return (struct span){territory, strcspn(territory, ".@")};
  case 'c': return (struct span){codeset, strcspn(codeset, "@")};
  default: return (struct span){"%", 1};
  }
  // clang-format on
}

static nl_catd try_template(struct span template, const char *name, const char *locale) {
  char path[PATH_MAX];
  size_t length = 0;
  for (size_t i = 0; i < template.length; i++) {
    struct span piece = {&template.start[i], 1};
    if (template.start[i] == '%' && i + 1 < template.length)
      piece = substitute(template.start[++i], name, locale);
    if (piece.length >= sizeof path - length)
      return errno = ENAMETOOLONG, NO_CATALOGUE;
    memcpy(path + length, piece.start, piece.length);
    length += piece.length;
  }
  path[length] = '\0';
  return load(template.length > 0 ? path : name);
}

static nl_catd search(const char *templates, const char *name, const char *locale) {
  for (;;) {
    struct span template = {templates, strcspn(templates, ":")};
    nl_catd catalogue = try_template(template, name, locale);
    if (catalogue != NO_CATALOGUE || templates[template.length] == '\0')
      return catalogue;
    templates += template.length + 1;
  }
}

nl_catd catopen(const char *name, int flag) {
  if (strchr(name, '/'))
    return load(name);
  // Messages are often used as printf formats, so a set-ID program must not let its caller choose
  // the catalogue.
  int is_set_id = getuid() != geteuid() || getgid() != getegid();
  const char *locale = flag == NL_CAT_LOCALE ? setlocale(LC_MESSAGES, NULL) : getenv("LANG");
  if (!locale || !*locale || (is_set_id && strchr(locale, '/')))
    locale = "C";
  const char *templates = is_set_id ? NULL : getenv("NLSPATH");
  nl_catd catalogue = templates ? search(templates, name, locale) : NO_CATALOGUE;
  return catalogue != NO_CATALOGUE ? catalogue : search(DEFAULT_TEMPLATES, name, locale);
}

char *catgets(nl_catd descriptor, int set, int message, const char *fallback) {
  if (descriptor == NO_CATALOGUE || set < 0 || message < 0)
    return (char *)fallback;
  struct catalogue *catalogue = descriptor;
  uint32_t key = set + 1u, bucket = key * message % catalogue->buckets;
  for (uint32_t level = 0; level < catalogue->depth; level++) {
    struct entry *entry = &catalogue->entries[level * catalogue->buckets + bucket];
    if (entry->set_plus_one == key && entry->message == (uint32_t)message &&
        entry->text_offset < catalogue->text_bytes)
      return texts(catalogue) + entry->text_offset;
  }
  errno = ENOMSG;
  return (char *)fallback;
}

int catclose(nl_catd descriptor) {
  if (descriptor == NO_CATALOGUE)
    return errno = EBADF, -1;
  free(descriptor);
  return 0;
}
