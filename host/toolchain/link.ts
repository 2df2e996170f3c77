/** The link step, where gcc's habits and dynamic linking need more than the driver knows. */
import type { BinaryFiles } from "./files.ts";
import { SYSROOT } from "./flags.ts";
import type { Workspace } from "./llvm.ts";

const LIBRARIES = `/${SYSROOT}/lib`;
/** Values of `-z` that GNU ld has and wasm-ld lacks. Only `now` and `lazy` mean anything here. */
const GNU_KEYWORDS = ["now", "lazy", "relro", "norelro", "noexecstack", "origin"];
/** Options of GNU ld that change nothing here. Backtraces and adapted calls need the names. */
const IGNORED_OPTION =
  /^(-s|--strip-all|--(no-)?as-needed|--(start|end)-group|--no-undefined|--hash-style=.*|--sort-common|--warn-common|-Bsymbolic-functions)$/;
/** One about a function of C++ stays, for its stub cannot be traced to a symbol. */
const MISMATCH_WARNING = /^.*warning: function signature mismatch: [\w$.]+\n(>>> .*\n)*\n?/gm;
/** As the name section spells it: behind its length. */
const STUB_PREFIX = "signature_mismatch:";
const MISMATCH_STUB = new RegExp(`.${STUB_PREFIX}`, "gs");
/** As a symbol table spells them: behind their length. */
const DYNAMIC_LINKER_CALLS = ["\x06dlopen", "\x05dlsym"];
const SHARED_LIBRARY_START = "\x08dylink.0";
const latin1 = new TextDecoder("latin1");

export function isSharedLibrary(contents: Uint8Array): boolean {
  return latin1.decode(contents.subarray(0, 32)).includes(SHARED_LIBRARY_START);
}

/**
 * Runs the driver's command for wasm-ld. Where a call does not fit its function's type, wasm-ld
 * leaves a stub that traps. The rewriter makes that call the function, if the function is exported.
 */
export async function link(workspace: Workspace, step: readonly string[]): Promise<boolean> {
  const command = adjustLink(step, workspace.files());
  const attempt = async (...more: string[]) => {
    const branch = workspace.branch();
    return { branch, succeeded: await branch.attempt([...command, ...more]) };
  };
  let last = await attempt();
  const output = command[command.lastIndexOf("-o") + 1]?.replace(/^\//, "") ?? "";
  const names = new Set<string>();
  // A function that is now kept may make such calls itself.
  while (last.succeeded && last.branch.stderr.match(MISMATCH_WARNING)) {
    const known = names.size;
    for (const name of mismatchedNames(last.branch.files()[output])) names.add(name);
    // wasm-ld gives both of these the name `main`.
    if (names.has("main")) names.add("__main_argc_argv");
    if (names.size === known) break;
    last = await attempt(...Array.from(names, (name) => `--export-if-defined=${name}`));
  }
  workspace.adopt(last.branch);
  workspace.stderr += last.branch.stderr.replace(MISMATCH_WARNING, "");
  return last.succeeded;
}

function mismatchedNames(program: Uint8Array = new Uint8Array()): string[] {
  const text = latin1.decode(program);
  return Array.from(text.matchAll(MISMATCH_STUB), ({ index }) =>
    text.slice(index + 1 + STUB_PREFIX.length, index + 1 + (program[index] ?? 0)),
  ).filter((name) => /^[\w$.]+$/.test(name));
}

function adjustLink(command: readonly string[], files: BinaryFiles): string[] {
  const isKeyword = (at: number): boolean =>
    command[at - 1] === "-z" && GNU_KEYWORDS.includes(command[at] ?? "");
  const adjusted = command.filter(
    (word, at) => !IGNORED_OPTION.test(word) && !isKeyword(at) && !isKeyword(at + 1),
  );
  const binding = command.findLast((word, at) => isKeyword(at) && /^(now|lazy)$/.test(word));
  if (binding === "now") adjusted.push(`${LIBRARIES}/bind_now.o`);
  if (command.includes("-shared")) return adjusted;

  // A library brings no libc, so a program that may load one holds and exports all of it.
  const inputs = Object.entries(files)
    .filter(([path]) => !path.startsWith(SYSROOT) && /\.(o|a|so[.\d]*)$/.test(path))
    .map(([, contents]) => contents);
  const linksLibrary = inputs.some(isSharedLibrary);
  if (linksLibrary)
    adjusted.push("--export-dynamic", "--export-if-defined=__wasm_apply_data_relocs");
  if (linksLibrary || inputs.some(callsDynamicLinker)) adjusted.push(`@${LIBRARIES}/libc.exports`);
  return adjusted;
}

function callsDynamicLinker(object: Uint8Array): boolean {
  const text = latin1.decode(object);
  return DYNAMIC_LINKER_CALLS.some((name) => text.includes(name));
}
