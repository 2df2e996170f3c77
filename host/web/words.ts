import type { Wait } from "forkbox";

const SIGNALS =
  `HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT CHLD CONT
  STOP TSTP TTIN TTOU URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS`.split(/\s+/);

export const signalName = (signal: number): string =>
  SIGNALS[signal - 1] ? `SIG${SIGNALS[signal - 1]}` : `signal ${signal}`;

export const count = (number: number, noun: string): string =>
  `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

export const shorten = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most - 1)}…` : text;

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

export function commandLine([path = "", ...args]: readonly string[]): string {
  return shorten([path.slice(path.lastIndexOf("/") + 1), ...args.slice(0, 20)].join(" "), 80);
}

/** Describes a wait, with the innermost line of the user's own code. */
export function describeWait({ text, stack }: Wait): string {
  const frame = stack.find(({ file }) => file !== undefined);
  return frame ? `${text}, at ${frame.function} (${frame.file}:${frame.line})` : text;
}
