import { type Command, InvalidArgumentError } from "commander";

/** The options of every command that starts a machine. */
export interface MachineOptions {
  env?: Record<string, string>;
  timeout?: number;
  memory?: number;
  maxProcs?: number;
}

/** A timer holds at most 2³¹ − 1 milliseconds. */
const MAX_SECONDS = 2_000_000;
const MAX_MEMORY_MIB = 1024 * 1024;
const MAX_PROCESSES = 1_000_000;

export function addMachineOptions(command: Command): Command {
  return command
    .option("--env <K=V>", "set an environment variable; may be repeated", addVariable)
    .option("--timeout <seconds>", "end the run after this long (default: no limit)", seconds)
    .option("--memory <MiB>", "the machine's memory (default: 1024)", count(MAX_MEMORY_MIB))
    .option("--max-procs <n>", "the most processes at once (default: 1024)", count(MAX_PROCESSES));
}

function addVariable(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("Expected NAME=VALUE.");
  return { ...earlier, [text.slice(0, equals)]: text.slice(equals + 1) };
}

function seconds(text: string): number {
  const value = Number(text);
  if (/^[\d.]+$/.test(text) && value > 0 && value <= MAX_SECONDS) return value;
  throw new InvalidArgumentError(`Expected a number above 0 and at most ${MAX_SECONDS}.`);
}

function count(limit: number): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (/^\d+$/.test(text) && value >= 1 && value <= limit) return value;
    throw new InvalidArgumentError(`Expected a whole number from 1 to ${limit}.`);
  };
}
