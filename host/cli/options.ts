import { type Command, InvalidArgumentError } from "commander";
import { type Range, SEED_RANGE, SETTINGS } from "../api/options.ts";
import { USUAL_SEARCH_SECONDS } from "../api/search.ts";
import { HOME_DIRECTORY } from "../protocol/messages.ts";
import type { Folder } from "./storage/copy-in.ts";

/** The options of every command that starts a machine. */
export interface MachineOptions {
  dir?: Folder[];
  out?: string;
  disk?: string;
  uid?: number;
  env?: Record<string, string>;
  timeout?: number;
  cpu?: number;
  memory?: number;
  maxProcs?: number;
  seed?: number;
  schedule?: string;
  strace?: boolean;
  notices?: string;
}

const MAX_SECONDS = 2_000_000;
const GUEST_SEPARATOR = "::";

function addMachineOptions(command: Command): Command {
  return command
    .option(
      "--dir <HOST[::GUEST]>",
      "copy a folder in, by default as the working directory; may be repeated",
      addFolder,
    )
    .option("--disk <FILE.tar>", "keep the home directory in this file between runs")
    .option("--uid <n>", "the user's id; 0 is the super user (default: 1000)", within(SETTINGS.uid))
    .option("--env <K=V>", "set an environment variable; may be repeated", addVariable)
    .option("--memory <MiB>", "the machine's memory (default: 1024)", within(SETTINGS.memoryMiB))
    .option(
      "--max-procs <n>",
      "the most processes at once, of which ten are for uid 0 alone (default: 1024)",
      within(SETTINGS.maxProcesses),
    )
    .option(
      "--seed <n>",
      "take the schedule, the clocks and the entropy from this number",
      within(SEED_RANGE),
    );
}

/** For the commands that run something once. */
export function addRunOptions(command: Command): Command {
  return addMachineOptions(command)
    .option("--out <HOST>", "afterwards, copy the working directory's new and changed files out")
    .option("--timeout <seconds>", "end the run after this long (default: no limit)", seconds)
    .option("--cpu <seconds>", "end the run after this much CPU time (default: no limit)", seconds)
    .option("--schedule <token>", "replay an outcome that explore has found")
    .option("--strace", "print system calls, signals and exits to stderr")
    .option(
      "--notices <FILE>",
      "write forkbox's own messages here, and leave stderr to the program",
    );
}

export function addExploreOptions(command: Command): Command {
  return addMachineOptions(command)
    .option(
      "--timeout <seconds>",
      `stop searching after this long (default: ${USUAL_SEARCH_SECONDS})`,
      seconds,
    )
    .option("--json", "print {complete, runs, outcomes: [{stdout, status, schedule}]}");
}

function addFolder(text: string, earlier: Folder[] = []): Folder[] {
  const split = text.lastIndexOf(GUEST_SEPARATOR);
  const host = split < 0 ? text : text.slice(0, split);
  const guest = split < 0 ? HOME_DIRECTORY : text.slice(split + GUEST_SEPARATOR.length);
  if (!host || !guest) throw new InvalidArgumentError("Expected HOST or HOST::GUEST.");
  return [...earlier, { host, guest }];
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

export function within({ least, most }: Range): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (/^\d+$/.test(text) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}
