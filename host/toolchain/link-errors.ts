/** Rewords the linker's messages so that they name the user's own files instead of ours. */
import { type BinaryFiles, toText } from "./files.ts";
import { isSource, SYSROOT } from "./flags.ts";

const UNDEFINED_SYMBOL = /^wasm-ld: (error|warning): (.+?): (undefined symbol: .*)$/gm;
const MISSING_MAIN = /^.*: error: undefined symbol: main$/gm;
/** An object or archive of ours, and the member that is meant. */
const SYSTEM_FILE = new RegExp(String.raw`/(?:${SYSROOT}|usr)/lib/\S+?\.[ao]\b(?:\(\S*\))?`, "g");
const TOO_MANY_ERRORS = /^wasm-ld: error: too many errors emitted.*\n/m;
const FOUR_LETTER_FUNCTION = /\b([main]{4})\s*\(/gi;

/** `sources` has the source of each temporary object. */
export function explainLinkErrors(
  said: string,
  sources: ReadonlyMap<string, string>,
  files: BinaryFiles,
): string {
  let text = said.replace(TOO_MANY_ERRORS, "");
  for (const [object, source] of sources) text = text.replaceAll(object, () => source);
  const lines = text
    .replace(SYSTEM_FILE, (path) => (path.includes("libc++") ? "libc++" : "libc"))
    .replace(UNDEFINED_SYMBOL, "$2: $1: $3")
    .replace(MISSING_MAIN, () => explainMissingMain(files))
    .split("\n");
  // The linker complains once for each use of a symbol.
  const seen = new Set<string>();
  const isRepeat = (line: string) => seen.has(line) || !seen.add(line);
  return lines
    .filter((line) => !(/undefined symbol|^cc: /.test(line) && isRepeat(line)))
    .join("\n");
}

function explainMissingMain(files: BinaryFiles): string {
  const notes = Object.entries(files)
    .filter(([path]) => isSource(path))
    .flatMap(([path, contents]) => {
      const hint = hintAboutMain(toText(contents));
      return hint ? [`cc: note: ${path} ${hint}`] : [];
    });
  return ["cc: error: the program has no `main` function", ...notes].join("\n");
}

function hintAboutMain(source: string): string | undefined {
  if (source.trim() === "") return "is empty";
  if (/\bstatic\s+(\w+\s+)?main\s*\(/.test(source)) return "has one, but it must not be `static`";
  const misspelt = Array.from(source.matchAll(FOUR_LETTER_FUNCTION), ([, name = ""]) => name).find(
    (name) => name !== "main" && new Set(name.toLowerCase()).size === name.length,
  );
  return misspelt && `has \`${misspelt}\`, which may be a misspelling`;
}
