#include "export.h"
#include "module.h"
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static unsigned walks;

static int compare(const void *name, const void *symbol) {
  return strcmp(name, ((const struct symbol *)symbol)->name);
}

void *__dl_find_in(const struct module *module, const char *name) {
  const struct link_table *table = module->table;
  struct symbol *found = bsearch(name, table->symbols, table->symbol_count, sizeof *found, compare);
  return found ? found->value : NULL;
}

void *__dl_find_global(const char *name) {
  void *value = NULL;
  for (struct module *module = &__dl_program; module && !value; module = module->next)
    value = module->is_global ? __dl_find_in(module, name) : NULL;
  return value;
}

static size_t count_modules(void) {
  size_t count = 0;
  for (struct module *module = &__dl_program; module; module = module->next)
    count++;
  return count;
}

// Fills `family` with a module and all that it depends on, the nearest first. Returns how many.
static size_t gather(struct module *root, struct module **family) {
  size_t count = 1;
  family[0] = root;
  root->visit = ++walks;
  for (size_t i = 0; i < count; i++)
    for (struct module **each = family[i]->dependencies; each && *each; each++)
      if ((*each)->visit != walks)
        (family[count++] = *each)->visit = walks;
  return count;
}

void *__dl_find_from(struct module *root, const char *name) {
  struct module *family[count_modules()];
  size_t count = gather(root, family);
  void *value = NULL;
  for (size_t i = 0; i < count && !value; i++)
    value = __dl_find_in(family[i], name);
  return value;
}

// Looks the symbol up in the global modules, and then in `scope` and its dependencies. Returns
// false, with dlerror's message set, if it is undefined and not weak.
static bool bind(struct module *module, struct binding *binding, struct module *scope) {
  binding->value = __dl_find_global(binding->name) ?: __dl_find_from(scope, binding->name);
  return binding->value || (binding->flags & BINDING_FLAG_WEAK) ||
         __dl_fail("%s: undefined symbol: %s", module->path, binding->name);
}

static struct module *module_around(const void *address) {
  struct module *library = __dl_program.next;
  while (library && (size_t)((const char *)address - library->memory) >= library->size)
    library = library->next;
  return library ?: &__dl_program;
}

// Lazy binding: a module's first call of an imported function comes here. Later calls use the
// stored address directly, and take no lock.
static void *resolve(struct binding *binding) {
  __dl_lock();
  struct module *module = module_around(binding);
  if (!bind(module, binding, module))
    __dl_die("symbol lookup error");
  __dl_unlock();
  return binding->value;
}

// Returns the calling thread's copy of a library's data, and creates it on first use. wasm-ld mixes
// a library's thread-local variables with its other data, so all of the data is copied.
static void *thread_locals(struct link_table *table) {
  struct module *library = module_around(table);
  char *copy = pthread_getspecific(library->copies);
  if (copy)
    return copy;
  if (!(copy = aligned_alloc(PAGESIZE, table->data_size)) ||
      pthread_setspecific(library->copies, copy))
    abort();
  return memcpy(copy, library->template, table->data_size);
}

static void call_if_present(struct module *module, const char *name) {
  void (*function)(void) = __dl_find_in(module, name);
  if (function)
    function();
}

static bool bind_module(struct module *module, struct module *scope, bool now) {
  struct link_table *table = module->table;
  now = now || __dl_find_in(module, NAME_OF(BIND_NOW_MARK));
  for (struct binding *each = table->bindings; each < table->bindings + table->binding_count;
       each++)
    if (!each->value && (now || !(each->flags & BINDING_FLAG_LAZY)) && !bind(module, each, scope))
      return false;
  if (table->resolve)
    return true;

  table->resolve = resolve;
  table->thread_locals = thread_locals;
  if (table->start)
    table->start();
  call_if_present(module, "__wasm_apply_data_relocs");
  if (!table->uses_thread_locals)
    return true;
  char *template = malloc(table->data_size);
  if (!template || pthread_key_create(&module->copies, free) != 0)
    return free(template), __dl_fail("%s: no room for thread-local variables", module->path);
  module->template = memcpy(template, module->memory, table->data_size);
  return true;
}

bool __dl_bind(struct module *root, bool now, bool makes_global) {
  struct module *family[count_modules()];
  size_t count = gather(root, family);
  for (size_t i = 0; i < count; i++)
    if (!bind_module(family[i], root, now))
      return false;
  for (size_t i = 0; i < count; i++)
    family[i]->is_global |= makes_global;
  return true;
}

// Runs a module's constructors after those of its dependencies. The program's own constructors run
// later, from its start-up code.
void __dl_initialize(struct module *module) {
  if (module->is_initialized)
    return;
  module->is_initialized = true;
  for (struct module **each = module->dependencies; *each; each++)
    __dl_initialize(*each);
  if (module != &__dl_program)
    call_if_present(module, "__wasm_call_ctors");
}
