import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SUBJECTS } from "../../host/abi/subjects.ts";
import { cName } from "../../scripts/build/abi/c-headers.ts";
import { listFiles } from "../../scripts/build/files.ts";

const groups = Object.values(SUBJECTS).flatMap(({ constants }) => constants);
const structures = Object.values(SUBJECTS).flatMap(({ structures }) => Object.entries(structures));

/** Constants, enums and structures, as TypeScript and C spell them. */
const DESCRIBED = new Set([
  ...groups.flatMap((group) =>
    Object.entries(group.tables).flatMap(([title, table]) => [
      ...(group.isEnum ? [title] : []),
      ...Object.keys(table).map((name) => cName(title, name, group)),
    ]),
  ),
  ...structures.flatMap(([title, { c, wasiLibc }]) => (c && !wasiLibc ? [title, c] : [title])),
]);

/** Each captures a name that the source defines. */
const DEFINITIONS = {
  ts: [
    /\b(?:const|let|enum) (\w+)/g,
    /@unmanaged\s+(?:export )?class (\w+)/g,
    /[{,]\s*([A-Z]\w+): -?\d/g,
  ],
  c: [
    /#\s*define (\w+)/g,
    // A member of an enum.
    /\b(?=[A-Z])(?<=\benum(?: \w+)? \{(?:[^}]*,)?\s*(?:\/\/.*\s*)*)(\w+)/g,
    /\b(struct \w+) \{/g,
    /^\} (\w+_t);/gm,
  ],
};

function redefinitions(source: string, language: "ts" | "c"): string[] {
  return DEFINITIONS[language]
    .flatMap((pattern) => Array.from(source.matchAll(pattern), ([, name]) => name!))
    .filter((name) => DESCRIBED.has(name));
}

test("no name of the description is defined anywhere else", () => {
  const found = ["assembly", "guest", "host"]
    .flatMap(listFiles)
    .filter((path) => /\.(ts|c|h)$/.test(path) && !/^(assembly|host)\/abi\//.test(path))
    .flatMap((path) =>
      redefinitions(readFileSync(path, "utf8"), path.endsWith(".ts") ? "ts" : "c").map(
        (name) => `${path}: ${name}`,
      ),
    );
  expect(found).toEqual([]);
});

test.each([
  ["ts", "export const O_CREAT: i32 = 64;", "O_CREAT"],
  ["ts", "const Flags = { O_TRUNC: 0o1000 };", "O_TRUNC"],
  ["ts", "enum Cause { Trap }", "Cause"],
  ["ts", "@unmanaged\nclass Timespec {}", "Timespec"],
  ["c", "#define SIGKILL 9", "SIGKILL"],
  ["c", "enum { OTHER, FOR_MUTEX };", "FOR_MUTEX"],
  ["c", "struct rlimit {\n};", "struct rlimit"],
  ["c", "typedef struct {\n} siginfo_t;", "siginfo_t"],
] as const)("the search finds, in %s, %j", (language, source, name) => {
  expect(redefinitions(source, language)).toEqual([name]);
});

test("the description has each constant once", () => {
  const names = groups
    .filter(({ only, isEnum }) => only !== "c" && !isEnum)
    .flatMap(({ tables }) => Object.values(tables).flatMap(Object.keys));
  expect(names.filter((name, place) => names.indexOf(name) !== place)).toEqual([]);
});
