/** Parses a module's sections. Function bodies stay undecoded. */
import { LIMITS } from "../limits.ts";
import { checkLimit, refuse, refuseFeature, refuseMalformed } from "../refuse.ts";
import { Instruction } from "./instruction.ts";
import { External, FUNCTION_TYPE, MAGIC, Op, Section, VERSION } from "./opcodes.ts";
import { Reader } from "./reader.ts";
import { NULL_REFERENCE, readValueType, referenceTo, type Signature } from "./types.ts";
import { Writer } from "./writer.ts";

export interface Import {
  readonly module: string;
  readonly name: string;
}

export interface Limits {
  readonly initial: number;
  readonly maximum: number;
}

export interface Global {
  readonly type: number;
  readonly mutable: boolean;
  /** The one instruction that gives its first value. */
  readonly initializer: Uint8Array;
  /** That value, if it is an i32 or a reference. */
  readonly value: number;
}

export interface Segment<Content> {
  readonly content: Content;
  /** Where an active segment goes at start-up. */
  readonly target?: { readonly index: number; readonly offset: number };
  /** Whether instructions can still read it after start-up. */
  readonly passive: boolean;
}

export class WasmModule {
  types: Signature[] = [];
  imports: Import[] = [];
  /** Of all functions, imported ones first. */
  signatures: Signature[] = [];
  /** Of the functions that follow the imports: locals, then code. */
  bodies: Uint8Array[] = [];
  tables: Limits[] = [];
  memory: Limits | undefined;
  globals: Global[] = [];
  exports = new Map<string, { kind: number; index: number }>();
  start: number | undefined;
  elements: Segment<Int32Array>[] = [];
  data: Segment<Uint8Array>[] = [];
  /** Functions whose address the module takes. */
  referenced = new Set<number>();

  exported(name: string, kind: number): number | undefined {
    const entry = this.exports.get(name);
    return entry?.kind === kind ? entry.index : undefined;
  }
}

export function parseModule(bytes: Uint8Array): WasmModule {
  checkLimit("bytes", bytes.length, LIMITS.moduleBytes);
  const hasAt = (offset: number, expected: Uint8Array): boolean =>
    expected.every((byte, i) => bytes[offset + i] === byte);
  if (!hasAt(0, MAGIC)) refuse("not a WebAssembly module");
  if (!hasAt(MAGIC.length, VERSION)) refuseMalformed("it is cut short, or is a component");

  const module = new WasmModule();
  const reader = new Reader(bytes, MAGIC.length + VERSION.length);
  while (!reader.done) readSection(module, reader.byte(), reader.sized());
  checkLimit("functions", module.signatures.length, LIMITS.functions);
  checkLimit("globals", module.globals.length, LIMITS.globals);
  checkLimit("tables", module.tables.length, LIMITS.tables);
  const entries = module.tables.reduce((sum, table) => sum + table.initial, 0);
  checkLimit("table entries", entries, LIMITS.tableEntries);
  return module;
}

function readSection(module: WasmModule, id: number, reader: Reader): void {
  switch (id) {
    case Section.custom:
    case Section.dataCount:
      break;
    case Section.type:
      module.types = reader.vector(() => readSignature(reader));
      break;
    case Section.import:
      module.imports = reader.vector(() => readImport(module, reader));
      break;
    case Section.function:
      reader.vector(() => declareFunction(module, reader));
      break;
    case Section.table:
      module.tables = reader.vector(() => readTable(reader));
      break;
    case Section.memory: {
      const memories = reader.vector(() => readLimits(reader));
      if (memories.length > 1) refuseFeature("multiple memories");
      module.memory = memories[0];
      break;
    }
    case Section.global:
      module.globals = reader.vector(() => readGlobal(module, reader));
      break;
    case Section.export:
      reader.vector(() =>
        module.exports.set(reader.name(), { kind: reader.byte(), index: reader.unsigned() }),
      );
      break;
    case Section.start:
      module.start = reader.unsigned();
      break;
    case Section.element:
      module.elements = reader.vector(() => readElements(module, reader));
      break;
    case Section.code:
      module.bodies = reader.vector(() => reader.sized().rest());
      break;
    case Section.data:
      module.data = reader.vector(() => readData(module, reader));
      break;
    case Section.tag:
      refuseFeature("exception handling");
      break;
    default:
      refuseMalformed(`unknown section ${id}`);
  }
}

const GC_TYPE_FORMS = [0x4e, 0x4f, 0x50, 0x5e, 0x5f];

