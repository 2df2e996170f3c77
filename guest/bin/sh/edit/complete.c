// Tab completes the name of a command where one would start, and a path elsewhere.
#include "builtins/builtins.h"
#include "edit/edit.h"

#include <dirent.h>
#include <sys/stat.h>
#include <unistd.h>

// The word that ends at the cursor.
struct partial {
  struct text text; // Without its quotes.
  char open_quote;
  bool is_command;
};

static bool precedes_command(const char *word) {
  size_t length = name_length(word);
  return (length > 0 && word[length] == '=') ||
         (is_reserved(word) && !equal(word, "for") && !equal(word, "case"));
}

// Finds the word that ends at the cursor. The parser is not used, because it rejects unfinished
// lines and a rough scan is enough.
static struct partial scan(const char *line, size_t cursor) {
  struct partial word = {.is_command = true};
  for (size_t i = 0; i < cursor; i++) {
    char c = line[i];
    if (c == '\\' && word.open_quote != '\'' && i + 1 < cursor) {
      text_add_char(&word.text, line[++i]);
    } else if (word.open_quote ? c == word.open_quote : is_one_of(c, "'\"")) {
      word.open_quote = word.open_quote ? '\0' : c;
    } else if (word.open_quote || !is_one_of(c, " \t;&|(`<>")) {
      text_add_char(&word.text, c);
    } else {
      if (!is_one_of(c, " \t"))
        word.is_command = !is_one_of(c, "<>");
      else if (word.text.length > 0)
        word.is_command &= precedes_command(word.text.bytes);
      text_truncate(&word.text, 0);
    }
  }
  return word;
}

static void offer(struct strings *choices, const char *name, const char *prefix) {
  if (strncmp(name, prefix, strlen(prefix)) == 0)
    strings_add(choices, (char *)name);
}

enum wanted { PROGRAMS = 1, DIRECTORIES = 2, OTHER_FILES = 4 };

// Adds the names in the directory `path` that start with `prefix`. `path` is empty or ends with a
// slash. The name of a subdirectory is added with a slash at its end.
static void offer_files(struct strings *choices, const char *path, const char *prefix, int wanted) {
  DIR *directory = opendir(*path ? path : ".");
  if (!directory)
    return;
  for (struct dirent *entry; (entry = readdir(directory));) {
    const char *name = entry->d_name;
    bool is_hidden =
        *name == '.' && (*prefix != '.' || equal(name, ".") || (equal(name, "..") && !prefix[1]));
    if (is_hidden || strncmp(name, prefix, strlen(prefix)) != 0)
      continue;
    const char *full = scratch_format("%s%s", path, name);
    struct stat file;
    bool is_directory = stat(full, &file) == 0 && S_ISDIR(file.st_mode);
    if (wanted & (is_directory ? DIRECTORIES : access(full, X_OK) == 0 ? PROGRAMS : OTHER_FILES))
      strings_add(choices, scratch_format("%s%s", name, is_directory ? "/" : ""));
  }
  closedir(directory);
}

static void offer_names(struct strings *choices, const struct table *table, const char *prefix) {
  struct strings names = table_names(table);
  for (int i = 0; i < names.count; i++)
    offer(choices, names.items[i], prefix);
}

static void offer_commands(struct strings *choices, const char *prefix) {
  for (size_t i = 0; i < builtin_count; i++)
    offer(choices, builtins[i].name, prefix);
  offer_names(choices, &functions, prefix);
  offer_names(choices, &aliases, prefix);
  for (const char *list = variable_or("PATH", DEFAULT_PATH); list;)
    offer_files(choices, next_in_path(&list, ""), prefix, PROGRAMS);
}

// Returns the possible completions, sorted and without duplicates. `prefix` is the last path
// component of the word.
static struct strings find_choices(const struct partial *word, const char *prefix) {
  struct strings found = {0}, choices = {0};
  const char *path = scratch_copy(word->text.bytes, prefix - word->text.bytes);
  if (path[0] == '~' && path[1] == '/')
    path = scratch_format("%s%s", variable_or("HOME", "~"), path + 1);
  if (word->is_command && !*path)
    offer_commands(&found, prefix);
  if (found.count == 0)
    offer_files(&found, path, prefix,
                DIRECTORIES | (word->is_command ? (*path ? PROGRAMS : 0) : PROGRAMS | OTHER_FILES));
  strings_sort(&found, 0);
  for (int i = 0; i < found.count; i++) {
    if (i == 0 || !equal(found.items[i], found.items[i - 1]))
      strings_add(&choices, found.items[i]);
  }
  return choices;
}

static size_t shared_length(const struct strings *choices) {
  const char *first = choices->items[0], *last = choices->items[choices->count - 1];
  size_t length = 0;
  while (first[length] && first[length] == last[length])
    length++;
  while (length > 0 && is_continuation_byte(first[length]))
    length--;
  return length;
}

static void add_escaped(struct text *text, char c, char open_quote) {
  if (open_quote == '\'' && c == '\'')
    text_add(text, "'\\'");
  else if (open_quote != '\'' && is_one_of(c, open_quote ? "\"$`\\" : " \t\"'$`\\;&|()<>*?[#~"))
    text_add_char(text, '\\');
  text_add(text, c == '\n' && !open_quote ? "'\n'" : (char[]){c, '\0'});
}

static void list_choices(struct editor *editor, const struct strings *choices) {
  enum { GAP = 2 };
  int width = 0;
  for (int i = 0; i < choices->count; i++) {
    if (text_width(choices->items[i]) + GAP > width)
      width = text_width(choices->items[i]) + GAP;
  }
  int columns = terminal_columns() > width ? terminal_columns() / width : 1;
  int rows = (choices->count + columns - 1) / columns;
  display_leave(editor);
  for (int row = 0; row < rows; row++) {
    for (int i = row; i < choices->count; i += rows) {
      int padding = i + rows < choices->count ? width - text_width(choices->items[i]) : 0;
      fprintf(stderr, "%s%*s", choices->items[i], padding, "");
    }
    fputc('\n', stderr);
  }
  display_refresh(editor);
}

void complete(struct editor *editor, bool lists) {
  struct partial word = scan(editor->line.bytes, editor->cursor);
  const char *slash = strrchr(text_string(&word.text), '/');
  const char *prefix = slash ? slash + 1 : word.text.bytes;
  struct strings choices = find_choices(&word, prefix);

  struct text addition = {0};
  size_t shared = choices.count > 0 ? shared_length(&choices) : 0;
  for (size_t i = strlen(prefix); i < shared; i++)
    add_escaped(&addition, choices.items[0][i], word.open_quote);
  if (choices.count == 1 && !strchr(choices.items[0], '/')) {
    if (word.open_quote)
      text_add_char(&addition, word.open_quote);
    text_add_char(&addition, ' ');
  }

  if (addition.length > 0)
    editor_insert(editor, addition.bytes, addition.length);
  else if (lists && choices.count > 0)
    list_choices(editor, &choices);
  else
    fputc('\a', stderr);
}
