import type { Choices } from "./choices.ts";
import * as control from "./control.ts";
import { bulkMemory, load, store } from "./memory.ts";
import { operation, selection } from "./operators.ts";
import type { Frame, Label, Layout, Routine, Scope } from "./scope.ts";
import { FRAME_EDGE, lines, popFrame } from "./scope.ts";
import { tableRead, tableWrite } from "./tables.ts";
import { constant, someTypes, type Types, VALUE_TYPES, type ValueType } from "./types.ts";

const CONSTRUCTS = [
  control.block,
  control.ifElse,
  control.whileLoop,
  control.loopNest,
  control.branchIf,
  control.switchTable,
  control.earlyExit,
  control.call,
  control.call,
  control.call,
];

const FRAME_SIZES = [64, 64, 80, 128, 1024, 4096, 70_000, 300_000];
const MOST_NESTING = 6;

interface Variable {
  readonly name: string;
  readonly type: ValueType;
}

/** Writes the text of one function from about `size` productions. */
export class RoutineWriter implements Scope {
  readonly frame: Frame | undefined;
  readonly labels: Label[] = [];
  readonly #variables: Variable[];
  readonly #counters: string[] = [];
  #labelCount = 0;
  #nesting = 0;
  #budget = 0;

  constructor(
    readonly choose: Choices,
    readonly layout: Layout,
    readonly routines: readonly Routine[],
    readonly routine: Routine,
  ) {
    const types = [...routine.params, ...VALUE_TYPES, ...someTypes(choose, 8)];
    this.#variables = types.map((type, index) => ({ name: `$v${index}`, type }));
    if (layout === "forkbox" && !choose.oneIn(4)) {
      const size = choose.pick(FRAME_SIZES);
      this.frame = { size, redZone: routine.leaf && size <= 128 };
    }
  }

  write(size: number): string {
    const { index, params, results } = this.routine;
    const label = this.newLabel(results);
    // Three parts with a budget each, or the first construct would use it all.
    const part = (write: () => string) => {
      this.#budget = size / 3;
      return this.inside(label, write);
    };
    const body = lines(
      part(() => this.statements()),
      part(() => this.statements()),
      part(() => this.values(...results)),
    );
    const declare = (kind: string, variables: Variable[]) =>
      variables.map(({ name, type }) => `(${kind} ${name} ${type})`).join(" ");
    return lines(
      `(func $routine${index} (param $depth i32)`,
      declare("param", this.#variables.slice(0, params.length)),
      `(result ${results.join(" ")})`,
      declare("local", this.#variables.slice(params.length)),
      ["$frame", ...this.#counters].map((name) => `(local ${name} i32)`).join(" "),
      this.#recursionGuard(),
      this.#pushFrame(),
      `block ${label.name} (result ${results.join(" ")})`,
      body,
      "end",
      this.#observeState(),
      popFrame(this),
      ")",
    );
  }

  local(type: ValueType): string {
    return this.choose.pick(this.#variables.filter((variable) => variable.type === type)).name;
  }

  newCounter(): string {
    const name = `$counter${this.#counters.length}`;
    this.#counters.push(name);
    return name;
  }

  newLabel(types: Types): Label {
    return { name: `$label${this.#labelCount++}`, types };
  }

  inside(label: Label, write: () => string): string {
    this.labels.push(label);
    const code = write();
    this.labels.pop();
    return code;
  }

  values(...types: Types): string {
    const singly = () => lines(...types.map((type) => this.#value(type)));
    if (types.length === 0 || !this.choose.oneIn(4)) return singly();
    return this.#spend(() => this.choose.pick(CONSTRUCTS)(this, types)) ?? singly();
  }

  statements(): string {
    return lines(...this.choose.list(1, 4, () => this.#spend(() => this.#statement()) ?? ""));
  }

  convert(from: Types, to: Types): string {
    let kept = 0;
    while (kept < from.length && from[kept] === to[kept] && !this.choose.oneIn(4)) kept++;
    const consumed = from.slice(kept).reverse();
    return lines(...consumed.map((type) => this.#consume(type)), this.values(...to.slice(kept)));
  }

  /** Runs a production, unless the function is big or deep enough already. */
  #spend(write: () => string): string | undefined {
    if (this.#budget <= 0 || this.#nesting >= MOST_NESTING) return undefined;
    this.#budget--;
    this.#nesting++;
    const code = write();
    this.#nesting--;
    return code;
  }

  #statement(): string {
    const { choose } = this;
    if (choose.oneIn(60)) return control.rareTrap(this);
    const types = someTypes(choose, 3);
    const construct = () => lines(choose.pick(CONSTRUCTS)(this, types), this.convert(types, []));
    return choose.pick([
      construct,
      construct,
      construct,
      () => lines(this.values(...types), this.statements(), this.convert(types, [])),
      () => store(this),
      () => choose.pick([bulkMemory, tableWrite])(this),
    ])();
  }

  #value(type: ValueType): string {
    const { choose } = this;
    const compound = choose.pick([
      () => operation(this, type),
      () => operation(this, type),
      () => selection(this, type),
      () => lines(this.values(type), `local.tee ${this.local(type)}`),
      () => (type === "funcref" || type === "externref" ? tableRead(this, type) : load(this, type)),
    ]);
    return (choose.oneIn(2) ? this.#spend(compound) : undefined) ?? this.#atom(type);
  }

  #atom(type: ValueType): string {
    // The trace changes all the time, so conditions made from it go both ways.
    if (type === "i32" && this.choose.oneIn(2)) return "global.get $trace i32.wrap_i64";
    return this.choose.pick([
      `local.get ${this.local(type)}`,
      `local.get ${this.local(type)}`,
      `global.get $${this.choose.oneIn(4) ? "fixed" : "global"}_${type}`,
      constant(this.choose, type),
    ]);
  }

  #consume(type: ValueType): string {
    if (this.choose.oneIn(12)) return "drop";
    return this.choose.pick([
      `call $observe_${type}`,
      `local.set ${this.local(type)}`,
      `local.tee ${this.local(type)} call $observe_${type}`,
      `global.set $global_${type}`,
    ]);
  }

  #recursionGuard(): string {
    if (this.routine.leaf) return "";
    return lines(
      `local.get $depth i32.const 0 i32.gt_s ${control.SPEND_STEP} i32.and i32.eqz if`,
      ...this.routine.results.map((type) => this.#atom(type)),
      // Label 1 is the function's own, which a branch may use in place of `return`.
      this.choose.pick(["return", "br 1", "i32.const 0 br_table 1 1"]),
      "end",
    );
  }

  /** The dead stack is not preserved, so a frame is written before it is read. */
  #pushFrame(): string {
    if (!this.frame) return "";
    const keep = this.frame.redZone ? "local.set $frame" : "local.tee $frame global.set $sp";
    return lines(
      `global.get $sp i32.const ${this.frame.size} i32.sub ${keep}`,
      ...this.#frameOffsets().map(
        (offset) => `local.get $frame ${constant(this.choose, "v128")} v128.store offset=${offset}`,
      ),
    );
  }

  #frameOffsets(): number[] {
    return this.frame ? [0, this.frame.size - FRAME_EDGE].flatMap((at) => [at, at + 16]) : [];
  }

  /** Reads only some of the locals, so that liveness differs from one site to the next. */
  #observeState(): string {
    return lines(
      ...this.#variables
        .filter(() => this.choose.oneIn(2))
        .map(({ name, type }) => `local.get ${name} call $observe_${type}`),
      ...this.#frameOffsets().map(
        (at) => `local.get $frame v128.load offset=${at} call $observe_v128`,
      ),
    );
  }
}
