/** One compilation, from start to end, on the thread that asks for it. */

import { loadSysroot } from "#platform";
import { toBytes } from "../bytes.ts";
import { ForkboxError } from "../errors.ts";
import { once } from "../platform/once.ts";
import { decodeSources } from "./encoding.ts";
import { pack, toText, unpack } from "./files.ts";
import { driverCommand, SYSROOT } from "./flags.ts";
import { fromGcc, planWithoutGccFlags } from "./gcc-flags.ts";
import { isSharedLibrary, link } from "./link.ts";
import { Workspace } from "./llvm.ts";
import { compileUnit } from "./old-style.ts";
import { overlayFlags, overlayFor } from "./overlay.ts";

const SCRATCH = ["tmp/", `${SYSROOT}/include/`];
const NEEDS_EXCEPTIONS = /with exceptions disabled|undefined symbol: __cxa_(throw|allocate_exc)/;
const NO_EXCEPTIONS = "note: forkbox has no C++ exceptions, so `throw` and `try` cannot be used";

const sysroot = once(async () => new Uint8Array(await loadSysroot()));

/** Throws a COMPILE error that holds the diagnostics. */
export async function execute(task: Uint8Array): Promise<Uint8Array> {
  const { args: words = "", files = new Uint8Array() } = unpack(task);
  const { args, warnings } = fromGcc(JSON.parse(toText(words)));
  const sources = decodeSources(args, unpack(files));
  const hasLibrary = Object.values(sources).some((file) => isSharedLibrary(toBytes(file)));
  const command = [...driverCommand(args, hasLibrary), ...overlayFlags(sources)];

  const workspace = new Workspace({
    ...sources,
    ...unpack(await sysroot()),
    ...overlayFor(sources),
  });
  workspace.stderr = warnings;
  const steps = await planWithoutGccFlags(workspace, command);
  const before = workspace.files();
  // Like gcc, it reports the errors of every source before it gives up.
  let succeeded = true;
  for (const step of steps) {
    if (step[0] === "wasm-ld") succeeded &&= await link(workspace, step, sourcesOfObjects(steps));
    else if (!(await compileUnit(workspace, step))) succeeded = false;
  }
  const { stdout, stderr } = workspace;
  if (!succeeded) {
    const note = NEEDS_EXCEPTIONS.test(stderr) ? NO_EXCEPTIONS : "";
    throw new ForkboxError("COMPILE", (stderr + note).trimEnd());
  }

  const made = Object.entries(workspace.files()).filter(
    ([path]) => !Object.hasOwn(before, path) && !SCRATCH.some((folder) => path.startsWith(folder)),
  );
  return pack({ outputs: pack(Object.fromEntries(made)), stdout, warnings: stderr });
}

/** Maps each temporary object to the source that it is compiled from. */
function sourcesOfObjects(steps: readonly string[][]): Map<string, string> {
  const compilations = steps.filter(([tool]) => tool !== "wasm-ld");
  return new Map(compilations.map((step) => [step[step.indexOf("-o") + 1]!, step.at(-1)!]));
}
