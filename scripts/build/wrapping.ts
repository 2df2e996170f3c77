// Renames the functions of wasi-libc that guest/libc wraps: see guest/libc/wrap.h.
import { Reader } from "../../host/rewrite/binary/reader.ts";
import { Writer } from "../../host/rewrite/binary/writer.ts";
import { definitions, type Member } from "./overrides.ts";

const INNER = "__inner_";
const HEADER_BYTES = 8;
const CUSTOM_SECTION = 0;
const SYMBOL_TABLE = 8;
const SymbolKind = { function: 0, data: 1, section: 3 } as const;
const SymbolFlag = { undefined: 0x10, explicitName: 0x40 } as const;

/** The names that our members wrap. Throws if wasi-libc does not define one of them. */
export function wrappedNames(ours: Member[], theirs: Member[]): Set<string> {
  const inner = ours.flatMap(({ needs }) => needs).filter((name) => name.startsWith(INNER));
  const wrapped = new Set(inner.map((name) => name.slice(INNER.length)));
  const defined = new Set(theirs.flatMap(definitions));
  const missing = [...wrapped].filter((name) => !defined.has(name));
  if (missing.length > 0)
    throw new Error(`guest/libc wraps what wasi-libc lacks: ${missing.join(", ")}`);
  return wrapped;
}

export function isWrapped(member: Member, wrapped: Set<string>): boolean {
  return definitions(member).some((name) => wrapped.has(name));
}

/** Renames the definitions alone, so calls from other members reach the wrappers. */
export function renameDefinitions(object: Uint8Array, wrapped: Set<string>): Uint8Array {
  const out = new Writer().copy(object, 0, HEADER_BYTES);
  mapParts(new Reader(object, HEADER_BYTES), out, (id, section) => {
    if (id !== CUSTOM_SECTION || section.name() !== "linking") return null;
    const linking = new Writer().name("linking").unsigned(section.unsigned());
    mapParts(section, linking, (kind, part) =>
      kind === SYMBOL_TABLE ? renameSymbols(part, wrapped) : null,
    );
    return linking;
  });
  return out.written();
}

/** Copies sections or subsections, but for those to which `replace` gives new content. */
function mapParts(
  from: Reader,
  to: Writer,
  replace: (id: number, content: Reader) => Writer | null,
): void {
  while (!from.done) {
    const start = from.position;
    const id = from.byte();
    const content = replace(id, from.sized());
    if (content) to.byte(id).sized(content);
    else to.copy(from.bytes, start, from.position);
  }
}

function renameSymbols(table: Reader, wrapped: Set<string>): Writer {
  const count = table.unsigned();
  const out = new Writer().unsigned(count);
  const copyNumber = () => out.unsigned(table.unsigned());
  for (let i = 0; i < count; i++) {
    const kind = table.byte();
    const flags = table.unsigned();
    const isDefined = !(flags & SymbolFlag.undefined);
    out.byte(kind).unsigned(flags);
    if (kind === SymbolKind.data) {
      out.name(table.name());
      // Its segment, offset and size.
      if (isDefined) for (let field = 0; field < 3; field++) copyNumber();
      continue;
    }
    copyNumber();
    if (kind === SymbolKind.section || !(isDefined || flags & SymbolFlag.explicitName)) continue;
    const name = table.name();
    out.name(kind === SymbolKind.function && isDefined && wrapped.has(name) ? INNER + name : name);
  }
  return out;
}
