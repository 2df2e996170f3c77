/** Reads the type and the initial value of a global variable in LLVM's textual IR, for wasm32. */

interface Type {
  readonly text: string;
  readonly size: number;
  readonly alignment: number;
  /** Where a member of a structure or an element of an array begins. */
  readonly offsetOf?: (index: number) => number;
}

/** A part of a value that is not all zeros. */
export interface Part {
  readonly offset: number;
  readonly size: number;
  readonly type: string;
  readonly value: string;
}

const NAMED_TYPE = /^(%(?:"[^"]*"|\S+)) = type (.*)$/gm;
const TYPE_START = /\s*(?:([[<])(\d+) x |(<?\{)|(%(?:"[^"]*"|[-\w$.]+))|(\w+))/y;
const MEMBERS_END = /\s*\}/y;
const VALUE_TOKEN = /"[^"]*"|[[\]{}<>(),]/g;
const ZERO = /^(zeroinitializer|undef|poison|null|0|0\.0+e\+00)$/;
const SCALAR_SIZES = new Map(
  Object.entries({ half: 2, bfloat: 2, float: 4, ptr: 4, double: 8, fp128: 16 }),
);
/** A string is looked at in parts of this many bytes. */
const STRING_PART = 256;

export const alignUp = (offset: number, alignment: number): number =>
  Math.ceil(offset / alignment) * alignment;
const powerOfTwoAbove = (size: number): number => 2 ** Math.ceil(Math.log2(size));

/** The structures that a module has given names to. */
export class NamedTypes {
  readonly #definitions = new Map<string, string>();
  readonly #known = new Map<string, Type>();

  constructor(module: string) {
    for (const [, name = "", text = ""] of module.matchAll(NAMED_TYPE))
      this.#definitions.set(name, text);
  }

  get(name: string): Type {
    const type =
      this.#known.get(name) ?? new Cursor(this.#definitions.get(name) ?? "", this).type();
    this.#known.set(name, type);
    return type;
  }
}

/** Throws a SyntaxError at anything that it does not know. */
export class Cursor {
  readonly #text: string;
  readonly #namedTypes: NamedTypes;
  #position = 0;

  constructor(text: string, namedTypes: NamedTypes) {
    this.#text = text;
    this.#namedTypes = namedTypes;
  }

  get rest(): string {
    return this.#text.slice(this.#position);
  }

  type(): Type {
    const start = this.#position;
    const { size, alignment, offsetOf } = this.#layout();
    return { text: this.#text.slice(start, this.#position).trim(), size, alignment, offsetOf };
  }

  /** Reads a value of this type, and adds its parts that are not zero to `parts`, in order. */
  value(type: Type, offset: number, parts: Part[]): void {
    this.#skip(" ");
    const { offsetOf } = type;
    const closer = offsetOf && this.#openAggregate();
    if (offsetOf && closer) {
      for (let index = 0; !this.#skip(closer); index++) {
        this.value(this.type(), offset + offsetOf(index), parts);
        if (!this.#skip(",")) this.#skip(" ");
      }
      return;
    }
    const value = this.#wholeValue();
    if (value.startsWith('c"')) addString(value, offset, parts);
    else if (!ZERO.test(value)) parts.push({ offset, size: type.size, type: type.text, value });
  }

  /**
   * Skips the opening bracket of an array or a structure, if there is one, and returns its closer.
   */
  #openAggregate(): string | undefined {
    if (this.#skip("[")) return "]";
    if (this.#skip("<{")) return "}>";
    return this.#skip("{") ? "}" : undefined;
  }

  /** Up to the next comma or closing bracket that is not within the value itself. */
  #wholeValue(): string {
    const start = this.#position;
    this.#position = this.#text.length;
    VALUE_TOKEN.lastIndex = start;
    for (let depth = 0, found = VALUE_TOKEN.exec(this.#text); found; ) {
      const [token] = found;
      if ("[{<(".includes(token)) depth++;
      else if (token === "," ? depth === 0 : "]}>)".includes(token) && depth-- === 0) {
        this.#position = found.index;
        break;
      }
      found = VALUE_TOKEN.exec(this.#text);
    }
    return this.#text.slice(start, this.#position).trim();
  }

  #layout(): Omit<Type, "text"> {
    const [, bracket, count, brace, name, scalar = ""] = this.#match(TYPE_START) ?? [];
    if (name) return this.#namedTypes.get(name);
    if (brace) return this.#structure(brace === "<{");
    if (!bracket) return scalarLayout(scalar);
    const element = this.type();
    this.#position++;
    const size = Number(count) * element.size;
    if (bracket === "[")
      return { size, alignment: element.alignment, offsetOf: (index) => index * element.size };
    if (element.text === "i1") throw new SyntaxError("a vector of bits");
    return { size: powerOfTwoAbove(size), alignment: powerOfTwoAbove(size) };
  }

  #structure(isPacked: boolean): Omit<Type, "text"> {
    const offsets: number[] = [];
    let [end, alignment] = [0, 1];
    while (!this.#match(MEMBERS_END)) {
      const member = this.type();
      const offset = isPacked ? end : alignUp(end, member.alignment);
      if (!isPacked) alignment = Math.max(alignment, member.alignment);
      offsets.push(offset);
      end = offset + member.size;
      this.#skip(",");
    }
    if (isPacked) this.#skip(">");
    return { size: alignUp(end, alignment), alignment, offsetOf: (index) => offsets[index]! };
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#position;
    const found = pattern.exec(this.#text);
    if (found) this.#position = pattern.lastIndex;
    return found;
  }

  #skip(word: string): boolean {
    const isNext = this.#text.startsWith(word, this.#position);
    if (isNext) this.#position += word.length;
    return isNext;
  }
}

function scalarLayout(name: string): Omit<Type, "text"> {
  const size = /^i(1|8|16|32|64|128)$/.test(name)
    ? Math.ceil(Number(name.slice(1)) / 8)
    : SCALAR_SIZES.get(name);
  if (!size) throw new SyntaxError(`the type ${name}`);
  return { size, alignment: size };
}

/** In `c"…"`, a byte is a character, two backslashes, or a backslash and two digits. */
function addString(literal: string, start: number, parts: Part[]): void {
  const bytes = new RegExp(String.raw`(?:[^\\"]|\\\\|\\..){1,${STRING_PART}}`, "gy");
  const zeros = "\\00".repeat(STRING_PART);
  let offset = start;
  for (const [text] of literal.slice(2).matchAll(bytes)) {
    const size = text === zeros ? STRING_PART : text.replace(/\\\\|\\../g, "x").length;
    if (text !== zeros) parts.push({ offset, size, type: `[${size} x i8]`, value: `c"${text}"` });
    offset += size;
  }
}
