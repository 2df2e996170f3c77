// Linked for `-z now`. The dynamic linker looks for this symbol in each module.
#include "export.h"

EXPORT(BIND_NOW_MARK)(void) {}
