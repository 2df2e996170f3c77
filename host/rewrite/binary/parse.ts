import { STACK_POINTER } from "../../abi/constants/program.ts";
import { LIMITS } from "../limits.ts";
import { DYLINK_SECTION, LinkInfo } from "../linking/dylink.ts";
import type { Placement } from "../linking/link.ts";
import { FUNCTION_NAMES, NAME_SECTION, tidyName } from "../names.ts";
import { Origin } from "../origins.ts";
import { checkLimit, refuse, refuseFeature, refuseMalformed } from "../refuse.ts";
import { Instruction } from "./instruction.ts";
import {
  constant,
  type Global,
  type Import,
  type Limits,
  refuseImport,
  type Segment,
  WasmModule,
} from "./module.ts";
import { External, FUNCTION_TYPE, I32, MAGIC, Op, Section, VERSION } from "./opcodes.ts";
import { Reader } from "./reader.ts";
import { NULL_REFERENCE, readValueType, referenceTo, type Signature } from "./types.ts";

/** What each section is a list of, and how long that may be. */
const ITEMS = new Map<number, [what: string, limit: number]>([
  [Section.type, ["types", LIMITS.types]],
  [Section.import, ["imports", LIMITS.imports]],
  [Section.function, ["functions", LIMITS.functions]],
  [Section.table, ["tables", LIMITS.tables]],
  [Section.global, ["globals", LIMITS.globals]],
  [Section.export, ["exports", LIMITS.exports]],
  [Section.element, ["element segments", LIMITS.segments]],
  [Section.code, ["functions", LIMITS.functions]],
  [Section.data, ["data segments", LIMITS.segments]],
]);

/** ELF, PE, and Mach-O of 32 bits, 64 bits and several architectures, by their first bytes. */
const NATIVE_FORMATS: readonly [system: string, magic: number[]][] = [
  ["Linux", [0x7f, 0x45, 0x4c, 0x46]],
  ["Windows", [0x4d, 0x5a]],
  ["macOS", [0xce, 0xfa, 0xed, 0xfe]],
  ["macOS", [0xcf, 0xfa, 0xed, 0xfe]],
  ["macOS", [0xca, 0xfe, 0xba, 0xbe]],
];

/** Only a library has a placement, which gives the values of the constants that it imports. */
export function parseModule(bytes: Uint8Array, placement?: Placement): WasmModule {
  checkLimit("bytes", bytes.length, LIMITS.moduleBytes);
  const hasAt = (offset: number, expected: Uint8Array): boolean =>
    expected.every((byte, i) => bytes[offset + i] === byte);
  if (!hasAt(0, MAGIC)) {
    const [system] = NATIVE_FORMATS.find(([, magic]) => hasAt(0, Uint8Array.from(magic))) ?? [];
    if (!system) refuse("not a WebAssembly module");
    refuse(
      `a native executable for ${system}, not a WebAssembly module: compile its source with forkbox`,
    );
  }
  if (!hasAt(MAGIC.length, VERSION)) refuseMalformed("it is cut short, or is a component");

  const module = new WasmModule();
  const reader = new Reader(bytes, MAGIC.length + VERSION.length);
  const seen = new Set<number>();
  for (let count = 1; !reader.done; count++) {
    checkLimit("sections", count, LIMITS.sections);
    const [id, section] = [reader.byte(), reader.sized()];
    if (id !== Section.custom && seen.has(id)) refuseMalformed(`section ${id} comes twice`);
    seen.add(id);
    if (ITEMS.has(id)) checkCount(section, ...ITEMS.get(id)!);
    readSection(module, id, section, placement);
  }
  module.origins = module.bodies.map((body) => body && new Origin(body));
  // Imports count too.
  checkLimit("functions", module.signatures.length, LIMITS.functions);
  checkLimit("globals", module.globals.length, LIMITS.globals);
  checkLimit("tables", module.tables.length, LIMITS.tables);
  return module;
}

/**
 * Refuses the module if the next list, plus `earlier` items, is over the limit. The reader does not
 * advance.
 */
function checkCount(reader: Reader, what: string, limit: number, earlier = 0): void {
  const count = new Reader(reader.bytes, reader.position, reader.end).unsigned();
  checkLimit(what, earlier + count, limit);
}

