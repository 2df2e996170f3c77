// Structured control, branches and calls. Each production leaves `results` on the operand stack.
//
// Every module terminates: a loop has a counter of its own, a call passes on a smaller `$depth`,
// and both spend from the global `$steps`, which keeps their product small.
import { type Label, lines, masked, popFrame, type Routine, type Scope } from "./scope.ts";
import { constant, sameTypes, signature, someTypes, type Types } from "./types.ts";

/** Spends a step, and pushes whether any is left. */
export const SPEND_STEP =
  "global.get $steps i32.const 1 i32.sub global.set $steps global.get $steps i32.const 0 i32.gt_s";

function condition(scope: Scope): string {
  return masked(scope, 1);
}

function mayRepeat(counter: string): string {
  const countDown = `local.get ${counter} i32.const 1 i32.sub local.tee ${counter}`;
  return `${countDown} i32.const 0 i32.gt_s ${SPEND_STEP} i32.and`;
}

/** Often begins as `results` does, so that operands cross a construct untouched. */
function paramsFor(scope: Scope, results: Types): Types {
  const shared = results.slice(0, scope.choose.below(results.length + 1));
  return [...shared, ...someTypes(scope.choose, 2)];
}

function body(scope: Scope, label: Label, params: Types, results: Types): string {
  return scope.inside(label, () => {
    if (scope.choose.oneIn(6)) return lines(scope.statements(), jump(scope));
    return lines(scope.statements(), scope.convert(params, results));
  });
}

export function block(scope: Scope, results: Types): string {
  const params = paramsFor(scope, results);
  const label = scope.newLabel(results);
  return lines(
    scope.values(...params),
    `block ${label.name} ${signature(params, results)}`,
    body(scope, label, params, results),
    "end",
  );
}

export function ifElse(scope: Scope, results: Types): string {
  const oneArmed = scope.choose.oneIn(3);
  const params = oneArmed ? results : paramsFor(scope, results);
  const label = scope.newLabel(results);
  return lines(
    scope.values(...params),
    condition(scope),
    `if ${label.name} ${signature(params, results)}`,
    body(scope, label, params, results),
    oneArmed ? "" : lines("else", body(scope, label, params, results)),
    "end",
  );
}

/** Tests at the top, so any branch in the body may go round again. */
export function whileLoop(scope: Scope, results: Types): string {
  const params = paramsFor(scope, results);
  const [counter, exit, head] = [
    scope.newCounter(),
    scope.newLabel(results),
    scope.newLabel(params),
  ];
  const repeat = () => lines(scope.statements(), scope.convert(params, params), `br ${head.name}`);
  return lines(
    `i32.const ${scope.choose.between(2, 5)} local.set ${counter}`,
    scope.values(...params),
    `block ${exit.name} ${signature(params, results)}`,
    `loop ${head.name} ${signature(params, results)}`,
    `${mayRepeat(counter)} i32.eqz if ${signature(params, params)}`,
    scope.convert(params, results),
    `br ${exit.name} end`,
    scope.inside(exit, () => scope.inside(head, repeat)),
    "end end",
  );
}

/** Tests at the bottom, `depth` loops deep, carrying `types` round each of them. */
function doLoops(scope: Scope, types: Types, depth: number): string {
  if (depth === 0) return lines(scope.statements(), scope.convert(types, types));
  const counter = scope.newCounter();
  const beneath = someTypes(scope.choose, 1);
  return lines(
    `i32.const ${scope.choose.between(1, 3)} local.set ${counter}`,
    `loop ${signature(types, types)}`,
    scope.values(...beneath),
    doLoops(scope, scope.choose.oneIn(2) ? beneath : [], depth - 1),
    scope.convert([...types, ...beneath], types),
    `${mayRepeat(counter)} br_if 0 end`,
  );
}

export function loopNest(scope: Scope, results: Types): string {
  const carried = paramsFor(scope, results);
  return lines(
    scope.values(...carried),
    doLoops(scope, carried, scope.choose.pick([1, 1, 1, 2, 3, 6])),
    scope.convert(carried, results),
  );
}

