import { toBytes } from "../bytes.ts";
import { type Command, HOME_DIRECTORY, type TerminalSettings } from "../protocol/messages.ts";
import {
  checkNames,
  checkText,
  checkWhole,
  DIRECT_OUTPUTS,
  type Environment,
  misuse,
  type PtyOptions,
  type SpawnOptions,
} from "./options.ts";

export const WINDOW_RANGE = { least: 0, most: 0xffff };
const USUAL_ENVIRONMENT = { PATH: "/bin", HOME: HOME_DIRECTORY };

/** Checks the arguments of `spawn`, and converts them to the engine's Command. */
export function describeCommand(
  path: string,
  args: readonly string[],
  options: SpawnOptions & { cpuSeconds: number; timeoutSeconds: number },
): Command {
  const { env, cwd = HOME_DIRECTORY, stdin, pty, cpuSeconds, onDeadlock = "wait" } = options;
  if (!Array.isArray(args)) misuse("the arguments must be an array of strings");
  if (onDeadlock !== "end" && onDeadlock !== "wait") misuse('onDeadlock must be "end" or "wait"');
  if (options.onNotice !== undefined && typeof options.onNotice !== "function") {
    misuse("onNotice must be a function");
  }
  for (const stream of [
    options.stdout,
    options.stderr,
    typeof pty === "object" ? pty.screen : undefined,
  ]) {
    if (stream && !(stream instanceof WritableStream)) misuse("an output must be a WritableStream");
    if (stream?.locked) misuse("an output stream is locked");
  }
  return {
    path: checkText("the path", path),
    argv: [path, ...args.map((arg) => checkText("an argument", arg))],
    environment: describeEnvironment({ ...USUAL_ENVIRONMENT, ...env }),
    cwd: checkText("cwd", cwd),
    input: wholeInput(stdin),
    terminal: pty ? describeTerminal(pty === true ? {} : pty) : undefined,
    cpuSeconds,
    timeoutSeconds: options.timeoutSeconds,
    endsOnDeadlock: onDeadlock === "end",
    isTraced: Boolean(options.strace),
    separatesNotices: Boolean(options.onNotice),
    directOutputs: options[DIRECT_OUTPUTS],
  };
}

/**
 * Gives a command the fixed terminal setup of a search, so that a search and its replays behave
 * alike.
 */
export function withSearchStreams(command: Command, hasTerminal: boolean): Command {
  const terminal = { ...describeTerminal({ fds: [1] }), keepsNewlines: true };
  return { ...command, terminal: hasTerminal ? terminal : undefined };
}

function describeEnvironment(variables: Environment): string[] {
  return Object.entries(variables).flatMap(([name, value]) => {
    if (!/^[^=]+$/.test(name)) misuse(`"${name}" cannot be the name of a variable`);
    return value === undefined ? [] : `${name}=${checkText(`the variable ${name}`, value)}`;
  });
}

function wholeInput(stdin: SpawnOptions["stdin"]): Uint8Array | undefined {
  if (stdin === undefined) return undefined;
  if (stdin instanceof ReadableStream) return stdin.locked ? misuse("stdin is locked") : undefined;
  if (typeof stdin === "string" || stdin instanceof Uint8Array)
    return new Uint8Array(toBytes(stdin));
  return misuse("stdin must be a string, a Uint8Array or a ReadableStream");
}

function describeTerminal(pty: PtyOptions): TerminalSettings {
  checkNames(pty, ["rows", "columns", "fds", "screen", "lazy"]);
  const { rows = 24, columns = 80, fds = [0, 1, 2], lazy = false } = pty;
  return {
    rows: checkWhole("rows", rows, WINDOW_RANGE),
    columns: checkWhole("columns", columns, WINDOW_RANGE),
    fds: fds.map((fd) => checkWhole("a descriptor of the pty", fd, { least: 0, most: 2 })),
    lazy,
  };
}
