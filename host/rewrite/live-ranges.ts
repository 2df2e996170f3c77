/**
 * Finds the live range of each local: the stretch of code in which its value may be needed. The
 * analysis follows one local at a time, so the many short-lived locals cost little. It runs before
 * validation, so the code may be invalid.
 */
import type { Allowance } from "./allowance.ts";
import type { Instruction } from "./binary/instruction.ts";
import { Op } from "./binary/opcodes.ts";
import { refuseMalformed } from "./refuse.ts";

/** What it costs to follow a local from one basic block to another. */
const STEPS_PER_EDGE = 8;

interface BasicBlock {
  start: number;
  end: number;
  readonly predecessors: BasicBlock[];
  /**
   * `writes` is the last local found to be written in this block, and `needs` the last found to be
   * live at its start.
   */
  writes?: number;
  needs?: number;
}

interface Access {
  readonly position: number;
  readonly block: BasicBlock;
  readonly isWrite: boolean;
}

/** From `start` to `end` lie all accesses of the local, and all places where it is live. */
export interface LiveRange {
  /** Counted from the first local that is no parameter. */
  readonly local: number;
  readonly accesses: readonly Access[];
  readonly start: number;
  readonly end: number;
}

interface Scope {
  /** Where a branch to it goes. */
  readonly target: BasicBlock;
  readonly isLoop: boolean;
  /** For an `if`, until its `else`: the block that tests the condition. */
  test?: BasicBlock;
}

/** Returns a range for each local that the code uses. */
export function findLiveRanges(
  instruction: Instruction,
  params: number,
  locals: number,
  allowance: Allowance,
): LiveRange[] {
  const accesses = findAccesses(instruction, params, locals);
  return Array.from(accesses, ([local, list]) => rangeOf(local, list, allowance));
}

function rangeOf(local: number, accesses: readonly Access[], allowance: Allowance): LiveRange {
  let [start, end] = [accesses[0]!.position, accesses.at(-1)!.position];
  const pending: BasicBlock[] = [];
  const markLiveAtStart = (block: BasicBlock): void => {
    if (block.writes === local || block.needs === local) return;
    block.needs = local;
    pending.push(block);
  };
  for (const { block, isWrite } of accesses) {
    if (isWrite) block.writes = local;
    else markLiveAtStart(block);
  }
  for (let block = pending.pop(); block; block = pending.pop()) {
    allowance.spendSteps(STEPS_PER_EDGE * block.predecessors.length);
    start = Math.min(start, block.start);
    for (const predecessor of block.predecessors) {
      end = Math.max(end, predecessor.end);
      markLiveAtStart(predecessor);
    }
  }
  return { local, accesses, start, end };
}

/** Returns the reads and writes of each local, and builds the graph of basic blocks as it goes. */
function findAccesses(
  instruction: Instruction,
  params: number,
  locals: number,
): Map<number, Access[]> {
  const accesses = new Map<number, Access[]>();
  const newBlock = (...predecessors: BasicBlock[]): BasicBlock => ({
    start: 0,
    end: 0,
    predecessors,
  });
  let block = newBlock();
  const scopes: Scope[] = [{ target: newBlock(), isLoop: false }];
  const scopeAt = (depth: number): Scope =>
    scopes[scopes.length - 1 - depth] ?? refuseMalformed("unknown label");
  const branchTo = (depth: number): unknown => scopeAt(depth).target.predecessors.push(block);
  const enter = (next: BasicBlock): void => {
    block.end = next.start = instruction.start;
    block = next;
  };

  while (!instruction.reader.done) {
    const opcode = instruction.next();
    switch (opcode) {
      case Op.localGet:
      case Op.localSet:
      case Op.localTee: {
        const local = instruction.first - params;
        if (local >= locals) refuseMalformed("unknown local");
        if (local < 0) break;
        if (!accesses.has(local)) accesses.set(local, []);
        const isWrite = opcode !== Op.localGet;
        accesses.get(local)!.push({ position: instruction.start, block, isWrite });
        break;
      }
      case Op.block:
        scopes.push({ target: newBlock(), isLoop: false });
        break;
      case Op.loop:
        enter(newBlock(block));
        scopes.push({ target: block, isLoop: true });
        break;
      case Op.if:
        scopes.push({ target: newBlock(), isLoop: false, test: block });
        enter(newBlock(block));
        break;
      case Op.else:
        branchTo(0);
        enter(newBlock(scopeAt(0).test ?? refuseMalformed("an else has no if")));
        scopeAt(0).test = undefined;
        break;
      case Op.end: {
        const { target, isLoop, test } = scopeAt(0);
        scopes.pop();
        if (isLoop) break;
        target.predecessors.push(block, ...(test ? [test] : []));
        enter(target);
        break;
      }
      case Op.brIf:
        branchTo(instruction.first);
        enter(newBlock(block));
        break;
      case Op.br:
      case Op.brTable:
        for (const depth of opcode === Op.br ? [instruction.first] : instruction.labels)
          branchTo(depth);
        enter(newBlock());
        break;
      case Op.return:
      case Op.unreachable:
        enter(newBlock());
        break;
    }
  }
  return accesses;
}
