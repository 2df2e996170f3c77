// This file is AssemblyScript. The collector would otherwise wait until half of the memory is used.
__collect();
