// C files that compile only if the compiler and wasi-libc agree with the description.
import { fieldBytes, offsetOf, sizeOf } from "../../../host/abi/layout.ts";
import type { Subject } from "../../../host/abi/subjects.ts";
import type { ConstantGroup, Structure } from "../../../host/abi/types.ts";
import { cValue, headerPath } from "./c-headers.ts";

/** Without these, some of wasi-libc's headers refuse to compile, or leave something out. */
const SWITCHES = ["_WASI_EMULATED_SIGNAL", "_WASI_EMULATED_MMAN", "__NEED_struct_winsize"];

/** To be compiled with wasi-libc's headers alone, as its precompiled code was. */
export function wasiLibcAssertions(subjects: readonly Subject[]): string {
  const constants = subjects
    .flatMap(({ constants }) => constants)
    .filter(({ wasiLibc }) => wasiLibc);
  const structures = subjects
    .flatMap(({ structures }) => Object.values(structures))
    .filter(({ wasiLibc }) => wasiLibc);
  return [
    ...SWITCHES.map((name) => `#define ${name}`),
    ...constants.flatMap((group) => [include(group.wasiLibc), ...assertConstants(group)]),
    ...structures.flatMap((structure) => [include(structure.wasiLibc), ...assertLayout(structure)]),
  ].join("\n");
}

/** To be compiled with our headers, as programs are. */
export function ourAssertions(subjects: readonly Subject[]): string {
  return subjects
    .flatMap(({ structures }) => Object.entries(structures))
    .filter(([, { c }]) => c)
    .flatMap(([title, structure]) => [
      include(structure.header ?? structure.wasiLibc),
      include(structure.wasiLibc ?? headerPath(title)),
      ...assertLayout(structure),
    ])
    .join("\n");
}

const include = (header = "stddef.h") => `#include <${header}>`;
const assert = (condition: string) => `_Static_assert(${condition}, "host/abi/ says otherwise");`;

function assertConstants({ tables, theirPrefix = "" }: ConstantGroup): string[] {
  return Object.values(tables)
    .flatMap((table) => Object.entries(table))
    .map(([name, value]) => assert(`${theirPrefix}${name} == ${cValue(value)}`));
}

function assertLayout(structure: Structure): string[] {
  const { c, fields, tail, isPrefix } = structure;
  const members = Object.entries({ ...fields, ...tail }).flatMap(([name, field]) => {
    const [, declaration] = field;
    if (!declaration) return [];
    const member = memberName(declaration);
    return [
      `__builtin_offsetof(${c}, ${member}) == ${offsetOf(structure, name)}`,
      `sizeof(((${c} *)0)->${member}) == ${fieldBytes(field)}`,
    ];
  });
  return [...members, `sizeof(${c}) ${isPrefix ? ">=" : "=="} ${sizeOf(structure)}`].map(assert);
}

/** The name ends a declaration, unless that declares a pointer to a function. */
function memberName(declaration: string): string {
  return (/[\w.]+$/.exec(declaration) ?? /(?<=\(\*)\w+/.exec(declaration))![0];
}
