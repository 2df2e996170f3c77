// The description as AssemblyScript: constants, enums and unmanaged classes.
import { sizeOf } from "../../../host/abi/layout.ts";
import type { Subject } from "../../../host/abi/subjects.ts";
import type { ConstantGroup, Field, Structure } from "../../../host/abi/types.ts";
import { literal, NOTICE, snakeCase } from "./spelling.ts";

export function kernelSource({ constants, structures }: Subject): string {
  const groups = constants.filter(({ only }) => only !== "c").flatMap(declareConstants);
  const classes = Object.entries(structures)
    .filter(([, { only }]) => only !== "c")
    .map(([name, structure]) => declareClass(name, structure, structures));
  return `${[NOTICE, ...groups, ...classes].join("\n\n")}\n`;
}

function declareConstants({ tables, type = "i32", isEnum }: ConstantGroup): string[] {
  return Object.entries(tables).map(([title, table]) => {
    const lines = Object.entries(table).map(([name, value]) => {
      if (typeof value === "string") throw new Error(`the kernel cannot have the string ${name}`);
      return isEnum
        ? `  ${name} = ${value},`
        : `export const ${name}: ${type} = ${literal(value)};`;
    });
    return (isEnum ? [`export enum ${title} {`, ...lines, "}"] : [`// ${title}`, ...lines]).join(
      "\n",
    );
  });
}

function declareClass(name: string, structure: Structure, others: Subject["structures"]): string {
  const { base, ...own } = structure.fields;
  const parent = base
    ? ` extends ${Object.keys(others).find((other) => others[other] === base[0])}`
    : "";
  const members = Object.entries(own).flatMap(([label, field]) => declareMembers(label, field));
  const lines = ["@unmanaged", `export class ${name}${parent} {`, ...members, "}"];
  if (structure.tail) {
    const size = `${snakeCase(name).toUpperCase()}_BYTES`;
    lines.push(
      "/** With the fields that the class leaves out. */",
      `export const ${size}: u32 = ${sizeOf(structure)};`,
    );
  }
  return lines.join("\n");
}

/** A class cannot hold an array or another class in place, so their parts become its members. */
function declareMembers(name: string, [type, , length]: Field): string[] {
  if (length)
    return Array.from({ length }, (_, index) => declareMembers(name + index, [type])).flat();
  if (typeof type === "string") return [`  ${name}: ${type};`];
  return Object.entries(type.fields).flatMap(([part, field]) =>
    declareMembers(name + part.charAt(0).toUpperCase() + part.slice(1), field),
  );
}
