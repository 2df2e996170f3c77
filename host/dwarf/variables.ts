/** Names the object at an address as the program would: `lock`, `forks[2]`, `*ready` or `bank->lock`. */
import { Attribute, Operation, Tag, WORD } from "./constants.ts";
import { Cursor } from "./cursor.ts";
import { type DebugInfo, unlessDamaged } from "./debug-info.ts";
import type { Entry } from "./entries.ts";

export interface Variable {
  readonly entry: Entry;
  readonly address: number;
}

/** The first operand of `Operation.wasmLocation`. */
const Place = { local: 0, fixedGlobal: 3 } as const;
/** Types may refer to each other in a circle. */
const MAX_NESTING = 32;
/** Lock types. A variable's name ends at a lock, and does not go on into the lock's fields. */
const OPAQUE_TYPE = /^(pthread_\w+_t|sem_t|mtx_t|cnd_t|once_flag|(\w+_)?mutex|condition_variable)$/;

/** Global and static variables. `base` is the address of a library's data, or 0. */
export function staticVariables({ units }: DebugInfo, base: number): Variable[] {
  const found: Variable[] = [];
  const visit = (entry: Entry): void => {
    const address = entry.tag === Tag.variable ? locate(entry, base, undefined) : undefined;
    if (address !== undefined) found.push({ entry, address });
    for (const child of entry.children) visit(child);
  };
  return unlessDamaged(found, () => {
    for (const root of units) visit(root);
    return found;
  });
}

/** The variables on the C stack of a function that is at `offset`. `localAt` reads a wasm local. */
export function stackVariables(
  info: DebugInfo,
  offset: number,
  localAt: (index: number) => number | undefined,
): Variable[] {
  return unlessDamaged([], () => {
    const scopes = info.scopesAt(offset).slice(1);
    const expression = expressionOf(scopes[0], Attribute.frameBase);
    const isInLocal =
      expression?.byte() === Operation.wasmLocation && expression.byte() === Place.local;
    const frameBase = isInLocal ? localAt(expression.unsigned()) : undefined;
    if (frameBase === undefined) return [];
    return scopes
      .flatMap(({ children }) => children)
      .filter(({ tag }) => tag === Tag.variable || tag === Tag.formalParameter)
      .flatMap((entry) => {
        const address = locate(entry, undefined, frameBase);
        return address === undefined ? [] : { entry, address };
      });
  });
}

/** Names an address. A variable that contains it is preferred to a pointer that points to it. */
export function nameOfAddress(
  address: number,
  variables: readonly Variable[],
  wordAt: (address: number) => number | undefined,
): string | undefined {
  return unlessDamaged(undefined, () => {
    for (const { entry, address: start } of variables) {
      const path = pathInto(entry.type, address - start);
      if (path !== undefined) return `${entry.name}${path}`;
    }
    for (const { entry, address: start } of variables) {
      const pointer = resolve(entry.type);
      const isReference = pointer?.tag === Tag.referenceType;
      const target = isReference || pointer?.tag === Tag.pointerType ? wordAt(start) : undefined;
      const path = target ? pathInto(pointer!.type, address - target) : undefined;
      if (path === undefined) continue;
      if (isReference) return `${entry.name}${path}`;
      if (path.startsWith(".")) return `${entry.name}->${path.slice(1)}`;
      return path ? `(*${entry.name})${path}` : `*${entry.name}`;
    }
    return undefined;
  });
}

function expressionOf(entry: Entry | undefined, attribute: number): Cursor | undefined {
  const raw = entry?.value(attribute)?.raw;
  return raw instanceof Uint8Array && raw.length > 0 ? new Cursor(raw) : undefined;
}

/** Returns a variable's address, if its location is fixed in the data or in the stack frame. */
function locate(entry: Entry, base?: number, frameBase?: number): number | undefined {
  const cursor = expressionOf(entry, Attribute.location);
  if (!cursor) return undefined;
  entry.unit.effort.spend(cursor.remaining);
  return unlessDamaged(undefined, () => {
    let address = 0;
    while (!cursor.done) {
      const operation = cursor.byte();
      if (operation === Operation.plusUconst) address += cursor.unsigned();
      else if (operation === Operation.fbreg && frameBase !== undefined)
        address += frameBase + cursor.signed();
      else if (base === undefined) return undefined;
      else if (operation === Operation.addr) address += base + cursor.fixed(WORD);
      else if (operation === Operation.addrx)
        address += base + entry.unit.addressAt(cursor.unsigned());
      // Position-independent code adds the global `__memory_base`, which is `base`.
      else if (operation === Operation.wasmLocation && cursor.byte() === Place.fixedGlobal)
        cursor.fixed(WORD);
      else if (operation !== Operation.plus) return undefined;
    }
    return address;
  });
}

/** Looks through typedefs and qualifiers, but not through the typedef of a lock. */
function resolve(type: Entry | undefined, stopsAtLocks = false): Entry | undefined {
  for (let hops = 0; type && hops < MAX_NESTING; hops++) {
    const isAlias = !type.value(Attribute.byteSize) && !COMPOSED.includes(type.tag);
    if (!isAlias || (stopsAtLocks && isOpaque(type))) return type;
    type = type.type;
  }
  return undefined;
}

const COMPOSED: readonly number[] = [Tag.arrayType, Tag.pointerType, Tag.referenceType];

const isOpaque = (type: Entry): boolean => OPAQUE_TYPE.test(type.name ?? "");

function sizeOf(given: Entry | undefined, depth = 0): number {
  const type = resolve(given);
  if (!type || depth > MAX_NESTING) return 0;
  if (type.tag !== Tag.arrayType) return type.number(Attribute.byteSize) ?? WORD;
  return lengthsOf(type).reduce((size, length) => size * length, sizeOf(type.type, depth + 1));
}

function lengthsOf(array: Entry): number[] {
  const dimensions = array.children.filter(({ tag }) => tag === Tag.subrangeType);
  return dimensions.slice(0, MAX_NESTING).map((each) => each.number(Attribute.count) ?? 0);
}

/** The members and indexes that lead to `offset` in an object, or undefined if that lies outside it. */
function pathInto(given: Entry | undefined, offset: number, depth = 0): string | undefined {
  let size = sizeOf(given);
  if (offset < 0 || offset >= size) return undefined;
  const type = resolve(given, true)!;
  if (isOpaque(type) || depth > MAX_NESTING) return "";
  if (type.tag === Tag.arrayType) {
    let path = "";
    for (const length of lengthsOf(type)) {
      size /= length;
      path += `[${Math.floor(offset / size)}]`;
      offset %= size;
    }
    return path + (pathInto(type.type, offset, depth + 1) ?? "");
  }
  const isRecord = type.tag === Tag.structureType || type.tag === Tag.classType;
  for (const member of isRecord ? type.children : []) {
    const start = member.number(Attribute.dataMemberLocation);
    const rest = start === undefined ? undefined : pathInto(member.type, offset - start, depth + 1);
    if (rest !== undefined) return (member.name ? `.${member.name}` : "") + rest;
  }
  return "";
}
