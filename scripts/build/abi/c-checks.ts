// Fails the build if C's view of the ABI differs from the description, or if wasi-libc's precompiled
// code is not as guest/libc assumes.
import { readFileSync } from "node:fs";
import type { Subject } from "../../../host/abi/subjects.ts";
import { type Files, toText } from "../../../host/toolchain/files.ts";
import { COMPILE_FLAGS } from "../../../host/toolchain/flags.ts";
import { Workspace } from "../../../host/toolchain/llvm.ts";
import { ourAssertions, wasiLibcAssertions } from "./c-assertions.ts";

const PROBE = "guest/probe/wasi_libc.c";

async function clang(workspace: Workspace, args: readonly string[]): Promise<void> {
  const command = ["clang", "-D_GNU_SOURCE", "-fno-color-diagnostics", ...args];
  for (const step of await workspace.plan(command)) await workspace.run(step);
}

/** `headers` are those that guest/libc is compiled with. */
export async function checkDescription(
  subjects: readonly Subject[],
  headers: Files,
): Promise<void> {
  const workspace = new Workspace({
    ...headers,
    "wasi-libc.c": wasiLibcAssertions(subjects),
    "ours.c": ourAssertions(subjects),
  });
  await clang(workspace, ["-fsyntax-only", "wasi-libc.c"]);
  await clang(workspace, [...COMPILE_FLAGS, "-fsyntax-only", "ours.c"]);
}

/** No header shows the inside of a FILE, so a small program asks the precompiled code itself. */
export async function probeWasiLibc(headers: Files): Promise<void> {
  const source = readFileSync(PROBE);
  const workspace = new Workspace({ ...headers, "probe.c": source });
  const link = ["-nostartfiles", "-Wl,--no-entry", "-o", "probe.wasm"];
  await clang(workspace, [
    ...COMPILE_FLAGS,
    "-iquoteguest/libc",
    "-fno-builtin",
    "probe.c",
    ...link,
  ]);
  const module = new WebAssembly.Module(workspace.files()["probe.wasm"]!.slice());
  // The probe needs no effect of any system call, so each one simply succeeds.
  const calls = WebAssembly.Module.imports(module).map(({ name }) => [name, () => 0]);
  const { exports } = new WebAssembly.Instance(module, {
    wasi_snapshot_preview1: Object.fromEntries(calls),
  });
  const line = (exports.first_failure as () => number)();
  if (line === 0) return;
  const claim = toText(source).split("\n")[line - 1]?.trim();
  throw new Error(`wasi-libc is not as guest/libc assumes: ${PROBE}:${line}: ${claim}`);
}
