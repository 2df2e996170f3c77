/** The module under construction: its types, imports and functions, and where each one goes. */
import type { Allowance } from "./allowance.ts";
import type { Import, WasmModule } from "./binary/module.ts";
import { I32, Op } from "./binary/opcodes.ts";
import { Immediate, immediateOf, NO_RESULT, operandsOf, resultOf } from "./binary/shapes.ts";
import type { Signature } from "./binary/types.ts";
import { Writer } from "./binary/writer.ts";
import { LIMITS } from "./limits.ts";
import { checkLimit } from "./refuse.ts";
import {
  HOST_MODULE,
  KERNEL_FUNCTIONS,
  KERNEL_MODULE,
  type KernelFunction,
  SERVED_INSTRUCTIONS,
} from "./runtime.ts";
import type { Survey } from "./survey.ts";

/** Functions that share one index range, in the order of their code. */
class FunctionGroup {
  readonly types: number[] = [];
  readonly code = new Writer();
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
  /** Where each system call of the source is among them. */
  readonly syscalls = new Map<number, number>();
  /** One for each function of the source, in its order. An import gets a stub. */
  readonly bodies = new FunctionGroup();
  /** Twins and helpers. */
  readonly extras = new FunctionGroup();
  /** The function index of each twin. A saved frame names one by `firstTwin` plus its position. */
  readonly twins: number[] = [];
  readonly firstTwin: number;
  /** By position among the twins. A function that the rewriter adds has an empty name. */
  readonly twinNames: string[] = [];
  /** The system call that a stub's twin makes. */
  readonly twinCalls = new Map<number, string>();
  /** By function index. */
  readonly names = new Map<number, string>();
  /** The functions that save frames, by the types that they take. */
  readonly savers = new Map<string, number>();
  readonly #typeIndexes = new Map<string, number>();
  readonly #runtimeIndexes = new Map<string, number>();
  readonly #body = new Writer();

  constructor(
    source: WasmModule,
    survey: Survey,
    stackPointer: number | undefined,
    firstTwin: number,
    allowance: Allowance,
  ) {
    this.allowance = allowance;
    this.firstTwin = firstTwin;
    this.source = source;
    this.survey = survey;
    this.stackPointer = stackPointer;
    source.imports.forEach((entry, index) => {
      if (source.bodies[index]) return;
      this.syscalls.set(index, this.imports.length);
      // Each returns an i32 to its stub, even `proc_exit`.
      const { params } = source.signatures[index]!;
      this.imports.push({ ...entry, type: this.type({ params, results: [I32] }) });
    });
    for (const [name, signature] of Object.entries(KERNEL_FUNCTIONS)) {
      this.#importRuntime(KERNEL_MODULE, name, signature);
    }
    if (!survey.usesServedInstructions) return;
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

  /** Where a function of the source is now. */
  functionIndex(sourceIndex: number): number {
    return this.imports.length + sourceIndex;
  }

  callKernel(out: Writer, name: KernelFunction): Writer {
    return out.op(Op.call, this.#runtimeIndexes.get(name));
  }

  callServed(out: Writer, opcode: number): Writer {
    return out.op(Op.call, this.#runtimeIndexes.get(SERVED_INSTRUCTIONS.get(opcode)!));
  }

  /** Adds the next function of the source. `locals` excludes the parameters. */
  addBody(signature: Signature, locals: readonly number[], code: Writer): void {
    this.#add(this.bodies, signature, locals, code);
  }

  addExtra(signature: Signature, locals: readonly number[], code: Writer): number {
    const position = this.#add(this.extras, signature, locals, code);
    return this.functionIndex(this.source.signatures.length) + position;
  }

  /** A twin's number is needed before its code can be written. */
  reserveTwin(): number {
    this.twinNames.push("");
    return this.firstTwin + this.twins.push(-1) - 1;
  }

  addTwin(twin: number, locals: readonly number[], code: Writer): void {
    this.twins[twin - this.firstTwin] = this.addExtra(NO_VALUES, locals, code);
  }

  /** Names a function of the source, and its twin if it has one. */
  name(index: number, name: string, twin?: number): void {
    this.names.set(this.functionIndex(index), name);
    if (twin === undefined) return;
    this.names.set(this.twins[twin - this.firstTwin]!, name);
    this.twinNames[twin - this.firstTwin] = name;
  }

  #add(
    group: FunctionGroup,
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
