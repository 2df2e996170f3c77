/** What differs between the operating systems under the command line. */

import { lstatSync } from "node:fs";
import { PERMISSION_BITS } from "../abi/constants/files.ts";

export interface HostRules {
  /** The permission bits that a file or folder of the host gets in a machine. */
  modeInside(hostMode: number, isExecutable: boolean): number;
  /** A symbolic link's target, as a machine spells it. */
  targetInside(hostTarget: string): string;
  /** Whether a guest's name can be a file's name here, and mean nothing else. */
  allowsName(name: string): boolean;
  /**
   * Normalizes a name, so that two spellings which usually mean one file on this host become equal.
   */
  fold(name: string): string;
  /** Whether the path names something, in whatever spelling. A link counts as itself. */
  exists(path: Buffer): boolean;
  /** Whether a file must be made writable before another can be renamed over it. */
  readonly guardsReadOnlyFiles: boolean;
  /** What a keyboard has sent, as a Unix terminal would have sent it. */
  translateKeys(bytes: Uint8Array): Uint8Array;
}

const OWNER_WRITE = 0o200;
const [BACKSPACE, DELETE] = [0x08, 0x7f];

/** Forbidden characters, bytes that are not UTF-8, and an end that Windows would strip. */
const BAD_ON_WINDOWS = /[<>:"\\|?*]|[^ -\u{10ffff}]|\p{Surrogate}|[. ]$/u;
const WINDOWS_DEVICE = /^(con|conin\$|conout\$|prn|aux|nul|com[1-9¹²³]|lpt[1-9¹²³]) *(\.|$)/i;

const UNIX: HostRules = {
  modeInside: (hostMode) => hostMode & PERMISSION_BITS,
  targetInside: (hostTarget) => hostTarget,
  allowsName: () => true,
  fold: (name) => name,
  exists: (path) => lstatSync(path, { throwIfNoEntry: false }) !== undefined,
  guardsReadOnlyFiles: false,
  translateKeys: (bytes) => bytes,
};

const MACOS: HostRules = {
  ...UNIX,
  allowsName: (name) => !/\p{Surrogate}/u.test(name),
  fold: (name) => name.normalize().toLowerCase(),
};

const WINDOWS: HostRules = {
  ...UNIX,
  // Windows has only a read-only flag, which Node reports as the write bits of all three classes.
  modeInside: (hostMode, isExecutable) => (isExecutable ? 0o555 : 0o444) | (hostMode & OWNER_WRITE),
  targetInside: (hostTarget) => hostTarget.replaceAll("\\", "/"),
  allowsName: (name) => !BAD_ON_WINDOWS.test(name) && !WINDOWS_DEVICE.test(name),
  fold: (name) => name.toLowerCase(),
  guardsReadOnlyFiles: true,
  // The console sends ^H for Backspace, and the machine's erase character is DEL.
  translateKeys: (bytes) => bytes.map((byte) => (byte === BACKSPACE ? DELETE : byte)),
};

export function hostRules(platform: NodeJS.Platform = process.platform): HostRules {
  if (platform === "win32") return WINDOWS;
  return platform === "darwin" ? MACOS : UNIX;
}
