import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { type ErrorCode, toFailure } from "../errors.ts";
import { DEADLOCK_STATUS } from "../results.ts";
import { cc } from "./cc.ts";
import { type ExploreOptions, explore } from "./explore.ts";
import { addExploreOptions, addRunOptions, type MachineOptions, within } from "./options.ts";
import { lostOutput } from "./output.ts";
import { run, type ShellOptions, shell } from "./run.ts";
import { print, setUpStreams, warn } from "./streams.ts";

const EXIT_STATUS: Partial<Record<ErrorCode, number>> = {
  DEADLOCK: DEADLOCK_STATUS,
  TIME_LIMIT: 124,
  CPU_LIMIT: 124,
  COMPILE: 126,
  LOAD: 126,
  NOT_FOUND: 127,
};

/** Wrong usage, or a fault of forkbox. */
const OTHER_FAILURE = 125;

const PROGRAM_HELP = "a .c, .cpp, .ts (AssemblyScript) or .wasm file";

const CC_HELP = `
Takes gcc's flags, such as -o, -c, -E, -I, -D, -L, -l, -O, -g, -std and -W.

Example:
  forkbox cc -O2 -Wall main.c util.c -lm -o app.wasm`;

/** Carries out the command line, and returns the exit status. */
async function main(): Promise<number> {
  let status = 0;
  const helpTexts: Promise<void>[] = [];
  const forkbox = new Command("forkbox")
    .description("Run Unix C programs, fork() included, inside a sandbox.")
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => helpTexts.push(print("stdout", text)),
      outputError: (text, write) =>
        write(`${text.trim().replace("error:", "forkbox:").replaceAll("\n", " ")}\n`),
    });

  addRunOptions(forkbox.command("run"))
    .description("run a program in a new machine")
    .argument("<program>", PROGRAM_HELP)
    .argument("[args...]", "the program's own arguments")
    .passThroughOptions()
    .action(async (program: string, args: string[], options: MachineOptions) => {
      setUpStreams(options);
      status = await run(program, args, options);
    });

  forkbox
    .command("cc")
    .description("compile C or C++ to a .wasm program")
    .usage("[flags] FILES... -o OUT.wasm")
    .argument("<args...>", "flags, sources, objects and archives")
    .allowUnknownOption()
    .addHelpText("after", CC_HELP)
    .action(cc);

  addRunOptions(forkbox.command("sh"))
    .description("open a shell in a new machine")
    .option("-c, --command <command>", "run this command line instead of reading commands")
    .action(async (options: ShellOptions) => {
      setUpStreams(options);
      status = await shell(options);
    });

  addExploreOptions(forkbox.command("explore"))
    .description("list every outcome that a program can have, each with a token that replays it")
    .argument("<program>", PROGRAM_HELP)
    .argument("[args...]", "the program's own arguments")
    .passThroughOptions()
    .action((program: string, args: string[], options: ExploreOptions) =>
      explore(program, args, options),
    );

  forkbox
    .command("serve")
    .description("serve the playground on loopback, and print its address")
    .option(
      "--port <n>",
      "0 means any (default: 8642, or any if that is taken)",
      within({ least: 0, most: 65_535 }),
    )
    .action(async ({ port }: { port?: number }) => (await import("./serve.ts")).serve(port));

  await forkbox.parseAsync().finally(() => Promise.all(helpTexts));
  return status;
}

/** Says what went wrong, never with a stack, and returns the exit status. */
async function report(error: unknown): Promise<number> {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : OTHER_FAILURE;

  const { code, message } = toFailure(error);
  if (code === "COMPILE") await print("stderr", `${message}\n`);
  else if (code === "DEADLOCK") await print("stderr", `forkbox: ${message}\n`);
  else await warn(message);
  return EXIT_STATUS[code] ?? OTHER_FAILURE;
}

/** Output that could not be written turns any status into a failure. */
async function checkOutput(status: number): Promise<number> {
  const failure = lostOutput();
  return failure ? report(failure) : status;
}

process.on("uncaughtException", async (error) => process.exit(await report(error)));
// An explicit exit, because a read of stdin may still be waiting.
void main().catch(report).then(checkOutput).then(process.exit);
