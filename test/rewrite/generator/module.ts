import { Choices } from "./choices.ts";
import { RoutineWriter } from "./routine.ts";
import { runtime } from "./runtime.ts";
import { DATA_BYTES, dataBase, type Layout, lines, type Routine } from "./scope.ts";
import { constant, someTypes, TAGS, VALUE_TYPES } from "./types.ts";

export interface Recipe {
  readonly seed: number;
  /** Productions per function. A smaller size gives a smaller module, so failures shrink. */
  readonly size: number;
  readonly layout: Layout;
}

const PAGE_BYTES = 65536;
const STEPS_PER_CALL = 120;

/** The text of a WASI command that terminates, and prints a digest of everything it computed. */
export function generateModule({ seed, size, layout }: Recipe): string {
  const choose = new Choices(seed);
  // Few result types, so that routines can tail-call each other.
  const resultTypes = choose.list(1, 3, () => someTypes(choose, 4));
  const routines = choose.list(2, 6, (index) => ({
    index,
    params: someTypes(choose, 5),
    results: choose.pick(resultTypes),
    leaf: index > 0 && choose.oneIn(3),
  }));
  return lines(
    "(module",
    IMPORTS,
    memory(choose, layout),
    tables(choose, routines),
    globals(choose, layout),
    runtime(layout),
    ...routines.map((routine) => new RoutineWriter(choose, layout, routines, routine).write(size)),
    entryPoints(choose, routines),
    ")",
  );
}

const IMPORTS = lines(
  ...[
    ["fd_write", "(param i32 i32 i32 i32) (result i32)"],
    ["sched_yield", "(result i32)"],
    ["proc_exit", "(param i32)"],
  ].map(([name, type]) => `(import "wasi_snapshot_preview1" "${name}" (func $${name} ${type}))`),
);

function memory(choose: Choices, layout: Layout): string {
  const base = dataBase(layout);
  const pages = Math.floor(base / PAGE_BYTES) + 1;
  const byte = () => `\\${choose.below(256).toString(16).padStart(2, "0")}`;
  const bytes = (count: number) => `"${choose.list(count, count, byte).join("")}"`;
  return lines(
    `(memory (export "memory") ${pages} ${pages + choose.below(3)})`,
    `(data $bytes_kept ${bytes(32)})`,
    `(data (i32.const ${base + choose.below(DATA_BYTES / 2)}) ${bytes(DATA_BYTES / 2)})`,
    `(data $bytes_dropped ${bytes(32)})`,
  );
}

function tables(choose: Choices, routines: readonly Routine[]): string {
  const tags = () => choose.list(4, 4, () => choose.pick(TAGS)).join(" ");
  const names = routines.map(({ index }) => `$routine${index}`);
  return lines(
    `(table $routines ${routines.length} funcref)`,
    "(table $tags 4 8 funcref) (table $spare_tags 5 7 funcref) (table $externs 4 9 externref)",
    "(table $probe 1 1 funcref) (table $imports 1 1 funcref)",
    `(elem (table $routines) (i32.const 0) func ${names.join(" ")})`,
    `(elem $refs_kept funcref (ref.null func) ${TAGS.map((tag) => `(ref.func ${tag})`).join(" ")})`,
    `(elem (table $tags) (i32.const 0) func ${tags()})`,
    `(elem $refs_dropped func ${tags()})`,
    "(elem (table $imports) (i32.const 0) func $fd_write)",
    `(elem declare func ${TAGS.join(" ")})`,
  );
}

function globals(choose: Choices, layout: Layout): string {
  const forkboxMarks = `(func (export "__forkbox_v1"))
    (global $sp (export "__stack_pointer") (mut i32) (i32.const ${dataBase(layout)}))`;
  return lines(
    `(global $trace (mut i64) (${constant(choose, "i64")}))`,
    "(global $steps (mut i32) (i32.const 0))",
    layout === "forkbox" ? forkboxMarks : "",
    ...VALUE_TYPES.flatMap((type) => [
      `(global $global_${type} (mut ${type}) (${constant(choose, type)}))`,
      `(global $fixed_${type} ${type} (${constant(choose, type)}))`,
    ]),
  );
}

function entryPoints(choose: Choices, routines: readonly Routine[]): string {
  const exercise = ({ index, params, results }: Routine) =>
    lines(
      `i32.const ${STEPS_PER_CALL} global.set $steps i32.const ${choose.between(2, 6)}`,
      ...params.map((type) => constant(choose, type)),
      `call $routine${index}`,
      ...[...results].reverse().map((type) => `call $observe_${type}`),
    );
  return lines(
    choose.oneIn(3) ? `(func $setup ${exercise(choose.pick(routines))}) (start $setup)` : "",
    '(func (export "_start")',
    ...routines.map((routine) => lines(exercise(routine), "call $print_trace")),
    "call $print_state",
    choose.oneIn(2) ? `i32.const ${choose.below(100)} call $proc_exit unreachable` : "",
    ")",
  );
}
