// Linked for `-z now`. The dynamic linker looks for this symbol in each module.
__attribute__((export_name("__forkbox_bind_now"))) void __forkbox_bind_now(void) {}
