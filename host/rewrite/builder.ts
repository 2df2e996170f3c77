/** The module under construction: its types, imports and functions, and where each one goes. */
import type { Allowance } from "./allowance.ts";
import type { Import, WasmModule } from "./binary/module.ts";
import { I32, Op } from "./binary/opcodes.ts";
import { Immediate, immediateOf, NO_RESULT, operandsOf, resultOf } from "./binary/shapes.ts";
import type { Signature } from "./binary/types.ts";
import { Writer } from "./binary/writer.ts";
import type { Step } from "./function/steps.ts";
import { LIMITS } from "./limits.ts";
import type { Prepared } from "./prepare.ts";
import { checkLimit } from "./refuse.ts";
import {
  HOST_MODULE,
  KERNEL_FUNCTIONS,
  KERNEL_MODULE,
  type KernelFunction,
  SERVED_INSTRUCTIONS,
} from "./runtime.ts";
import { endOfUserCode, type Survey, survey } from "./survey.ts";
import { findStops, type Variant } from "./variant.ts";

/** Functions with consecutive indexes, in the order of their code. */
class FunctionGroup {
  readonly types: number[] = [];
  /** For each function, the source function that it belongs to, or NO_OWNER for a helper. */
  readonly owners: number[] = [];
  /** For each function, the offset in `code` of its first instruction. */
  readonly starts: number[] = [];
  readonly code = new Writer();
}

const NO_OWNER = -1;

/** Plain data that leads from a rewritten module back to the functions of its source. */
export interface CodeIndex {
  readonly firstTwin: number;
  /**
   * Both arrays are indexed by twin number minus `firstTwin`. They give the twin's source function,
   * and how many of that function's sites exist in every variant.
   */
  readonly functionOfTwin: readonly number[];
  readonly commonSites: readonly number[];
  /** `names` and `importNames` are indexed by source function. Imported functions come first. */
  readonly names: ReadonlyMap<number, string>;
  readonly importNames: readonly string[];
  /** The functions from this one on are libc's. */
  readonly endOfUserCode: number;
  /**
   * `imports` counts the rewritten module's imported functions. For each function after those,
   * `owners` has its source function and `starts` the offset of its first instruction.
   */
  readonly imports: number;
  readonly owners: readonly number[];
  readonly starts: readonly number[];
  /** `types` and `savers` let site-table.ts rewrite one function again and get the same bytes. */
  readonly types: readonly Signature[];
  readonly savers: ReadonlyMap<string, number>;
}

/** An observer that is told where the code of each step is written. */
export interface Recorder {
  onStep(out: Writer, step: Step): void;
  /** A rewritten function is complete. `code` ends with all that was written to `out`. */
  onFunction(code: Writer): void;
}

export const NO_VALUES: Signature = { params: [], results: [] };

export function withFuel({ params, results }: Signature): Signature {
  return { params: [...params, I32], results: [...results, I32] };
}

export class ModuleBuilder {
  readonly source: WasmModule;
  readonly survey: Survey;
  readonly allowance: Allowance;
  /** The index of `__stack_pointer` in a program with our memory layout, whose addresses shift. */
  readonly stackPointer: number | undefined;
  readonly types: Signature[] = [];
  readonly imports: (Import & { type: number })[] = [];
  /** Maps the source index of each system call to its position in `imports`. */
  readonly syscalls = new Map<number, number>();
  /** One body for each function of the source, in the same order. A system call gets a stub. */
  readonly bodies = new FunctionGroup();
  /** Twins and helpers. */
  readonly extras = new FunctionGroup();
  /**
   * The survey of the fast variant, which fixes the numbers of twins and sites for all variants.
   */
  readonly fastSurvey: Survey;
  /** The positions of the sites that this variant adds, by function. */
  readonly stops: ReadonlyMap<number, ReadonlySet<number>>;
  /**
   * The function index of each twin, by twin number minus `firstTwin`. It is undefined if the
   * function has no fuel checks in this variant.
   */
  readonly twins: (number | undefined)[];
  readonly firstTwin: number;
  recorder: Recorder | undefined;
  /** The functions that save frames, by the types that they take. */
  readonly savers = new Map<string, number>();
  readonly #functionOfTwin: number[];
  readonly #twinOfFunction: number[] = [];
  readonly #commonSites: number[];
  /** The function of the source that is being rewritten. */
  #current = NO_OWNER;
  readonly #typeIndexes = new Map<string, number>();
  readonly #runtimeIndexes = new Map<string, number>();
  readonly #body = new Writer();

