/** A first pass over all code: refuses unknown instructions and finds what can never suspend. */
import { openBody, type WasmModule } from "./binary/module.ts";
import { Op } from "./binary/opcodes.ts";
import { MAX_UNCHECKED_COST } from "./fuel.ts";
import { SERVED_INSTRUCTIONS } from "./runtime.ts";

export interface Survey {
  /** By function index: the whole cost of a function that needs no fuel checks. */
  readonly uncheckedCost: ReadonlyMap<number, number>;
  /** Whether any instruction needs the host to keep tables and segments for each process. */
  readonly usesServedInstructions: boolean;
}

const SUSPENDING_OPCODES: ReadonlySet<number> = new Set([
  Op.loop,
  Op.callIndirect,
  Op.returnCall,
  Op.returnCallIndirect,
  Op.memoryCopy,
  Op.memoryFill,
]);

/** A function that needs no checks of its own, provided that its callees need none. */
interface Candidate {
  readonly index: number;
  cost: number;
  undecidedCalls: number;
}

/** Decodes all code of a module that may be invalid, only to refuse it with a good reason. */
export function surveyFeatures(module: WasmModule): void {
  for (const body of module.bodies) {
    const { instruction } = openBody(body);
    while (!instruction.reader.done) instruction.next();
  }
}

export function survey(
  module: WasmModule,
  stackPointer: number | undefined,
  entries: readonly number[],
): Survey {
  const candidates: Candidate[] = [];
  const callers = new Map<number, Candidate[]>();
  let usesServedInstructions = false;

  module.bodies.forEach((body, position) => {
    const { locals, instruction } = openBody(body);
    const callees: number[] = [];
    let cost = locals.length;
    let suspends = false;
    for (; !instruction.reader.done; cost++) {
      const opcode = instruction.next();
      if (opcode === Op.call) callees.push(instruction.first);
      else if (opcode === Op.refFunc) module.referenced.add(instruction.first);
      else if (opcode === Op.globalSet) suspends ||= instruction.first === stackPointer;
      else if (SERVED_INSTRUCTIONS.has(opcode)) suspends = usesServedInstructions = true;
      else suspends ||= SUSPENDING_OPCODES.has(opcode);
    }
    const index = module.imports.length + position;
    if (suspends || cost > MAX_UNCHECKED_COST || entries.includes(index)) return;
    const candidate = { index, cost, undecidedCalls: callees.length };
    candidates.push(candidate);
    for (const callee of callees) {
      if (!callers.has(callee)) callers.set(callee, []);
      callers.get(callee)!.push(candidate);
    }
  });

  // From the leaves up. Recursive functions are never reached, and so keep their checks.
  const uncheckedCost = new Map<number, number>();
  const decided = candidates.filter((candidate) => candidate.undecidedCalls === 0);
  for (const { index, cost } of decided) {
    // An indirect call always passes fuel.
    if (cost > MAX_UNCHECKED_COST || module.referenced.has(index)) continue;
    uncheckedCost.set(index, cost);
    for (const caller of callers.get(index) ?? []) {
      caller.cost += cost;
      if (--caller.undecidedCalls === 0) decided.push(caller);
    }
  }
  return { uncheckedCost, usesServedInstructions };
}
