import { compileCache, loadSysroot } from "#platform";
import { once } from "../platform/once.ts";
import { type BinaryFiles, type Files, pack, toBytes, toText, unpack } from "./files.ts";
import { driverCommand } from "./flags.ts";
import { adjustLink, isSharedLibrary } from "./link.ts";
import { Workspace } from "./llvm.ts";
import { overlayFlags, overlayFor } from "./overlay.ts";

export interface ClangResult {
  /** The files that the command made, by their paths from the root. */
  readonly outputs: BinaryFiles;
  readonly stdout: string;
  readonly warnings: string;
}

/** The sysroot names the compiler that built it, so its digest covers both. */
const sysroot = once(async () => {
  const packed = new Uint8Array(await loadSysroot());
  return { packed, digest: await digest(packed) };
});

/**
 * Runs clang with gcc-style arguments over `files`, or recalls the result of doing so.
 * Throws a COMPILE error that holds the diagnostics.
 */
export async function clang(args: readonly string[], files: Files): Promise<ClangResult> {
  const command = driverCommand(
    args,
    Object.values(files).some((file) => isSharedLibrary(toBytes(file))),
  );
  const { packed, digest: toolchain } = await sysroot();
  const job = JSON.stringify([toolchain, command]);
  const key = await digest(pack({ job, files: pack(files) }));

  let entry = key && (await compileCache.get(key));
  if (!entry) {
    entry = await execute(command, { ...files, ...unpack(packed) }, files);
    if (key) await compileCache.set(key, entry);
  }
  const { outputs = new Uint8Array(), stdout = "", warnings = "" } = unpack(entry);
  return { outputs: unpack(outputs), stdout: toText(stdout), warnings: toText(warnings) };
}

async function execute(command: string[], inputs: Files, sources: Files): Promise<Uint8Array> {
  const workspace = new Workspace({ ...inputs, ...overlayFor(sources) });
  const steps = await workspace.plan([...command, ...overlayFlags(sources)]);
  const before = workspace.files();
  for (const step of steps) {
    await workspace.run(step[0] === "wasm-ld" ? adjustLink(step, workspace.files()) : step);
  }

  const made = Object.entries(workspace.files()).filter(
    ([path]) => !Object.hasOwn(before, path) && !path.startsWith("tmp/"),
  );
  const { stdout, stderr: warnings } = workspace;
  return pack({ outputs: pack(Object.fromEntries(made)), stdout, warnings });
}

/** Undefined on a page served over plain HTTP, which has no `crypto.subtle` and so no cache. */
async function digest(bytes: Uint8Array<ArrayBuffer>): Promise<string | undefined> {
  if (!crypto.subtle) return undefined;
  const sum = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(sum, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