export function branchIf(scope: Scope, results: Types): string {
  const label = scope.choose.pick(scope.labels);
  const operands = [...someTypes(scope.choose, 2), ...label.types];
  return lines(
    scope.values(...operands),
    `${masked(scope, 3)} i32.const 1 i32.eq br_if ${label.name}`,
    scope.convert(operands, results),
  );
}

/** The shape of a C `switch`: nested blocks, whose cases fall through. */
export function switchTable(scope: Scope, results: Types): string {
  const cases = scope.choose.list(1, 4, () => scope.newLabel(results));
  return lines(
    ...cases.map(({ name }) => `block ${name} ${signature([], results)}`),
    branchTable(scope, results, cases),
    ...cases.map(() => lines("end", scope.convert(results, results))),
  );
}

function branchTable(scope: Scope, types: Types, cases: readonly Label[]): string {
  const { choose } = scope;
  const targets = [...cases, ...scope.labels.filter((label) => sameTypes(label.types, types))];
  return lines(
    scope.values(...someTypes(choose, 2), ...types),
    masked(scope, 3),
    `br_table ${choose.list(1, 5, () => choose.pick(targets).name).join(" ")}`,
  );
}

function callees(scope: Scope): readonly Routine[] {
  return scope.routine.leaf ? [] : scope.routines;
}

function invocation(scope: Scope, callee: Routine, verb: "call" | "return_call"): string {
  const operands = lines("local.get $depth i32.const 1 i32.sub", scope.values(...callee.params));
  const leave = verb === "return_call" ? popFrame(scope) : "";
  if (scope.choose.oneIn(2)) return lines(operands, leave, `${verb} $routine${callee.index}`);
  const type = signature(["i32", ...callee.params], callee.results);
  return lines(operands, leave, `i32.const ${callee.index} ${verb}_indirect $routines ${type}`);
}

export function call(scope: Scope, results: Types): string {
  if (scope.routine.leaf) return scope.values(...results);
  if (scope.choose.oneIn(6)) return lines("call $sched_yield", scope.convert(["i32"], results));
  const callee = scope.choose.pick(callees(scope));
  return lines(invocation(scope, callee, "call"), scope.convert(callee.results, results));
}

/** Valid only where the operand stack is polymorphic. */
function deadCode(scope: Scope): string {
  return scope.choose.pick([
    () => "",
    () => "i64.add drop drop",
    () => "select drop",
    () => "unreachable",
    () => "call $observe_v128 br_if 0 unreachable",
    () => "loop (param f64) (result f64) call $sched_yield br_if 0 end drop",
    () => `if (result v128) ${constant(scope.choose, "v128")} else unreachable end drop`,
    () => scope.statements(),
  ])();
}

/** Leaves for good, abandoning some operands, and is followed by code that never runs. */
function jump(scope: Scope): string {
  const { choose, routine } = scope;
  const label = choose.pick(scope.labels);
  const carry = (types: Types) => scope.values(...someTypes(choose, 2), ...types);
  const ways = [
    () => lines(carry(label.types), `br ${label.name}`),
    () => lines(carry(label.types), `br ${label.name}`),
    () => branchTable(scope, label.types, []),
    () => lines(carry(routine.results), popFrame(scope), "return"),
  ];
  const tails = callees(scope).filter(({ results }) => sameTypes(results, routine.results));
  const tailCall = () => lines(carry([]), invocation(scope, choose.pick(tails), "return_call"));
  if (tails.length > 0) ways.push(tailCall, tailCall);
  return lines(choose.pick(ways)(), deadCode(scope));
}

export function earlyExit(scope: Scope, results: Types): string {
  return lines(scope.values(...results), condition(scope), "if", jump(scope), "end");
}

const TRAPS = [
  "unreachable",
  "i32.const 1 global.get $steps i32.const 0 i32.and i32.div_u call $observe_i32",
  "i32.const 0xf0000000 i32.load call $observe_i32",
  "i32.const 1000 call_indirect $tags (result i32) drop",
  "i32.const 0 call_indirect $routines (result f32) drop",
];

export function rareTrap(scope: Scope): string {
  const trap = scope.choose.pick(TRAPS);
  return lines(masked(scope, 127), "i32.const 77 i32.eq if", trap, "end");
}
