/** What a caller may ask for, with its ranges and defaults. docs/api.md is the reference. */

import { SIGRTMAX, Signal, type SignalName } from "../abi/constants/signals.ts";
import { ForkboxError } from "../errors.ts";
import type { Command, Settings } from "../protocol/messages.ts";
import { decodeToken } from "../protocol/token.ts";
import type { FileSource } from "./populate.ts";

export type Environment = Readonly<Record<string, string | undefined>>;

/** For one command: its first process with all its descendants. `Infinity` lifts a limit. */
export interface CommandLimits {
  /** In wall-clock time. The default is 60. */
  readonly timeoutSeconds?: number;
  /** The default is 30. */
  readonly cpuSeconds?: number;
  /** What `run` captures of stdout and stderr together. The default is 8 MiB. */
  readonly maxOutputBytes?: number;
}

/** The command limits given here are the defaults for all of the machine's commands. */
export interface MachineOptions extends CommandLimits {
  readonly files?: FileSource;
  /** Added to PATH and HOME. `undefined` leaves a variable out. */
  readonly env?: Environment;
  /** The user and group id of its processes and files. 0 is the super user. The default is 1,000. */
  readonly uid?: number;
  /** For processes, files, pipes and all else together. The default is 1,024. */
  readonly memoryMiB?: number;
  /** Zombies included. The default is 1,024. */
  readonly maxProcesses?: number;
  /** Besides the first thread of each process. The default is 16,384. */
  readonly maxThreads?: number;
  /** The hard limit for each process. The default is 65,536. */
  readonly maxDescriptors?: number;
  /** Takes the schedule, the clocks and the entropy from this number, so that runs repeat. */
  readonly seed?: number;
  /** A token from `explore`, which the machine's first command replays. */
  readonly schedule?: string;
  /** Run it in a Worker of its own. */
  readonly worker?: boolean;
  /** Disposes of the machine. */
  readonly signal?: AbortSignal;
}

export interface CommandOptions extends CommandLimits {
  /** Added to the machine's environment. */
  readonly env?: Environment;
  /** The default is the home directory. A relative path of a program starts here. */
  readonly cwd?: string;
  /** A stream is read only as far as the guest asks. */
  readonly stdin?: string | Uint8Array | ReadableStream<Uint8Array>;
  /** Ends every process of the command. */
  readonly signal?: AbortSignal;
  /** What to do when no process can run. The default is "end" for `run`, and "wait" for `spawn`. */
  readonly onDeadlock?: "end" | "wait";
  /** Writes its calls, signals and exits to stderr. */
  readonly strace?: boolean;
  /** Receives forkbox's own lines instead of stderr: crash reports, warnings and the trace. */
  readonly onNotice?: (text: string) => void;
}

export interface PtyOptions {
  /** The default is 24 rows of 80 columns. */
  readonly rows?: number;
  readonly columns?: number;
  /** Which of descriptors 0 to 2 are the terminal. The default is all. */
  readonly fds?: readonly number[];
  /** Takes all its output, echo included. The default is stdout if 1 is among `fds`, or else stderr. */
  readonly screen?: WritableStream<Uint8Array>;
  /** Leave the keyboard unread until a guest waits for it. Until then, ^C does nothing. */
  readonly lazy?: boolean;
}

/** @internal The key of an option for the command line. */
export const DIRECT_OUTPUTS = Symbol("directOutputs");

export interface SpawnOptions extends Omit<CommandOptions, "maxOutputBytes"> {
  /**
   * These take the output in the order it was written, and stay open. Once one has failed, the
   * guest's writes fail with the errno that is its error's `code`, or else with EPIPE.
   */
  readonly stdout?: WritableStream<Uint8Array>;
  readonly stderr?: WritableStream<Uint8Array>;
  readonly pty?: boolean | PtyOptions;
  /** @internal */
  readonly [DIRECT_OUTPUTS]?: Command["directOutputs"];
}

export interface Range {
  readonly least: number;
  readonly most: number;
}

