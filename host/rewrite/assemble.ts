/**
 * Puts the rewritten functions into a module. The module has no data segments, because the host
 * fills its memory.
 */
import {
  External,
  FUNCREF,
  FUNCTION_TYPE,
  I32,
  MAGIC,
  Op,
  Section,
  VERSION,
} from "./binary/opcodes.ts";
import { functionOf, NULL_REFERENCE } from "./binary/types.ts";
import { Writer } from "./binary/writer.ts";
import type { CodeIndex, ModuleBuilder } from "./builder.ts";
import { addRunFunction, addSaveFunction } from "./entries.ts";
import { FUNCTION_NAMES, NAME_SECTION, writeNames } from "./names.ts";
import {
  CATALOG_EXPORT,
  guestGlobal,
  HOST_MODULE,
  KERNEL_MODULE,
  PROGRAM_MODULE,
  RUN_EXPORT,
  SAVE_EXPORT,
  SHARED_GLOBALS,
  STACK_POINTER_EXPORT,
  TWINS_EXPORT,
  tableExport,
} from "./runtime.ts";

const NO_MAXIMUM = 0;
const [IMMUTABLE, MUTABLE] = [0, 1];
const ACTIVE_WITH_TABLE_INDEX = 2;
const FUNCTION_INDEXES = 0;

/** A table's initial content: function indexes, with undefined for an empty entry. */
type TableContent = (number | undefined)[];

interface Assembled {
  readonly bytes: Uint8Array;
  readonly index: CodeIndex;
}

type Export = [name: string, kind: number, index: number];

export function assembleProgram(
  builder: ModuleBuilder,
  tables: readonly Int32Array[],
  isDynamic: boolean,
): Assembled {
  const contents = tables.map((table) => functionsIn(builder, table));
  const twinTable = contents.push(builder.twins) - 1;
  const exports: Export[] = [
    [RUN_EXPORT, External.function, addRunFunction(builder, twinTable)],
    [SAVE_EXPORT, External.function, addSaveFunction(builder)],
  ];
  if (builder.survey.usesServedInstructions || isDynamic) {
    for (const index of tables.keys()) exports.push([tableExport(index), External.table, index]);
  }
  if (builder.survey.usesServedInstructions) {
    const catalog: TableContent = [];
    for (const index of builder.source.referenced) catalog[index] = builder.functionIndex(index);
    exports.push([CATALOG_EXPORT, External.table, contents.push(catalog) - 1]);
  }
  if (isDynamic) {
    exports.push([TWINS_EXPORT, External.table, twinTable]);
    for (const [name, index] of Object.entries(SHARED_GLOBALS))
      exports.push([name, External.global, index]);
    exports.push([STACK_POINTER_EXPORT, External.global, guestGlobal(builder.stackPointer!)]);
  }
  return assemble(builder, contents, exports);
}

/** A library puts its functions in the program's tables, and exports nothing. */
export function assembleLibrary(builder: ModuleBuilder, table: Int32Array): Assembled {
  const twins: TableContent = new Array(builder.firstTwin).concat(builder.twins);
  return assemble(builder, [functionsIn(builder, table), twins], []);
}

function assemble(builder: ModuleBuilder, contents: TableContent[], exports: Export[]): Assembled {
  const { source, bodies, extras } = builder;
  const module = new Writer().copy(MAGIC).copy(VERSION);
  const section = (id: number, write: (out: Writer) => void): void => {
    const out = new Writer();
    write(out);
    module.byte(id).sized(out);
  };
  section(Section.type, (out) => writeTypes(builder, out));
  section(Section.import, (out) => writeImports(builder, out));
  section(Section.function, (out) =>
    out.vector([...bodies.types, ...extras.types], (type) => out.unsigned(type)),
  );
  if (!source.importsMemory) {
    section(Section.table, (out) =>
      out.vector(contents, ({ length }) => out.byte(FUNCREF).byte(NO_MAXIMUM).unsigned(length)),
    );
    section(Section.global, (out) => writeGlobals(builder, out));
  }
  section(Section.export, (out) =>
    out.vector(exports, ([name, kind, index]) => out.name(name).byte(kind).unsigned(index)),
  );
  section(Section.element, (out) => writeElements(contents, out));
  section(Section.code, (out) => {
    out.unsigned(bodies.types.length + extras.types.length);
    for (const { code } of [bodies, extras]) out.copy(code.bytes, 0, code.length);
  });
  const index = builder.index(module.length - bodies.code.length - extras.code.length);
  section(Section.custom, (out) =>
    out.name(NAME_SECTION).byte(FUNCTION_NAMES).sized(writeNames(new Writer(), index)),
  );
  return { bytes: module.written(), index };
}

function functionsIn(builder: ModuleBuilder, table: Int32Array): TableContent {
  return Array.from(table, (reference) =>
    reference === NULL_REFERENCE ? undefined : builder.functionIndex(functionOf(reference)),
  );
}

function writeTypes(builder: ModuleBuilder, out: Writer): void {
  out.vector(builder.types, ({ params, results }) => {
    out.byte(FUNCTION_TYPE);
    for (const types of [params, results]) out.vector(types, (type) => out.byte(type));
  });
}

function writeImports(builder: ModuleBuilder, out: Writer): void {
  const importOf = (module: string, name: string, kind: number): Writer =>
    out.name(module).name(name).byte(kind);
  const isLibrary = builder.source.importsMemory;
  const tables = isLibrary ? [tableExport(0), TWINS_EXPORT] : [];
  const globals = isLibrary ? [...Object.keys(SHARED_GLOBALS), STACK_POINTER_EXPORT] : [];
  out.unsigned(builder.imports.length + 3 + tables.length + globals.length);
  for (const { module, name, type } of builder.imports) {
    importOf(module, name, External.function).unsigned(type);
  }
  importOf(HOST_MODULE, "memory", External.memory).byte(NO_MAXIMUM).unsigned(0);
  importOf(KERNEL_MODULE, "fuel", External.global).byte(I32).byte(MUTABLE);
  importOf(HOST_MODULE, "base", External.global).byte(I32).byte(IMMUTABLE);
  for (const name of globals)
    importOf(PROGRAM_MODULE, name, External.global).byte(I32).byte(MUTABLE);
  for (const name of tables)
    importOf(PROGRAM_MODULE, name, External.table).byte(FUNCREF).byte(NO_MAXIMUM).unsigned(0);
}

function writeGlobals({ source }: ModuleBuilder, out: Writer): void {
  const ours = { type: I32, mutable: true, initializer: Uint8Array.of(Op.i32Const, 0) };
  const [fuel, stackLimit] = [ours, ours];
  out.vector([fuel, stackLimit, ...source.globals], ({ type, mutable, initializer }) => {
    out.byte(type).byte(mutable ? MUTABLE : IMMUTABLE);
    out.copy(initializer).op(Op.end);
  });
}

function writeElements(contents: readonly TableContent[], out: Writer): void {
  const runs: { table: number; offset: number; functions: number[] }[] = [];
  contents.forEach((content, table) => {
    content.forEach((index, offset) => {
      if (index === undefined) return;
      if (content[offset - 1] === undefined) runs.push({ table, offset, functions: [] });
      runs.at(-1)!.functions.push(index);
    });
  });
  out.vector(runs, ({ table, offset, functions }) => {
    out.unsigned(ACTIVE_WITH_TABLE_INDEX).unsigned(table).constant(offset).op(Op.end);
    out.byte(FUNCTION_INDEXES).vector(functions, (index) => out.unsigned(index));
  });
}
