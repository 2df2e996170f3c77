/**
 * The link step, with the changes that gcc's options and dynamic linking need beyond the driver's.
 */
import { Section } from "../rewrite/binary/opcodes.ts";
import { findSection } from "../rewrite/binary/sections.ts";
import { LIMITS } from "../rewrite/limits.ts";
import { TOO_MUCH_DATA } from "./crash.ts";
import type { BinaryFiles } from "./files.ts";
import { SYSROOT } from "./flags.ts";
import { SPARSE_SECTION } from "./ir/sparse-arrays.ts";
import { explainLinkErrors } from "./link-errors.ts";
import type { Workspace } from "./llvm.ts";
import { withoutZeroRuns } from "./zeros.ts";

const LIBRARIES = `/${SYSROOT}/lib`;
/** Values of `-z` that GNU ld has and wasm-ld lacks. Only `now` and `lazy` mean anything here. */
const GNU_KEYWORDS = ["now", "lazy", "relro", "norelro", "noexecstack", "origin"];
/** Options of GNU ld that change nothing here. Backtraces and adapted calls need the names. */
const IGNORED_OPTION =
  /^(-s|--strip-all|--(no-)?as-needed|--(start|end)-group|--no-undefined|--hash-style=.*|--sort-common|--warn-common|-Bsymbolic-functions)$/;
/**
 * Matches the warning for a C function. The warning for a C++ function is left in, because its stub
 * cannot be traced to a symbol.
 */
const MISMATCH_WARNING = /^.*warning: function signature mismatch: [\w$.]+\n(>>> .*\n)*\n?/gm;
/** How the names of those stubs begin. In the name section, a length byte precedes each name. */
const STUB_PREFIX = "signature_mismatch:";
const MISMATCH_STUB = new RegExp(`.${STUB_PREFIX}`, "gs");
/** These names start with their length byte, as they do in a wasm file. */
const DYNAMIC_LINKER_CALLS = ["\x06dlopen", "\x05dlsym"];
const SHARED_LIBRARY_START = "\x08dylink.0";
const latin1 = new TextDecoder("latin1");

export function isSharedLibrary(contents: Uint8Array): boolean {
  return latin1.decode(contents.subarray(0, 32)).includes(SHARED_LIBRARY_START);
}

/**
 * Runs the driver's command for wasm-ld. Where a call does not match its function's type, wasm-ld
 * leaves a stub that traps. The rewriter can make the stub call the real function if that is
 * exported, so the link is repeated with such functions exported.
 */
export async function link(
  workspace: Workspace,
  step: readonly string[],
  sourcesOfObjects: ReadonlyMap<string, string>,
): Promise<boolean> {
  const command = adjustLink(step, workspace.files());
  const output = command[command.lastIndexOf("-o") + 1]?.replace(/^\//, "") ?? "";
  const attempt = async (...more: string[]) => {
    const branch = workspace.branch();
    const succeeded = await branch.attempt([...command, ...more]);
    const module = succeeded && !command.some(isRelocatable) ? branch.files()[output] : undefined;
    if (!module) return { branch, succeeded };
    const fits = initialPages(module) <= LIMITS.memoryPages;
    if (fits) branch.write(output, withoutZeroRuns(module));
    else branch.stderr += `cc: error: ${TOO_MUCH_DATA}\n`;
    return { branch, succeeded: fits };
  };
  let last = await attempt();
  const names = new Set<string>();
  // A function that is newly exported may make mismatched calls itself, so repeat until none is
  // new.
  while (last.succeeded && last.branch.stderr.match(MISMATCH_WARNING)) {
    const known = names.size;
    for (const name of mismatchedNames(last.branch.files()[output])) names.add(name);
    // wasm-ld gives both of these the name `main`.
    if (names.has("main")) names.add("__main_argc_argv");
    if (names.size === known) break;
    last = await attempt(...Array.from(names, (name) => `--export-if-defined=${name}`));
  }
  const said = last.branch.stderr.replace(MISMATCH_WARNING, "");
  workspace.stderr += explainLinkErrors(said, sourcesOfObjects, workspace.files());
  workspace.adopt(last.branch);
  return last.succeeded;
}

/** Returns the initial size of a module's memory, or 0 for a library, which has none of its own. */
function initialPages(module: Uint8Array): number {
  const memories = findSection(module, Section.memory)?.content;
  if (!memories) return 0;
  // The number of memories, and the first one's flags.
  memories.skip(2);
  return memories.unsigned();
}

const isRelocatable = (word: string): boolean => /^(-r|--relocatable|--emit-relocs)$/.test(word);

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
  const inputs = Object.entries(files)
    .filter(([path]) => !path.startsWith(SYSROOT) && /\.(o|a|so[.\d]*)$/.test(path))
    .map(([, contents]) => contents);
  if (command.includes("-shared")) {
    // Without this feature, the linker joins all of a library's sections and writes out the gaps.
    const isSparse = inputs.some((input) => latin1.decode(input).includes(SPARSE_SECTION));
    return isSparse ? [...adjusted, "--extra-features=extended-const"] : adjusted;
  }

  // A library brings no libc, so a program that may load one holds and exports all of it.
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