function readSignature(reader: Reader): Signature {
  const form = reader.byte();
  if (GC_TYPE_FORMS.includes(form)) refuseFeature("garbage collection");
  if (form !== FUNCTION_TYPE) refuseMalformed("unknown form of type");
  const readTypes = (): number[] => reader.vector(() => readValueType(reader));
  const signature = { params: readTypes(), results: readTypes() };
  const longest = Math.max(signature.params.length, signature.results.length);
  checkLimit("parameters or results of a function", longest, LIMITS.signatureLength);
  return signature;
}

function declareFunction(module: WasmModule, reader: Reader): void {
  module.signatures.push(module.types[reader.unsigned()] ?? refuseMalformed("unknown type index"));
}

function readImport(module: WasmModule, reader: Reader): Import {
  const entry = { module: reader.name(), name: reader.name() };
  const kind = reader.byte();
  if (kind === External.tag) refuseFeature("exception handling");
  if (kind === External.memory) readLimits(reader); // Names a shared or 64-bit memory.
  if (kind !== External.function) refuseImport(entry, "only functions can be imported");
  declareFunction(module, reader);
  return entry;
}

export function refuseImport({ module, name }: Import, cause: string): never {
  // The names are the guest's text: quoting keeps them on one line and free of escapes.
  refuse(`the module imports ${JSON.stringify(`${module}.${name}`)}: ${cause}`);
}

const LimitFlag = { hasMaximum: 1, shared: 2, wide: 4, pageSize: 8 } as const;

function readLimits(reader: Reader): Limits {
  const flags = reader.byte();
  if (flags & LimitFlag.shared) refuseFeature("shared memory");
  if (flags & LimitFlag.wide) refuseFeature("memory64");
  if (flags & LimitFlag.pageSize) refuseFeature("custom page sizes");
  const initial = reader.unsigned();
  return { initial, maximum: flags & LimitFlag.hasMaximum ? reader.unsigned() : Infinity };
}

const TABLE_WITH_INITIALIZER = 0x40;

function readTable(reader: Reader): Limits {
  if (reader.peek() === TABLE_WITH_INITIALIZER) refuseFeature("typed function references");
  readValueType(reader);
  return readLimits(reader);
}

function readGlobal(module: WasmModule, reader: Reader): Global {
  return {
    type: readValueType(reader),
    mutable: reader.byte() !== 0,
    ...readConstant(module, reader),
  };
}

function readConstant(module: WasmModule, reader: Reader): Pick<Global, "initializer" | "value"> {
  const instruction = new Instruction(reader);
  const opcode = instruction.next();
  let value = instruction.first;
  let initializer = reader.bytes.subarray(instruction.start, reader.position);
  if (opcode === Op.refNull || opcode === Op.refFunc) {
    value = opcode === Op.refNull ? NULL_REFERENCE : takeAddress(module, value);
    const writer = new Writer().constant(value);
    initializer = writer.bytes.subarray(0, writer.length);
  }
  if (instruction.next() !== Op.end || opcode === Op.globalGet) {
    refuseFeature("extended constant expressions");
  }
  return { initializer, value };
}

function takeAddress(module: WasmModule, functionIndex: number): number {
  module.referenced.add(functionIndex);
  return referenceTo(functionIndex);
}

const SegmentFlag = { inactive: 1, explicitIndex: 2, expressions: 4 } as const;

function readTarget(module: WasmModule, reader: Reader, flags: number): Segment<never>["target"] {
  if (flags & SegmentFlag.inactive) return undefined;
  const index = flags & SegmentFlag.explicitIndex ? reader.unsigned() : 0;
  return { index, offset: readConstant(module, reader).value >>> 0 };
}

function readElements(module: WasmModule, reader: Reader): Segment<Int32Array> {
  const flags = reader.unsigned();
  const mode = flags & ~SegmentFlag.expressions;
  const target = readTarget(module, reader, flags);
  const asExpressions = flags !== mode;
  if (mode !== 0 && asExpressions) readValueType(reader);
  else if (mode !== 0) reader.skip(1);
  const references = reader.vector(() =>
    asExpressions ? readConstant(module, reader).value : takeAddress(module, reader.unsigned()),
  );
  return { content: Int32Array.from(references), target, passive: mode === SegmentFlag.inactive };
}

function readData(module: WasmModule, reader: Reader): Segment<Uint8Array> {
  const target = readTarget(module, reader, reader.unsigned());
  return { content: reader.sized().rest(), target, passive: target === undefined };
}

/** Splits a function body into the types of its locals and a cursor on its code. */
export function openBody(body: Uint8Array): { locals: number[]; instruction: Instruction } {
  const reader = new Reader(body);
  const locals: number[] = [];
  reader.vector(() => {
    const count = reader.unsigned();
    const type = readValueType(reader);
    checkLimit("locals in a function", locals.length + count, LIMITS.locals);
    for (let i = 0; i < count; i++) locals.push(type);
  });
  return { locals, instruction: new Instruction(reader) };
}