export const SETTINGS = {
  memoryMiB: { least: 1, most: 1 << 20, usual: 1024 },
  maxProcesses: { least: 1, most: 100_000, usual: 1024 },
  maxThreads: { least: 0, most: 100_000, usual: 16_384 },
  maxDescriptors: { least: 8, most: 65_536, usual: 65_536 },
  // 2^32 - 1 is left out, because it is C's `(uid_t) -1`.
  uid: { least: 0, most: 2 ** 32 - 2, usual: 1000 },
} as const;

export const SEED_RANGE = { least: 0, most: Number.MAX_SAFE_INTEGER };

export const USUAL_LIMITS: Required<CommandLimits> = {
  timeoutSeconds: 60,
  cpuSeconds: 30,
  maxOutputBytes: 8 << 20,
};

const LIMIT_NAMES = Object.keys(USUAL_LIMITS) as (keyof CommandLimits)[];
export const MACHINE_OPTIONS = [
  ...Object.keys(SETTINGS),
  ...LIMIT_NAMES,
  ...["files", "env", "seed", "schedule", "worker", "signal"],
];
export const COMMAND_OPTIONS = [
  ...LIMIT_NAMES,
  "env",
  "cwd",
  "stdin",
  "signal",
  "onDeadlock",
  "strace",
  "onNotice",
];
export const SPAWN_OPTIONS = [
  ...COMMAND_OPTIONS.filter((name) => name !== "maxOutputBytes"),
  ...["stdout", "stderr", "pty"],
];

export function misuse(message: string): never {
  throw new ForkboxError("USAGE", message);
}

/** Rejects unknown options, so that a misspelt limit is not silently ignored. */
export function checkNames(options: object, known: readonly string[]): void {
  if (typeof options !== "object" || !options || Array.isArray(options)) {
    misuse("the options must be an object");
  }
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown) misuse(`there is no option "${unknown}"; there are ${known.join(", ")}`);
}

export function pick<Options extends object>(options: Options, names: readonly string[]): Options {
  const entries = Object.entries(options).filter(([name]) => names.includes(name));
  return Object.fromEntries(entries) as Options;
}

export function checkWhole(name: string, value: number, { least, most }: Range): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  return misuse(`${name} must be a whole number from ${least} to ${most}, not ${value}`);
}

export function checkLimit(name: string, value: number): number {
  if (typeof value === "number" && value > 0) return value;
  return misuse(`${name} must be a number above 0, not ${value}`);
}

export function checkText(name: string, value: string): string {
  return typeof value === "string"
    ? value
    : misuse(`${name} must be a string, not ${typeof value}`);
}

export function settingsOf(options: MachineOptions): Settings {
  const entries = Object.entries(SETTINGS).map(([name, range]) => [
    name,
    checkWhole(name, options[name as keyof typeof SETTINGS] ?? range.usual, range),
  ]);
  return { ...Object.fromEntries(entries), ...repetitionOf(options) };
}

function repetitionOf({ seed, schedule }: MachineOptions): Pick<Settings, "seed" | "recipe"> {
  if (schedule === undefined)
    return seed === undefined ? {} : { seed: checkWhole("seed", seed, SEED_RANGE) };
  if (seed !== undefined)
    misuse("a schedule has its own seed, so the two cannot be given together");
  const recipe = decodeToken(checkText("schedule", schedule));
  return { seed: recipe.seed, recipe };
}

export function limitsOf(
  options: CommandLimits,
  usual: Required<CommandLimits>,
): Required<CommandLimits> {
  const entries = LIMIT_NAMES.map((name) => [name, checkLimit(name, options[name] ?? usual[name])]);
  return Object.fromEntries(entries);
}

export function signalNumber(signal: SignalName | number): number {
  if (typeof signal !== "string")
    return checkWhole("a signal", signal, { least: 0, most: SIGRTMAX });
  return Object.hasOwn(Signal, signal) ? Signal[signal] : misuse(`there is no signal ${signal}`);
}
