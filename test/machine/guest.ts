import { compile } from "../../host/index.ts";
import { machineWith } from "../support/machine.ts";
import { withCheckHeader } from "../support/sources.ts";

/** A new machine whose program has `body` for its `main`, and may use check.h. */
export async function machineWithMain(body: string) {
  const source = `#include "check.h"\nint main(int argc, char **argv) {${body}\n}`;
  return machineWith((await compile(withCheckHeader(source))).wasm);
}
