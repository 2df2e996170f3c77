// Start-up calls this. wasi-libc's fills in a record of the first thread, but ours is initialised
// statically.
void __wasi_init_tp(void) {}
