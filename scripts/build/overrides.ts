// Decides which members of wasi-libc's archive are replaced by guest/libc.

/** The external symbols of one object in an archive. */
export interface Member {
  readonly name: string;
  readonly strong: string[];
  readonly weak: string[];
  readonly needs: string[];
}

/**
 * Parts of wasi-libc that forkbox does not use: its lookup of paths under preopened directories,
 * and its record of its single thread.
 */
const UNUSED_LAYERS = /^__wasi_(path|fd_prestat)_|^__wasilibc_(nocwd_|find_|pthread_self)/;

/** Reads what `nm --extern-only --portability --print-file-name` says of an archive. */
export function parseSymbols(listing: string): Member[] {
  const members = new Map<string, Member>();
  for (const [, name = "", symbol = "", type] of listing.matchAll(/\[(.+)\]: (\S+) (\w)/g)) {
    const member = members.get(name) ?? { name, strong: [], weak: [], needs: [] };
    members.set(name, member);
    if (type === "U") member.needs.push(symbol);
    else if (type === "W" || type === "V") member.weak.push(symbol);
    else if (type !== "w" && type !== "v") member.strong.push(symbol);
  }
  return [...members.values()];
}

/** Returns the names of wasi-libc's members to drop. Throws if we define only a part of one. */
export function membersToDrop(theirs: Member[], ours: Member[]): string[] {
  const defined = new Set(ours.flatMap(definitions));
  const theirStrong = new Set(theirs.flatMap(({ strong }) => strong));

  // A weak symbol that is strong in another member is only a default, and may stay.
  const isReplaced = ({ strong, weak }: Member) =>
    [...strong, ...weak.filter((symbol) => !theirStrong.has(symbol))].some((s) => defined.has(s));
  const isUnusable = ({ needs }: Member) => needs.some((symbol) => UNUSED_LAYERS.test(symbol));

  const dropped = theirs.filter((member) => isReplaced(member) || isUnusable(member));
  const remaining = [...ours, ...theirs.filter((member) => !dropped.includes(member))];
  const available = new Set(remaining.flatMap(definitions));
  const needed = new Set(remaining.flatMap(({ needs }) => needs));

  // Public functions of an unusable member are meant to vanish until we write them.
  for (const member of dropped) {
    const lost = definitions(member)
      .filter((symbol) => !available.has(symbol))
      .filter((symbol) =>
        symbol.startsWith("__")
          ? needed.has(symbol)
          : !isUnusable(member) && (member.strong.includes(symbol) || needed.has(symbol)),
      );
    if (lost.length > 0) {
      throw new Error(
        `guest/libc replaces part of wasi-libc's ${member.name}: define ${lost.join(", ")} too`,
      );
    }
  }
  return dropped.map(({ name }) => name);
}

export function definitions({ strong, weak }: Member): string[] {
  return [...strong, ...weak];
}
