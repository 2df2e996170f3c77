import { describe, expect, test } from "vitest";
import { compileModule } from "../../host/programs/loader.ts";
import {
  External,
  FUNCREF,
  FUNCTION_TYPE,
  I32,
  MAGIC,
  Op,
  Section,
  VERSION,
} from "../../host/rewrite/binary/opcodes.ts";
import { Writer } from "../../host/rewrite/binary/writer.ts";
import { LIMITS } from "../../host/rewrite/limits.ts";
import { rewrite } from "../../host/rewrite/rewrite.ts";

/** These modules are too large to assemble from text. */
type Piece = number | Uint8Array;

function bytes(...pieces: Piece[]): Uint8Array {
  const out = new Writer();
  for (const piece of pieces) {
    if (typeof piece === "number") out.unsigned(piece);
    else out.copy(piece);
  }
  return out.written();
}

function times(count: number, ...pieces: Piece[]): Uint8Array {
  const unit = bytes(...pieces);
  return Buffer.alloc(count * unit.length, unit);
}

const list = (count: number, ...item: Piece[]) => bytes(count, times(count, ...item));
const sized = (content: Uint8Array) => bytes(content.length, content);
const section = (id: number, ...content: Piece[]) => bytes(id, sized(bytes(...content)));
const moduleOf = (...sections: Uint8Array[]) => bytes(MAGIC, VERSION, ...sections);
const name = (text: string) => new Writer().name(text).written();

const [PROCEDURE, WIDE] = [0, 1];
const [BLOCK, LOOP] = [bytes(Op.block, PROCEDURE), bytes(Op.loop, PROCEDURE)];
const ZERO = bytes(Op.i32Const, 0);
const CALL = bytes(Op.call, 0);

/** A program of so many copies of one function. */
function program(code: Piece[], { locals = 0, copies = 1, width = 0, type = PROCEDURE } = {}) {
  const body = sized(bytes(1, locals, I32, ...code, Op.end));
  const wideType = bytes(FUNCTION_TYPE, list(width, I32), list(width, I32));
  return moduleOf(
    section(Section.type, 2, FUNCTION_TYPE, 0, 0, wideType),
    section(Section.function, list(copies, type)),
    section(Section.export, 1, name("_start"), External.function, 0),
    section(Section.code, list(copies, body)),
  );
}

const nested = (depth: number, opener: Uint8Array, ...inside: Piece[]) =>
  bytes(times(depth, opener), ...inside, times(depth, Op.end));

const readLocals = (count: number) =>
  bytes(...Array.from({ length: count }, (_, i) => bytes(Op.localGet, i, Op.drop)));

function expectRefusal(what: string, wasm: Uint8Array): void {
  const message = expect.stringMatching(
    new RegExp(`^the module exceeds the limit of \\d+ ${what}$`),
  );
  expect(() => rewrite(wasm)).toThrow(expect.objectContaining({ code: "LOAD", message }));
}

describe("a function loads at a limit, and is refused just past it", () => {
  // The function's own block and entry count too, and `program` adds four bytes.
  test.each<[string, number, (amount: number) => Uint8Array]>([
    [
      "bytes in one function",
      LIMITS.functionBytes - 4,
      (n) => program([Op.return, times(n - 1, Op.nop)]),
    ],
    ["locals in a function", LIMITS.locals, (locals) => program([], { locals })],
    ["nested blocks", LIMITS.nesting - 1, (n) => program([nested(n, BLOCK, CALL)])],
    ["calls and loops in one function", LIMITS.sites - 1, (n) => program([times(n, CALL)])],
    ["operands on the stack", LIMITS.operands, (n) => program([times(n, ZERO), times(n, Op.drop)])],
    [
      "parameters or results of a function",
      LIMITS.signatureLength,
      (width) => program([], { width }),
    ],
  ])("%s", (what, most, make) => {
    expect(compileModule(rewrite(make(most)).bytes)).toBeInstanceOf(WebAssembly.Module);
    expectRefusal(what, make(most + 1));
  });
});

