/** The link step, where gcc's habits and dynamic linking need more than the driver knows. */
import type { BinaryFiles } from "./files.ts";
import { SYSROOT } from "./flags.ts";

const LIBRARIES = `/${SYSROOT}/lib`;
/** Values of `-z` that GNU ld has and wasm-ld lacks. Only `now` and `lazy` mean anything here. */
const GNU_KEYWORDS = ["now", "lazy", "relro", "norelro", "noexecstack", "origin"];
/** As a symbol table spells them: behind their length. */
const DYNAMIC_LINKER_CALLS = ["\x06dlopen", "\x05dlsym"];
const SHARED_LIBRARY_START = "\x08dylink.0";
const latin1 = new TextDecoder("latin1");

export function isSharedLibrary(contents: Uint8Array): boolean {
  return latin1.decode(contents.subarray(0, 32)).includes(SHARED_LIBRARY_START);
}

/** Takes the driver's command for wasm-ld, and the files that exist by then. */
export function adjustLink(command: readonly string[], files: BinaryFiles): string[] {
  const isKeyword = (at: number): boolean =>
    command[at - 1] === "-z" && GNU_KEYWORDS.includes(command[at] ?? "");
  const adjusted = command.filter((_, at) => !isKeyword(at) && !isKeyword(at + 1));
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
