/**
 * Splits long basic blocks. In a function with debug information, LLVM's back end searches the rest
 * of the block for each value that it defines, which takes quadratic time.
 */

const MAX_BLOCK_LINES = 500;

const FUNCTION_WITH_DEBUG_INFO = /^define .* !dbg .*\{\n[\s\S]*?^\}$/gm;
const LABEL = /^([-\w$.]+):/;
/** Unlike a `phi` or an `alloca`, these mean the same at the start of a new block. */
const MAY_START_BLOCK = /^ {2}(store |(%\S+ = )?(tail )?call )/;
const PHI = /^ {2}%\S+ = phi .*/gm;
const PREDECESSOR = /(?<=, %)[-\w$.]+(?= \])/g;
/** Stands for the first block of a function, whose label is not printed. */
const ENTRY = "";

export function splitLongBlocks(module: string): string {
  return module.replace(FUNCTION_WITH_DEBUG_INFO, splitFunction);
}

function splitFunction(text: string): string {
  /** By each block's label: the label of its last piece, or undefined if it is still whole. */
  const lastPieces = new Map<string, string | undefined>();
  let [block, start] = [ENTRY, 0];
  const lines = text.split("\n").map((line, at) => {
    const label = LABEL.exec(line)?.[1];
    if (label !== undefined) {
      [block, start] = [label, at];
      lastPieces.set(label, undefined);
    }
    if (at - start < MAX_BLOCK_LINES || !MAY_START_BLOCK.test(line)) return line;
    const piece = `piece.${at}`;
    start = at;
    lastPieces.set(block, piece);
    return `  br label %${piece}\n${piece}:\n${line}`;
  });
  // A phi names the block that jumps to it, which is now the last piece.
  const lastPieceOf = (label: string) =>
    lastPieces.get(lastPieces.has(label) ? label : ENTRY) ?? label;
  return lines.join("\n").replace(PHI, (phi) => phi.replace(PREDECESSOR, lastPieceOf));
}
