// The primaries that act on a file, such as -print and -exec.
#include "find.h"

static const char PLACEHOLDER[] = "{}";

static Node **batches;
static size_t batch_count;

static bool print(Node *node, const Visit *file) {
  put_bytes(file->path, strlen(file->path));
  put_bytes(node->text, 1);
  return true;
}

static bool prune(Node *node, const Visit *file) {
  (void)node, (void)file;
  search.prunes = true;
  return true;
}

static bool remove_file(Node *node, const Visit *file) {
  (void)node;
  int flags = S_ISDIR(file->status.st_mode) ? AT_REMOVEDIR : 0;
  bool succeeds = strcmp(file->path, ".") == 0 || unlinkat(file->at, file->name, flags) == 0;
  if (!succeeds)
    complain("cannot delete '%s'", file->path);
  return succeeds;
}

static bool execute(Node *node, const Visit *file) {
  char **words = allocate((node->word_count + 1) * sizeof *words);
  for (size_t i = 0; i < node->word_count; i++)
    words[i] = replace_all(node->words[i], PLACEHOLDER, file->path);
  bool succeeds = run_command(words, false, NULL) == 0;
  free_words(words);
  return succeeds;
}

static bool ask_and_execute(Node *node, const Visit *file) {
  return confirm("%s ... %s", node->words[0], file->path) && execute(node, file);
}

static void run_batch(Node *node) {
  if (node->word_count == node->fixed_count)
    return;
  PUSH(node->words, node->word_count, NULL);
  if (run_command(node->words, false, NULL) != 0)
    exit_status = 1;
  while (node->word_count > node->fixed_count)
    free(node->words[--node->word_count]);
  node->bytes = 0;
}

static bool add_to_batch(Node *node, const Visit *file) {
  PUSH(node->words, node->word_count, copy_text(file->path));
  if ((node->bytes += strlen(file->path) + 1) > COMMAND_ROOM)
    run_batch(node);
  return true;
}

void finish_batches(void) {
  for (size_t i = 0; i < batch_count; i++)
    run_batch(batches[i]);
}

static void parse_command(Node *node, const char *name) {
  for (char *word; strcmp(word = take_argument(name), ";") != 0;) {
    if (node->test == execute && strcmp(word, PLACEHOLDER) == 0 && *next_word &&
        strcmp(*next_word, "+") == 0) {
      next_word++;
      node->test = add_to_batch;
      node->fixed_count = node->word_count;
      PUSH(batches, batch_count, node);
      break;
    }
    PUSH(node->words, node->word_count, word);
  }
  if (node->word_count == 0)
    refuse("%s needs a command", name);
}

bool parse_action(Node *node, const char *name) {
  if (strcmp(name, "-prune") == 0) {
    node->test = prune;
    return true;
  }
  if (strcmp(name, "-print") == 0 || strcmp(name, "-print0") == 0) {
    node->test = print;
    node->text = strchr(name, '0') ? "" : "\n";
  } else if (strcmp(name, "-exec") == 0 || strcmp(name, "-ok") == 0) {
    node->test = strcmp(name, "-ok") == 0 ? ask_and_execute : execute;
    parse_command(node, name);
  } else if (strcmp(name, "-delete") == 0) {
    node->test = remove_file;
    search.is_depth_first = true;
  } else {
    return false;
  }
  search.has_action = true;
  return true;
}
