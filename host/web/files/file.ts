/** Text can be edited. Anything else is kept as it came. */
export type Contents = string | Uint8Array;
export type Files = Readonly<Record<string, Contents>>;

/** What the compiled program is called inside the machine. */
export const PROGRAM_NAME = "program";
const MAX_NAME_BYTES = 200;

/** Says why a name cannot be used, if it cannot. */
export function faultOfName(name: string): string | undefined {
  if (name === "") return "A file needs a name.";
  if (/[\p{Cc}\p{Surrogate}/]/u.test(name))
    return "A name cannot have a slash or a control character.";
  if (/^[-@.]/.test(name)) return "A name cannot start with a dash, an at sign or a dot.";
  if (new TextEncoder().encode(name).length > MAX_NAME_BYTES) return "That name is too long.";
  if ([PROGRAM_NAME, "usr", "tmp", "__proto__"].includes(name))
    return `forkbox uses the name ${name} itself.`;
  return undefined;
}

export function areSame(a: Contents | undefined, b: Contents | undefined): boolean {
  if (!(a instanceof Uint8Array && b instanceof Uint8Array)) return a === b;
  return a.length === b.length && a.every((byte, at) => byte === b[at]);
}

export function contentsOf(bytes: Uint8Array): Contents {
  try {
    return bytes.includes(0) ? bytes : new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return bytes;
  }
}

/** `name`, or else `name-2.c` and so on. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let candidate = name;
  for (let number = 2; isTaken(candidate); number++)
    candidate = name.replace(/(\.[^.]*)?$/, `-${number}$1`);
  return candidate;
}
