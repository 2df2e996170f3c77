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

const DEFINITIONS = [
  /\b(?:const|let|enum) (\w+)\b/g,
  /@unmanaged\s+(?:export )?class (\w+)/g,
  /#\s*define (\w+)/g,
  // A member of an enum, or a number in an object.
  /[{,]\s*(?:\/\/.*\s*)*([A-Z]\w+)(?: = |: -?\d)/g,
  /\b(struct \w+) \{/g,
  /^\} (\w+);/gm,
];

function redefinitions(source: string): string[] {
  return DEFINITIONS.flatMap((pattern) =>
    Array.from(source.matchAll(pattern), ([, name]) => name!),
  ).filter((name) => DESCRIBED.has(name));
}

test("no name of the description is defined anywhere else", () => {
  const found = ["assembly", "guest", "host"]
    .flatMap(listFiles)
    .filter((path) => /\.(ts|c|h)$/.test(path) && !/^(assembly|host)\/abi\//.test(path))
    .flatMap((path) => redefinitions(readFileSync(path, "utf8")).map((name) => `${path}: ${name}`));
  expect(found).toEqual([]);
});

test.each([
  ["export const O_CREAT: i32 = 64;", "O_CREAT"],
  ["const Flags = { O_TRUNC: 0o1000 };", "O_TRUNC"],
  ["enum Cause { Trap }", "Cause"],
  ["@unmanaged\nclass Timespec {}", "Timespec"],
  ["#define SIGKILL 9", "SIGKILL"],
  ["enum { OTHER, FOR_MUTEX = 32 };", "FOR_MUTEX"],
  ["struct rlimit {\n};", "struct rlimit"],
  ["typedef struct {\n} siginfo_t;", "siginfo_t"],
])("the search finds %j", (source, name) => {
  expect(redefinitions(source)).toEqual([name]);
});

test("the description has each constant once", () => {
  const names = groups
    .filter(({ only, isEnum }) => only !== "c" && !isEnum)
    .flatMap(({ tables }) => Object.values(tables).flatMap(Object.keys));
  expect(names.filter((name, place) => names.indexOf(name) !== place)).toEqual([]);
});