  constructor(prepared: Prepared, variant: Variant) {
    const { module: source, stackPointer, entries } = prepared;
    this.source = source;
    this.allowance = prepared.allowance;
    this.firstTwin = prepared.firstTwin;
    this.stackPointer = stackPointer;
    this.stops = findStops(prepared, variant);
    this.fastSurvey = survey(source, stackPointer, new Set(entries));
    const checked = new Set([...entries, ...this.stops.keys()]);
    this.survey = this.stops.size > 0 ? survey(source, stackPointer, checked) : this.fastSurvey;

    // Every function gets a twin number, because it may need a twin in some variant. Functions that
    // need none in the fast variant are numbered last.
    const isUnchecked = (index: number) => this.fastSurvey.uncheckedCost.has(index);
    const others = [...source.bodies.keys()].filter((index) => !entries.includes(index));
    this.#functionOfTwin = [
      ...entries,
      ...others.filter((it) => !isUnchecked(it)),
      ...others.filter(isUnchecked),
    ];
    for (const [twin, index] of this.#functionOfTwin.entries()) this.#twinOfFunction[index] = twin;
    this.twins = this.#functionOfTwin.map(() => undefined);
    this.#commonSites = this.#functionOfTwin.map(() => 0);

    source.imports.forEach((entry, index) => {
      if (source.bodies[index]) return;
      this.syscalls.set(index, this.imports.length);
      // Every system call returns an i32 to its stub, even `proc_exit`.
      const { params } = source.signatures[index]!;
      this.imports.push({ ...entry, type: this.type({ params, results: [I32] }) });
    });
    for (const [name, signature] of Object.entries(KERNEL_FUNCTIONS)) {
      this.#importRuntime(KERNEL_MODULE, name, signature);
    }
    if (!this.survey.usesServedInstructions) return;
    for (const [opcode, name] of SERVED_INSTRUCTIONS) {
      const count = operandsOf[opcode]! + (immediateOf[opcode] === Immediate.twoIndexes ? 2 : 1);
      const results = resultOf[opcode] === NO_RESULT ? [] : [I32];
      this.#importRuntime(HOST_MODULE, name, { params: new Array(count).fill(I32), results });
    }
  }

  type(signature: Signature): number {
    const key = String.fromCharCode(...signature.params, 0, ...signature.results);
    if (!this.#typeIndexes.has(key)) this.#typeIndexes.set(key, this.types.push(signature) - 1);
    return this.#typeIndexes.get(key)!;
  }

  /** Returns the index that a source function has in the rewritten module. */
  functionIndex(sourceIndex: number): number {
    return this.imports.length + sourceIndex;
  }

  callKernel(out: Writer, name: KernelFunction): Writer {
    return out.op(Op.call, this.#runtimeIndexes.get(name));
  }

  callServed(out: Writer, opcode: number): Writer {
    return out.op(Op.call, this.#runtimeIndexes.get(SERVED_INSTRUCTIONS.get(opcode)!));
  }

  /**
   * Makes a source function the owner of the code that is added next. Returns its twin's number.
   */
  beginFunction(index: number): number {
    this.#current = index;
    return this.firstTwin + this.#twinOfFunction[index]!;
  }

  countCommonSites(count: number): void {
    this.#commonSites[this.#twinOfFunction[this.#current]!] = count;
  }

  /** `locals` excludes the parameters. */
  addBody(signature: Signature, locals: readonly number[], code: Writer): void {
    this.#add(this.bodies, this.#current, signature, locals, code);
  }

  addTwin(twin: number, locals: readonly number[], code: Writer): void {
    this.twins[twin - this.firstTwin] = this.addTwinPart(NO_VALUES, locals, code);
  }

  /** `addTwinPart` and `addHelper` both return the index of the new function. */
  addTwinPart(signature: Signature, locals: readonly number[], code: Writer): number {
    return this.#extraIndex(this.#add(this.extras, this.#current, signature, locals, code));
  }

  addHelper(signature: Signature, locals: readonly number[], code: Writer): number {
    return this.#extraIndex(this.#add(this.extras, NO_OWNER, signature, locals, code));
  }

  /** `codeOffset` is where the code of the bodies starts in the assembled module. The extras follow. */
  index(codeOffset: number): CodeIndex {
    const { source, bodies, extras } = this;
    const extrasOffset = codeOffset + bodies.code.length;
    return {
      firstTwin: this.firstTwin,
      functionOfTwin: this.#functionOfTwin,
      commonSites: this.#commonSites,
      names: source.names,
      importNames: source.imports.map(({ name }) => name),
      endOfUserCode: endOfUserCode(source),
      imports: this.imports.length,
      owners: [...bodies.owners, ...extras.owners],
      starts: [
        ...bodies.starts.map((it) => codeOffset + it),
        ...extras.starts.map((it) => extrasOffset + it),
      ],
      types: this.types,
      savers: this.savers,
    };
  }

  #extraIndex(position: number): number {
    return this.functionIndex(this.source.signatures.length) + position;
  }

  #add(
    group: FunctionGroup,
    owner: number,
    signature: Signature,
    locals: readonly number[],
    code: Writer,
  ): number {
    checkFunctionSize(code.length);
    const runs: { type: number; count: number }[] = [];
    for (const type of locals) {
      const run = runs.at(-1);
      if (run?.type === type) run.count++;
      else runs.push({ type, count: 1 });
    }
    const body = this.#body;
    body.length = 0;
    body.vector(runs, ({ type, count }) => body.unsigned(count).byte(type));
    this.allowance.spendCode(body.length + code.length);
    group.code.sized(body.copy(code.bytes, 0, code.length).op(Op.end));
    group.owners.push(owner);
    // The last byte is the `end`.
    group.starts.push(group.code.length - 1 - code.length);
    this.recorder?.onFunction(code);
    return group.types.push(this.type(signature)) - 1;
  }

  #importRuntime(module: string, name: string, signature: Signature): void {
    this.#runtimeIndexes.set(name, this.imports.length);
    this.imports.push({ module, name, type: this.type(signature) });
  }
}

export function checkFunctionSize(bytes: number): void {
  checkLimit("bytes in one rewritten function", bytes, LIMITS.rewrittenFunctionBytes);
}