test("a function may have more locals than an engine takes, if few are live at once", () => {
  const locals = 60_000;
  const uses = Array.from({ length: locals }, (_, i) =>
    bytes(ZERO, Op.localSet, i, BLOCK, Op.end, Op.localGet, i, Op.drop),
  );
  const rewritten = rewrite(program([Buffer.concat(uses)], { locals }));
  expect(compileModule(rewritten.bytes)).toBeInstanceOf(WebAssembly.Module);
  expectRefusal("locals in a function", program([], { locals: LIMITS.declaredLocals + 1 }));
});

describe("a list that is too long is refused before it is read", () => {
  test.each([
    ["types", Section.type, LIMITS.types],
    ["imports", Section.import, LIMITS.imports],
    ["functions", Section.function, LIMITS.functions],
    ["functions", Section.code, LIMITS.functions],
    ["tables", Section.table, LIMITS.tables],
    ["globals", Section.global, LIMITS.globals],
    ["exports", Section.export, LIMITS.exports],
    ["element segments", Section.element, LIMITS.segments],
    ["data segments", Section.data, LIMITS.segments],
  ])("%s, in section %i", (what, id, limit) => {
    expectRefusal(what, moduleOf(section(id, limit + 1)));
  });

  test("also when it is split over two sections", () => {
    const tables = section(Section.table, list(LIMITS.tables, FUNCREF, 0, 0));
    expect(() => rewrite(moduleOf(tables, tables))).toThrow("comes twice");
  });
});

describe("a module is refused for its bulk", () => {
  const passiveSegment = bytes(1, 0, list(LIMITS.tableEntries / 2, 0));
  const linkInfo = bytes(name("dylink.0"), times(LIMITS.linkInfoBytes + 1, 0));
  test.each([
    ["bytes", new Uint8Array(LIMITS.moduleBytes + 1)],
    ["sections", moduleOf(times(LIMITS.sections + 1, section(Section.custom, name(""))))],
    ["entries in element segments", moduleOf(section(Section.element, list(3, passiveSegment)))],
    ["table entries", moduleOf(section(Section.table, 1, FUNCREF, 0, LIMITS.tableEntries + 1))],
    ["bytes in dylink.0", moduleOf(section(Section.custom, linkInfo))],
  ])("%s", expectRefusal);

  test("and a long name does not make a long message", () => {
    const entry = bytes(name("env"), name("x".repeat(50_000)), External.global, I32, 0);
    expect(() => rewrite(moduleOf(section(Section.import, 1, entry)))).toThrow(/^.{1,300}$/);
  });
});

describe("a small module that would take much work is refused", () => {
  const STEPS = "steps of analysis for its size";
  const wide = { width: LIMITS.signatureLength, type: WIDE };
  const { locals } = LIMITS;
  const fanOut = bytes(ZERO, Op.brTable, list(50_000, 0), 0);

  test.each<[string, string, () => Uint8Array]>([
    ["locals × functions", STEPS, () => program([], { locals, copies: 1000 })],
    ["parameters × functions", STEPS, () => program([Op.unreachable], { ...wide, copies: 20_000 })],
    ["arguments × calls", STEPS, () => program([Op.unreachable, times(20_000, CALL)], wide)],
    ["results × targets", STEPS, () => program([Op.unreachable, fanOut], wide)],
    [
      "locals × jumps",
      STEPS,
      () => program([nested(1, LOOP, readLocals(1), times(200_000, ZERO, Op.brIf, 1))], { locals }),
    ],
    [
      "locals × labels",
      "bytes to analyse one function",
      () => program([times(20_000, BLOCK, Op.end)], { locals }),
    ],
    [
      "live locals × sites",
      "bytes in one rewritten function",
      () => program([times(5000, CALL), readLocals(20_000)], { locals }),
    ],
    [
      "locals × blocks, for the engine",
      "locals times blocks in one function",
      () => program([times(3000, BLOCK, Op.end)], { locals }),
    ],
    [
      "locals × blocks × functions",
      STEPS,
      () => program([times(500, BLOCK, Op.end)], { locals, copies: 10 }),
    ],
    ["loops in loops", "bytes in one rewritten function", () => program([nested(5000, LOOP)])],
    [
      "loops × targets",
      "bytes in one rewritten function",
      () => program([nested(500, LOOP, fanOut)]),
    ],
    [
      "functions that each stay within the limits",
      "bytes of rewritten code for its size",
      () => program([nested(400, LOOP)], { copies: 100 }),
    ],
  ])("%s", (_name, what, make) => expectRefusal(what, make()));
});
