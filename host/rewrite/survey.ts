/** A first pass over all code: refuses unknown instructions and finds what can never suspend. */
import { END_OF_USER_CODE } from "../abi/constants/program.ts";
import { openBody, type WasmModule } from "./binary/module.ts";
import { External, Op } from "./binary/opcodes.ts";
import { MAX_UNCHECKED_COST } from "./fuel.ts";
import { SERVED_INSTRUCTIONS } from "./runtime.ts";

export interface Survey {
  /** The total cost, callees included, of each function that needs no fuel checks, by index. */
  readonly uncheckedCost: ReadonlyMap<number, number>;
  /** The functions that can be preempted between a load and a store. */
  readonly racyFunctions: ReadonlySet<number>;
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

/** A program that imports one of these may share memory with another thread. */
const SHARING_CALLS = ["thread_create", "map_shared", "shm_attach"];

/** The index of the first function that is libc's, or Infinity if the module does not say. */
export function endOfUserCode(module: WasmModule): number {
  return module.exported(END_OF_USER_CODE, External.function) ?? Infinity;
}

/** Only the user's own code may race, since the C++ library's counters are not atomic. */
function firstRaceFreeFunction(module: WasmModule): number {
  if (module.importsMemory) return Infinity;
  const shares = module.imports.some(({ name }) => SHARING_CALLS.includes(name));
  return shares ? (module.exported(END_OF_USER_CODE, External.function) ?? 0) : 0;
}

/** Decodes all code of a module that may be invalid, only to refuse it with a good reason. */
export function surveyFeatures(module: WasmModule): void {
  for (const body of module.bodies) {
    if (!body) continue;
    const { instruction } = openBody(body);
    while (!instruction.reader.done) instruction.next();
  }
}

export function survey(
  module: WasmModule,
  stackPointer: number | undefined,
  /** Functions that get fuel checks in any case. */
  checked: ReadonlySet<number>,
): Survey {
  const candidates: Candidate[] = [];
  const callers = new Map<number, Candidate[]>();
  const racyFunctions = new Set<number>();
  const firstRaceFree = firstRaceFreeFunction(module);
  let usesServedInstructions = false;

  module.bodies.forEach((body, index) => {
    if (!body) return;
    const { locals, instruction } = openBody(body);
    const callees: number[] = [];
    let cost = locals.length;
    let suspends = false;
    let stores = false;
    for (; !instruction.reader.done; cost++) {
      const opcode = instruction.next();
      stores ||= opcode >= Op.i32Store && opcode <= Op.i64Store32;
      if (opcode === Op.call) callees.push(instruction.first);
      else if (opcode === Op.refFunc) module.referenced.add(instruction.first);
      else if (opcode === Op.globalSet) suspends ||= instruction.first === stackPointer;
      else if (SERVED_INSTRUCTIONS.has(opcode)) suspends = usesServedInstructions = true;
      else suspends ||= SUSPENDING_OPCODES.has(opcode);
    }
    if (stores && index < firstRaceFree) racyFunctions.add(index);
    suspends ||= racyFunctions.has(index);
    if (suspends || cost > MAX_UNCHECKED_COST || checked.has(index)) return;
    const candidate = { index, cost, undecidedCalls: callees.length };
    candidates.push(candidate);
    for (const callee of callees) {
      if (!callers.has(callee)) callers.set(callee, []);
      callers.get(callee)!.push(candidate);
    }
  });

  // Decide from the leaves of the call graph upwards. Recursive functions are never reached, and so
  // keep their checks.
  const uncheckedCost = new Map<number, number>();
  const decided = candidates.filter((candidate) => candidate.undecidedCalls === 0);
  for (const { index, cost } of decided) {
    // A function whose address is taken keeps its checks, because an indirect call always passes
    // fuel.
    if (cost > MAX_UNCHECKED_COST || module.referenced.has(index)) continue;
    uncheckedCost.set(index, cost);
    for (const caller of callers.get(index) ?? []) {
      caller.cost += cost;
      if (--caller.undecidedCalls === 0) decided.push(caller);
    }
  }
  return { uncheckedCost, racyFunctions, usesServedInstructions };
}
