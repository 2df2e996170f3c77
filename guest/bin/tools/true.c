#include "lib/tool.h"

static void succeed(void) {}

static void fail(void) {
  exit_status = 1;
}

const Tool true_tool = {"true", .run = succeed};
const Tool false_tool = {"false", .run = fail};
