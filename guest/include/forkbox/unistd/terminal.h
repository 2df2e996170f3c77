// The part of <unistd.h> about terminals.
#pragma once
