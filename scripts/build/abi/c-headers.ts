// The description as C: a small header for each table and structure. The headers in guest/ include
// each at the place where its names belong.
import { MACROS } from "../../../host/abi/macros.ts";
import type { Subject } from "../../../host/abi/subjects.ts";
import type { ConstantGroup, ConstantTable, Structure } from "../../../host/abi/types.ts";
import { literal, NOTICE, snakeCase } from "./spelling.ts";

export const headerPath = (title: string): string => `forkbox/abi/${snakeCase(title)}.h`;

/** By their paths beneath the folder of headers. */
export function cHeaders(subjects: readonly Subject[]): Record<string, string> {
  const headers: Record<string, string> = {};
  const add = (title: string, lines: string[]) => {
    if (headerPath(title) in headers) throw new Error(`host/abi/ has two things named ${title}`);
    headers[headerPath(title)] = [NOTICE, "#pragma once", "", ...lines, ""].join("\n");
  };
  for (const { constants, structures } of subjects) {
    for (const group of constants.filter(isDefinedByUs))
      for (const [title, table] of Object.entries(group.tables))
        add(title, defineConstants(title, table, group));
    for (const [title, structure] of Object.entries(structures))
      if (structure.c && !structure.wasiLibc) add(title, defineStructure(structure.c, structure));
  }
  for (const [title, macros] of Object.entries(MACROS))
    add(
      title,
      Object.entries(macros).map(([head, body]) => `#define ${head} ${body}`),
    );
  return headers;
}

const isDefinedByUs = ({ only, wasiLibc, isRedefined }: ConstantGroup) =>
  only !== "kernel" && (!wasiLibc || isRedefined);

/** The name that our C has for a constant in the table `title`. */
export function cName(
  title: string,
  name: string,
  { isEnum, ourPrefix = "" }: ConstantGroup,
): string {
  return isEnum ? `${snakeCase(title)}_${snakeCase(name)}`.toUpperCase() : ourPrefix + name;
}

export function cValue(value: ConstantTable[string]): string {
  if (typeof value === "string") return value;
  if (typeof value === "bigint") return `${literal(value)}ULL`;
  return value < 0 ? `(${value})` : literal(value);
}

function defineConstants(title: string, table: ConstantTable, group: ConstantGroup): string[] {
  const { cEnum, cType } = group;
  const rows = Object.entries(table).map(([name, value]) => [
    cName(title, name, group),
    cValue(value),
  ]);
  if (cEnum) return [`typedef enum { ${rows.map((row) => row.join(" = ")).join(", ")} } ${cEnum};`];
  return rows.map(([name, value]) => `#define ${name} ${cType ? `((${cType})${value})` : value}`);
}

function defineStructure(type: string, { tag, fields, tail }: Structure): string[] {
  const members = Object.values({ ...fields, ...tail })
    .filter(([, declaration]) => declaration)
    .map(([, declaration, length]) => `  ${declaration}${length ? `[${length}]` : ""};`);
  if (type.startsWith("struct ")) return [`${type} {`, ...members, "};"];
  return [`typedef struct ${tag ? `${tag} ` : ""}{`, ...members, `} ${type};`];
}
