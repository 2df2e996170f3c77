// The debug information of an object built with -fPIC refers to the global __memory_base. In a
// program, wasm-ld makes that global only if some code reads it, and otherwise crashes.
__attribute__((used, visibility("hidden"))) void __read_memory_base(void) {
  __asm__ volatile(".globaltype __memory_base, i32, immutable\n"
                   "global.get __memory_base\n"
                   "drop");
}
