/** Keeps long functions away from the passes of LLVM's back end whose time is quadratic. */

/** From this many basic blocks, the search for loops with several entries takes most of the time. */
const MANY_BLOCKS = 300;
/** From this many calls, so does the moving of constants to their uses. */
const MANY_CALLS = 2000;

const FUNCTION = /^(define .*\{)\n[\s\S]*?^\}$/gm;
const LABEL = /^[-\w$."]+:/gm;
const CALL = /\bcall (?!void @llvm\.)/g;
const ATTRIBUTE_GROUP = /^attributes #(\d+) = \{(.*) \}$/gm;
const GROUP_REFERENCE = / #(\d+)(?= )/;
/** LLVM allows none of these beside `optnone`. */
const CLASHING_ATTRIBUTE = / (alwaysinline|minsize|optsize|optdebug)\b/g;

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

export function hasManyBlocks(module: string): boolean {
  for (const [text] of module.matchAll(FUNCTION)) {
    if (count(text, LABEL) >= MANY_BLOCKS) return true;
  }
  return false;
}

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
