/**
 * AssemblyScript copies every reference that it passes on to a stack of its own, for the garbage
 * collector to find. That is much of the kernel's code and time, and the collector only runs inside an
 * allocation. So this takes the copies out wherever no allocation can follow.
 *
 * It finds them by the shape of the compiler's output, and throws if that shape has changed. It assumes
 * that an imported function never calls an export that allocates. `npm run test:collector` checks the
 * result.
 */

/** An s-expression of Binaryen's text format. */
type Tree = string | Tree[];

const POINTER = "$~lib/memory/__stack_pointer";
const CHECK = "$~stack_check";
const COLLECTOR = "$~lib/rt/itcms/step";
/** `calleesIn` does not follow these. */
const OTHER_CALLS = /\((return_call\w*|call_ref)\s/;
const TOKEN = /\$?"(?:\\.|[^"\\])*"|[()]|[^\s()]+/g;

export function trimShadowStack(text: string): string {
  if (OTHER_CALLS.test(text)) throw changed("it has tail calls or calls by reference");
  const module = parse(text);
  const functions = module.filter((field) => is(field, "func")) as Tree[][];
  const collecting = findCollecting(functions);
  const mayCollect = (tree: Tree) => calleesIn(tree).some((name) => collecting.has(name));

  const framed = functions.filter((body) => calleesIn(body).includes(CHECK));
  for (const [name, matches] of Object.entries(PATTERNS))
    if (!contains(framed, matches)) throw changed(`no function has ${name}`);

  for (const body of framed) {
    const name = body[1] as string;
    if (collecting.has(name)) {
      rewrite(body, (node) => trimSpills(node, mayCollect));
      continue;
    }
    rewrite(body, dropStack);
    // The function has no frame now, so a store that remained would overwrite its caller's roots.
    if (contains(body, (tree) => tree === POINTER))
      throw changed(`${name} uses the stack in an unknown way`);
  }
  return print(module);
}

const changed = (how: string): Error =>
  new Error(`AssemblyScript's output is not what shadow-stack.ts expects: ${how}`);

/** Names the functions in which the collector can run. An indirect call may lead to any of them. */
function findCollecting(functions: Tree[][]): Set<string> {
  const collecting = new Set([COLLECTOR, "call_indirect"]);
  if (!functions.some(([, name]) => name === COLLECTOR))
    throw changed(`the collector is not ${COLLECTOR}`);
  const callees = new Map(functions.map((body) => [body[1] as string, calleesIn(body)]));
  for (let before = 0; collecting.size > before; ) {
    before = collecting.size;
    for (const [name, called] of callees)
      if (called.some((callee) => collecting.has(callee))) collecting.add(name);
  }
  return collecting;
}

/** Removes all use of the shadow stack, in a function in which the collector cannot run. */
function dropStack(node: Tree[]): Tree[] {
  if (is(node, "global.set", POINTER) || is(node, "call", CHECK) || isClearing(node))
    return ["nop"];
  return isSpill(node) ? ["drop", node.at(-1)!] : node;
}

function trimSpills(node: Tree[], mayCollect: (tree: Tree) => boolean): Tree[] {
  if (isClearing(node)) {
    // Plain stores are faster than memory.fill, for which an engine calls out to C.
    const words = Number((node[3] as Tree[])[1]) / 4;
    const clear = (_: unknown, word: number): Tree => [
      "i32.store",
      `offset=${4 * word}`,
      node[1]!,
      node[2]!,
    ];
    return ["block", ...Array.from({ length: words }, clear)];
  }
  if (!is(node, "call") || mayCollect(node)) return node;
  return node.map((argument) =>
    isSpilledArgument(argument) ? (argument as Tree[]).toSpliced(3, 1) : argument,
  );
}

const is = (tree: Tree, head: string, operand?: string): boolean =>
  Array.isArray(tree) && tree[0] === head && (operand === undefined || tree[1] === operand);

const isSpill = (tree: Tree): boolean =>
  (is(tree, "i32.store") || is(tree, "i64.store")) && is(tree.at(-2)!, "global.get", POINTER);

/** Its shape is (block (result i32) (local.set N VALUE) (i32.store …) (local.get N)). */
const isSpilledArgument = (tree: Tree): boolean =>
  is(tree, "block") && tree.length === 5 && is(tree[2]!, "local.set") && isSpill(tree[3]!);

const isClearing = (tree: Tree): boolean =>
  is(tree, "memory.fill") && is(tree[1]!, "global.get", POINTER);

/** A module as large as the kernel has each of these. */
const PATTERNS: Readonly<Record<string, (tree: Tree) => boolean>> = {
  "a check of the stack": (tree) => is(tree, "call", CHECK),
  "a move of the stack pointer": (tree) => is(tree, "global.set", POINTER),
  "a frame that is cleared": isClearing,
  "a spilled argument": (tree) => is(tree, "call") && (tree as Tree[]).some(isSpilledArgument),
};

const contains = (tree: Tree, matches: (tree: Tree) => boolean): boolean =>
  matches(tree) || (Array.isArray(tree) && tree.some((child) => contains(child, matches)));

function calleesIn(tree: Tree, found: string[] = []): string[] {
  if (typeof tree === "string") return found;
  if (tree[0] === "call" || tree[0] === "call_indirect")
    found.push(tree[tree[0] === "call" ? 1 : 0] as string);
  for (const child of tree) calleesIn(child, found);
  return found;
}

/** Applies `change` to every node below `tree`, children first. */
function rewrite(tree: Tree[], change: (node: Tree[]) => Tree[]): void {
  for (const [index, child] of tree.entries()) {
    if (typeof child === "string") continue;
    rewrite(child, change);
    tree[index] = change(child);
  }
}

function parse(text: string): Tree[] {
  const open: Tree[][] = [[]];
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === "(") open.push([]);
    else if (token === ")") open.at(-2)!.push(open.pop()!);
    else open.at(-1)!.push(token);
  }
  return open[0]![0] as Tree[];
}

const print = (tree: Tree): string =>
  typeof tree === "string" ? tree : `(${tree.map(print).join(" ")})`;
