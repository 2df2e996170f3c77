/**
 * AssemblyScript copies every reference that it passes on to a stack of its own, for the garbage
 * collector to find. That is much of the kernel's code and time, and the collector only runs inside an
 * allocation. So this takes the copies out wherever no allocation can follow.
 */

/** An s-expression of Binaryen's text format. */
type Tree = string | Tree[];

const POINTER = "$~lib/memory/__stack_pointer";
const CHECK = "$~stack_check";
const COLLECTOR = "$~lib/rt/itcms/step";
const TOKEN = /\$?"(?:\\.|[^"\\])*"|[()]|[^\s()]+/g;

export function trimShadowStack(text: string): string {
  const module = parse(text);
  const functions = module.filter((field) => is(field, "func")) as Tree[][];
  const collecting = findCollecting(functions);
  const mayCollect = (tree: Tree) => calleesIn(tree).some((name) => collecting.has(name));

  for (const body of functions.filter((body) => calleesIn(body).includes(CHECK))) {
    rewrite(
      body,
      collecting.has(body[1] as string) ? (node) => trimSpills(node, mayCollect) : dropStack,
    );
  }
  return print(module);
}

/** With `call_indirect`, whose callee is unknown. */
function findCollecting(functions: Tree[][]): Set<string> {
  const collecting = new Set([COLLECTOR, "call_indirect"]);
  if (!functions.some(([, name]) => name === COLLECTOR))
    throw new Error("the collector is not where it was");
  const callees = new Map(functions.map((body) => [body[1] as string, calleesIn(body)]));
  for (let before = 0; collecting.size > before; ) {
    before = collecting.size;
    for (const [name, called] of callees)
      if (called.some((callee) => collecting.has(callee))) collecting.add(name);
  }
  return collecting;
}

/** For a function in which the collector cannot run. */
function dropStack(node: Tree[]): Tree[] {
  if (is(node, "global.set", POINTER) || is(node, "call", CHECK) || isClearing(node))
    return ["nop"];
  return isSpill(node) ? ["drop", node.at(-1)!] : node;
}

function trimSpills(node: Tree[], mayCollect: (tree: Tree) => boolean): Tree[] {
  if (isClearing(node)) {
    // An engine calls out to C for memory.fill.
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
  // A spilled argument is (block (result i32) (local.set N VALUE) (i32.store …) (local.get N)).
  return node.map((argument) => {
    const isSpilled =
      is(argument, "block") &&
      argument.length === 5 &&
      is(argument[2]!, "local.set") &&
      isSpill(argument[3]!);
    return isSpilled ? (argument as Tree[]).toSpliced(3, 1) : argument;
  });
}

const is = (tree: Tree, head: string, operand?: string): boolean =>
  Array.isArray(tree) && tree[0] === head && (operand === undefined || tree[1] === operand);

const isSpill = (tree: Tree): boolean =>
  (is(tree, "i32.store") || is(tree, "i64.store")) && is(tree.at(-2)!, "global.get", POINTER);

const isClearing = (node: Tree[]): boolean =>
  is(node, "memory.fill") && is(node[1]!, "global.get", POINTER);

function calleesIn(tree: Tree, found: string[] = []): string[] {
  if (typeof tree === "string") return found;
  if (tree[0] === "call" || tree[0] === "call_indirect")
    found.push(tree[tree[0] === "call" ? 1 : 0] as string);
  for (const child of tree) calleesIn(child, found);
  return found;
}

/** From the leaves up. */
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
