/** Keeps long functions away from the passes of LLVM's back end whose time is quadratic. */

/** From this many basic blocks, the search for loops with several entries takes most of the time. */
const MANY_BLOCKS = 300;
/** From this many calls in a function, moving constants to their uses takes most of the time. */
const MANY_CALLS = 2000;
/** From this many calls, that is so even in a function that is marked `optnone`. */
const TOO_MANY_CALLS = 6000;

const FUNCTION = /^(define .*\{)\n[\s\S]*?^\}$/gm;
const LABEL = /^[-\w$."]+:/gm;
const CALL = /\bcall (?!void @llvm\.)/g;
const ATTRIBUTE_GROUP = /^attributes #(\d+) = \{(.*) \}$/gm;
const GROUP_REFERENCE = / #(\d+)(?= )/;
/** LLVM allows none of these beside `optnone`. */
const CLASHING_ATTRIBUTE = / (alwaysinline|minsize|optsize|optdebug)\b/g;

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

function hasFunctionWith(module: string, pattern: RegExp, least: number): boolean {
  for (const [text] of module.matchAll(FUNCTION)) if (count(text, pattern) >= least) return true;
  return false;
}

export const hasManyBlocks = (module: string): boolean =>
  hasFunctionWith(module, LABEL, MANY_BLOCKS);

/** Whether the whole module needs the back end of `-O0`, which cannot be had for one function. */
export const needsPlainBackEnd = (module: string): boolean =>
  hasFunctionWith(module, CALL, TOO_MANY_CALLS);

/**
 * Marks each function with very many calls as `optnone`. The optimiser has already run, so this
 * only makes the back end choose its instructions in the quick way.
 */
export function hurryLongFunctions(module: string): string {
  const groups = new Map(
    Array.from(module.matchAll(ATTRIBUTE_GROUP), ([, id, text = ""]) => [Number(id), text]),
  );
  let added = "";
  const marked = module.replace(FUNCTION, (text, head: string) => {
    const attributes = groups.get(Number(GROUP_REFERENCE.exec(head)?.[1]));
    if (!attributes || attributes.includes(" optnone") || count(text, CALL) < MANY_CALLS)
      return text;
    const id = groups.size;
    groups.set(id, `${attributes.replace(CLASHING_ATTRIBUTE, "")} noinline optnone`);
    added += `attributes #${id} = {${groups.get(id)} }\n`;
    return text.replace(GROUP_REFERENCE, ` #${id}`);
  });
  return marked + added;
}
