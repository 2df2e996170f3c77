/**
 * A wasm object holds every zero of its variables, so `int dp[6000][6000]` would make one of 144 MB.
 * But the linker leaves the gap before an aligned section unwritten. So a variable with long runs
 * of zeros is cut into small pieces, each in a section of its own. Their alignments make the linker
 * place each at its proper offset, and the gaps between them are the zeros.
 */
import { alignUp, Cursor, NamedTypes, type Part } from "./initializer.ts";

/** How the names of these sections begin. */
export const SPARSE_SECTION = ".sparse.";

/** A variable is cut up only if this saves as many bytes. */
const LEAST_SAVING = 32 << 10;
/** Fewer zeros than this are written out. */
const LEAST_GAP = 1024;
/** The first piece is aligned to about this share of the variable, which may go unused before it. */
const STRIDES = 32;
const LEAST_STRIDE = 16 << 10;
/**
 * The first piece has at least this many bytes before the variable, and at least as many of the
 * variable itself. The back end takes that piece for the whole variable, and would not expect an
 * access that is wider than it.
 */
const MARGIN = 256;
const POINTER_SIZE = 4;

const DEFINITION =
  /^(@(?:"[^"]*"|[-\w$.]+)) = ((?:(?!external |extern_weak |available_externally |appending )\w+(?:\(\w+\))? )*?)(?:global|constant) (.*)$/gm;
/** A value that does not match has no long run of zeros, which saves parsing a large table. */
const MAY_BE_SPARSE = /zeroinitializer|undef|(?:\\00){64}|(?: (?:0|null|0\.0+e\+00), \w+){64}/;

/** What the linker keeps even if nothing refers to it. */
const USED = /^@llvm\.used = appending global \[(\d+) x ptr\] \[(.*)\], section .*$/m;

interface Variable {
  readonly name: string;
  /** Its linkage, its visibility and the like. */
  readonly qualifiers: string;
  readonly size: number;
  readonly parts: readonly Part[];
  /** What follows the value, such as `, align 16, !dbg !0`. */
  readonly attributes: string;
}

interface Piece {
  readonly start: number;
  readonly alignment: number;
  end: number;
  readonly members: { type: string; value: string }[];
}

/** Returns the module with its sparse variables cut up, or the very same if it has none. */
export function cutSparseVariables(module: string): string {
  const namedTypes = new NamedTypes(module);
  let moduleId: string | undefined;
  let count = 0;
  const kept: string[] = [];
  const edited = module.replace(
    DEFINITION,
    (line, name: string, qualifiers: string, rest: string) => {
      const content = MAY_BE_SPARSE.test(rest) && readContent(new Cursor(rest, namedTypes));
      // A section that the program has chosen must stay.
      if (!content || content.attributes.includes(", section ")) return line;
      // The linker joins sections of one name, so the names must differ between objects.
      moduleId ??= fingerprint(module);
      const section = `${SPARSE_SECTION}${moduleId}.${count++}`;
      return cut({ name, qualifiers, ...content }, section, kept) ?? line;
    },
  );
  if (kept.length === 0) return edited;
  const [, earlierCount = 0, earlier] = USED.exec(edited) ?? [];
  const type = `[${Number(earlierCount) + kept.length} x ptr]`;
  const list = [...kept, ...(earlier ? [earlier] : [])].join(", ");
  return `${edited.replace(USED, "")}@llvm.used = appending global ${type} [${list}], section "llvm.metadata"\n`;
}

function readContent(cursor: Cursor): Omit<Variable, "name" | "qualifiers"> | undefined {
  try {
    const type = cursor.type();
    if (type.size < LEAST_SAVING) return undefined;
    const parts: Part[] = [];
    cursor.value(type, 0, parts);
    return { size: type.size, parts, attributes: cursor.rest };
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/**
 * Returns the definitions that take the variable's place, unless they would save little.
 * Adds to `kept` the pieces that the linker must be told to keep.
 */
function cut(variable: Variable, section: string, kept: string[]): string | undefined {
  const { name, qualifiers, size, attributes } = variable;
  const lead = Math.max(MARGIN, Number(/, align (\d+)/.exec(attributes)?.[1] ?? 1));
  const stride = Math.max(LEAST_STRIDE, lead, 2 ** Math.floor(Math.log2(size / STRIDES)));
  const pieces = planPieces(variable, lead, stride);
  const written = pieces.reduce((sum, { start, end }) => sum + end - start, 0);
  if (size - written < LEAST_SAVING) return undefined;

  const group = /, comdat(\([^)]*\))?/.exec(attributes);
  const comdat = group ? `, comdat${group[1] ?? `($${name.slice(1)})`}` : "";
  const threadLocal = /thread_local\S* /.exec(qualifiers)?.[0] ?? "";
  const define = (id: number | string, content: string, index: number, alignment: number) =>
    `@${section}.${id} = private ${threadLocal}global ${content}, ` +
    `section "${section}.${index}"${comdat}, align ${alignment}`;

  const [first, ...others] = pieces.map(contentOf);
  const pointers = others.map((_, index) => `ptr @${section}.${index + 1}`);
  const padding = `[${lead - POINTER_SIZE} x i8]`;
  // The linker drops a section that nothing refers to, so the first piece points to a list of the
  // others. The address of a thread-local piece is no constant, so those are always kept.
  const list = `[${pointers.length} x ptr] [${pointers.join(", ")}]`;
  const link = threadLocal ? "null" : `@${section}.list`;
  if (threadLocal) kept.push(...pointers);
  return [
    ...(threadLocal ? [] : [`${link} = private global ${list}${comdat}`]),
    define(
      "lead",
      `<{ ptr, ${padding} }> <{ ptr ${link}, ${padding} zeroinitializer }>`,
      0,
      stride,
    ),
    `${name} = ${qualifiers}global ${first}, section "${section}.0"${attributes}`,
    ...others.map((content, i) => define(i + 1, content, i + 1, pieces[i + 1]!.alignment)),
  ].join("\n");
}

/** Offsets here count from a multiple of `stride`, and the variable begins at `lead`. */
function planPieces({ size, parts }: Variable, lead: number, stride: number): Piece[] {
  let piece: Piece = { start: lead, alignment: lead, end: lead, members: [] };
  const pieces = [piece];
  const padTo = (end: number): void => {
    if (end <= piece.end) return;
    piece.members.push({ type: `[${end - piece.end} x i8]`, value: "zeroinitializer" });
    piece.end = end;
  };
  const skipTo = (target: number): void => {
    if (target - piece.end >= LEAST_GAP) padTo(lead + MARGIN);
    // Each step takes the largest alignment that does not carry it past the target.
    for (let alignment = stride; target - piece.end >= LEAST_GAP; ) {
      const start = alignUp(piece.end, alignment);
      if (start >= target) {
        alignment /= 2;
        continue;
      }
      piece = { start, alignment, end: start, members: [] };
      pieces.push(piece);
      padTo(start + 1);
    }
    padTo(target);
  };
  for (const part of parts) {
    skipTo(lead + part.offset);
    piece.members.push(part);
    piece.end += part.size;
  }
  skipTo(lead + size);
  return pieces;
}

function contentOf({ members }: Piece): string {
  const types = members.map(({ type }) => type);
  const values = members.map(({ type, value }) => `${type} ${value}`);
  return `<{ ${types.join(", ")} }> <{ ${values.join(", ")} }>`;
}

/** Two polynomial hashes of 32 bits. A page that is served over plain HTTP has no SHA-256. */
function fingerprint(text: string): string {
  let [low, high] = [0, 0];
  for (let i = 0; i < text.length; i++) {
    low = (Math.imul(low, 1_000_003) + text.charCodeAt(i)) | 0;
    high = (Math.imul(high ^ (high >>> 15), 668_265_263) + text.charCodeAt(i)) | 0;
  }
  return (low >>> 0).toString(36) + (high >>> 0).toString(36);
}