function readSection(module: WasmModule, id: number, reader: Reader, placement?: Placement): void {
  switch (id) {
    case Section.custom:
      readCustomSection(module, reader.name(), reader);
      break;
    case Section.dataCount:
      break;
    case Section.type:
      module.types = reader.vector(() => readSignature(reader));
      break;
    case Section.import:
      reader.vector(() => readImport(module, reader, placement));
      break;
    case Section.function:
      reader.vector(() => declareFunction(module, reader));
      break;
    case Section.table:
      reader.vector(() => module.tables.push(readTable(reader)));
      break;
    case Section.memory:
      reader.vector(() => {
        if (module.memory || module.importsMemory) refuseFeature("multiple memories");
        module.memory = readLimits(reader);
      });
      break;
    case Section.global:
      reader.vector(() => module.globals.push(readGlobal(module, reader)));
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
      module.elements = readElementSegments(module, reader);
      break;
    case Section.code:
      reader.vector(() => module.bodies.push(readBody(reader)));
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

function readCustomSection(module: WasmModule, name: string, reader: Reader): void {
  if (name === DYLINK_SECTION) {
    checkLimit(`bytes in ${DYLINK_SECTION}`, reader.rest().length, LIMITS.linkInfoBytes);
    module.linkInfo = new LinkInfo(reader);
  }
  try {
    while (name === NAME_SECTION && !reader.done) {
      const [kind, part] = [reader.byte(), reader.sized()];
      if (kind !== FUNCTION_NAMES) continue;
      checkCount(part, "names", LIMITS.functions, module.names.size);
      part.vector(() => module.names.set(part.unsigned(), tidyName(part.name())));
    }
  } catch {
    // Damaged names do not make a module invalid.
  }
}

function readBody(reader: Reader): Uint8Array {
  const body = reader.sized().rest();
  checkLimit("bytes in one function", body.length, LIMITS.functionBytes);
  return body;
}

const GC_TYPE_FORMS = [0x4e, 0x4f, 0x50, 0x5e, 0x5f];

function readSignature(reader: Reader): Signature {
  const form = reader.byte();
  if (GC_TYPE_FORMS.includes(form)) refuseFeature("garbage collection");
  if (form !== FUNCTION_TYPE) refuseMalformed("unknown form of type");
  const readTypes = (): number[] => {
    checkCount(reader, "parameters or results of a function", LIMITS.signatureLength);
    return reader.vector(() => readValueType(reader));
  };
  return { params: readTypes(), results: readTypes() };
}

function declareFunction(module: WasmModule, reader: Reader): void {
  module.signatures.push(module.types[reader.unsigned()] ?? refuseMalformed("unknown type index"));
}

function readImport(module: WasmModule, reader: Reader, placement?: Placement): void {
  const entry = { module: reader.name(), name: reader.name() };
  const kind = reader.byte();
  if (kind === External.function) {
    module.imports.push(entry);
    module.bodies.push(undefined);
    declareFunction(module, reader);
  } else if (kind === External.global) {
    const value = importedValue(entry, placement);
    const [type, mutable] = [readValueType(reader), reader.byte() !== 0];
    if (type !== I32) refuseImport(entry, "it is not an address");
    module.globals.push({ type, mutable, imported: entry, ...constant(value) });
  } else if (kind === External.memory) {
    readLimits(reader); // Called for its checks: it refuses a shared or 64-bit memory by name.
    if (!placement)
      refuseImport(entry, "a program must have a memory of its own, and a library is no program");
    if (module.importsMemory) refuseFeature("multiple memories");
    module.importsMemory = true;
  } else if (kind === External.table) {
    if (!placement) refuseImport(entry, "a program must have tables of its own");
    module.tables.push(readTable(reader));
  } else {
    refuseFeature("exception handling");
  }
}

function importedValue(entry: Import, placement?: Placement): number {
  if (entry.module === "GOT.mem" || entry.module === "GOT.func") return 0;
  if (placement && entry.name === STACK_POINTER) return 0;
  if (placement && entry.name === "__memory_base") return placement.address;
  if (placement && entry.name === "__table_base") return placement.tableBase;
  return refuseImport(entry, "there is no such global");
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

function readConstant(module: WasmModule, reader: Reader): Omit<Global, "type" | "mutable"> {
  const instruction = new Instruction(reader);
  const opcode = instruction.next();
  let value = instruction.first;
  let initializer = reader.bytes.subarray(instruction.start, reader.position);
  if (opcode === Op.refNull || opcode === Op.refFunc) {
    value = opcode === Op.refNull ? NULL_REFERENCE : takeAddress(module, value);
    initializer = constant(value).initializer;
  } else if (opcode === Op.globalGet) {
    const global = module.globals[value] ?? refuseMalformed("unknown global");
    ({ initializer, value } = global);
    if (module.importsMemory && global.imported) {
      const offset = reader.peek() === Op.i32Const ? readAddition(module, instruction) : 0;
      expectEnd(instruction);
      return { ...constant((value + offset) | 0), isRelocated: true };
    }
  }
  expectEnd(instruction);
  return { initializer, value };
}

/**
 * Reads the offset that is added to a library's base. No other extended constant expression is
 * supported.
 */
function readAddition(module: WasmModule, instruction: Instruction): number {
  instruction.next();
  const { start, first: offset } = instruction;
  if (instruction.next() !== Op.i32Add) refuseFeature("extended constant expressions");
  module.additions.push({ start, end: instruction.reader.position });
  return offset;
}

function expectEnd(instruction: Instruction): void {
  if (instruction.next() !== Op.end) refuseFeature("extended constant expressions");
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

function readElementSegments(module: WasmModule, reader: Reader): Segment<Int32Array>[] {
  let entries = 0;
  return reader.vector(() => {
    const segment = readElements(module, reader, entries);
    entries += segment.content.length;
    return segment;
  });
}

function readElements(module: WasmModule, reader: Reader, earlier: number): Segment<Int32Array> {
  const flags = reader.unsigned();
  const mode = flags & ~SegmentFlag.expressions;
  const target = readTarget(module, reader, flags);
  const asExpressions = flags !== mode;
  if (mode !== 0 && asExpressions) readValueType(reader);
  else if (mode !== 0) reader.skip(1);
  checkCount(reader, "entries in element segments", LIMITS.tableEntries, earlier);
  const references = reader.vector(() =>
    asExpressions ? readConstant(module, reader).value : takeAddress(module, reader.unsigned()),
  );
  return { content: Int32Array.from(references), target, passive: mode === SegmentFlag.inactive };
}

function readData(module: WasmModule, reader: Reader): Segment<Uint8Array> {
  const target = readTarget(module, reader, reader.unsigned());
  return { content: reader.sized().rest(), target, passive: target === undefined };
}
