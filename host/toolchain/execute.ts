/** One compilation, from start to end, on the thread that asks for it. */
import { loadSysroot } from "#platform";
import { ForkboxError } from "../errors.ts";
import { once } from "../platform/once.ts";
import { decodeSources } from "./encoding.ts";
import { type BinaryFiles, type Files, pack, toBytes, toText, unpack } from "./files.ts";
import { driverCommand, SYSROOT } from "./flags.ts";
import { fromGcc, planWithoutGccFlags } from "./gcc-flags.ts";
import { isSharedLibrary, link } from "./link.ts";
import { Workspace } from "./llvm.ts";
import { compileUnit } from "./old-style.ts";
import { overlayFlags, overlayFor } from "./overlay.ts";

export interface ClangResult {
  /** The files that the command made, by their paths from the root. */
  readonly outputs: BinaryFiles;
  readonly stdout: string;
  readonly warnings: string;
}

const SCRATCH = ["tmp/", `${SYSROOT}/include/`];
const NEEDS_EXCEPTIONS = /with exceptions disabled|undefined symbol: __cxa_(throw|allocate_exc)/;
const NO_EXCEPTIONS = "note: forkbox has no C++ exceptions, so `throw` and `try` cannot be used";

export const sysroot = once(async () => new Uint8Array(await loadSysroot()));

// A job and its result are plain bytes, for the cache and for the way to a Worker.

export function packJob(args: readonly string[], files: Files): Uint8Array<ArrayBuffer> {
  return pack({ args: JSON.stringify(args), files: pack(files) });
}

export function unpackResult(result: Uint8Array): ClangResult {
  const { outputs = new Uint8Array(), stdout = "", warnings = "" } = unpack(result);
  return { outputs: unpack(outputs), stdout: toText(stdout), warnings: toText(warnings) };
}

/** Throws a COMPILE error that holds the diagnostics. */
export async function execute(job: Uint8Array): Promise<Uint8Array> {
  const { args: words = "", files = new Uint8Array() } = unpack(job);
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
    if (step[0] === "wasm-ld") succeeded &&= await link(workspace, step);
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
