/** Builds, runs and explores the files that are shown, one activity at a time. */
import { type Diagnostic, explore, ForkboxError, type Outcome } from "forkbox";
import { DownloadBar } from "../compiler/progress.ts";
import type { Desk } from "../files/desk.ts";
import type { Files } from "../files/file.ts";
import { build } from "../files/program.ts";
import { type Limits, machineLimits } from "../limits.ts";
import { complain, withdraw } from "../notices.ts";
import type { Screen } from "../screen.ts";
import { showOutcomes, showSearching } from "../views/outcomes.ts";
import { count, messageOf } from "../words.ts";
import { type Launch, Session } from "./session.ts";
import { type Status, statusOf } from "./status.ts";

interface Surroundings {
  readonly desk: Desk;
  readonly screen: Screen;
  limits(): Limits;
  mark(diagnostics: readonly Diagnostic[]): void;
  onChange(): void;
}

const ENVIRONMENT = { TERM: "xterm-256color" };

export class Runner {
  session: Session | undefined;
  /** What was last built. */
  wasm: Uint8Array | undefined;
  readonly #page: Surroundings;
  readonly #downloadBar = new DownloadBar();
  /** Set while a build or a search is in progress. */
  #task: AbortController | undefined;
  /** The status to show while there is no session. */
  #status: Status = ["Press Run."];
  /** The files as they were last given to the running shell. */
  #shellFiles: Files = {};

  constructor(page: Surroundings) {
    this.#page = page;
  }

  get status(): Status {
    return this.session ? statusOf(this.session) : this.#status;
  }

  get isBusy(): boolean {
    return Boolean(this.#task) || this.isLive;
  }

  get isLive(): boolean {
    return Boolean(this.session && !this.session.ending);
  }

  run(isPaused = false): Promise<void> {
    return this.#perform(async (signal) => {
      const options = { ...this.#machineOptions(), cpuSeconds: this.#page.limits().cpuSeconds };
      await this.#start({ wasm: await this.#build(signal), options, isPaused });
    });
  }

  openShell(): Promise<void> {
    return this.#perform(async () => {
      const options = { ...this.#machineOptions(), cpuSeconds: Infinity };
      this.#shellFiles = options.files;
      await this.#start({ options, isPaused: false });
    });
  }

  explore(): Promise<void> {
    return this.#perform(async (signal) => {
      const options = this.#machineOptions();
      const { exploreSeconds: timeoutSeconds, cpuSeconds } = this.#page.limits();
      showSearching("Exploring…");
      try {
        const wasm = await this.#build(signal);
        this.#say("Exploring…");
        const onProgress = ({ runs, outcomes }: { runs: number; outcomes: number }) =>
          showSearching(`${count(outcomes, "outcome")} in ${count(runs, "run")} so far…`);
        const result = await explore(wasm, {
          ...options,
          worker: true,
          pty: true,
          timeoutSeconds,
          signal,
          onProgress,
        });
        const replay = ({ schedule }: Outcome) =>
          this.#perform(() =>
            this.#start({
              wasm,
              options: { ...options, seed: undefined, schedule, cpuSeconds },
              isPaused: false,
            }),
          );
        showOutcomes(result, replay);
        this.#say("Choose an outcome to replay it.");
      } catch (error) {
        showSearching("The search did not finish.");
        throw error;
      }
    });
  }

  /**
   * Makes one step. If nothing is running, this first starts the program, or the last replay again.
   */
  async step(): Promise<void> {
    const launch = this.session?.launch;
    if (this.#task) return;
    if (!this.isLive && launch?.options.schedule)
      await this.#perform(() => this.#start({ ...launch, isPaused: true }));
    else if (!this.isLive) await this.run(true);
    await this.session?.step();
  }

  stop(): void {
    this.#task?.abort();
    this.#task = undefined;
    this.#downloadBar.watch(false);
    this.session?.stop("you stopped it");
    this.#say("Stopped.");
  }

  /** Passes the editor's changes on to a running shell. */
  updateShell(): void {
    const machine = this.session?.launch.wasm ? undefined : this.session?.machine;
    if (!machine) return;
    const [before, { files }] = [this.#shellFiles, this.#page.desk.current];
    this.#shellFiles = files;
    for (const [name, contents] of Object.entries(files)) {
      if (before[name] === contents) continue;
      machine.fs
        .writeFile(name, contents, { mode: name.endsWith(".wasm") ? 0o755 : 0o644 })
        .catch((error: unknown) => {
          if (this.isLive)
            complain("run", `The shell did not get your change. ${messageOf(error)}`);
        });
    }
  }

  #machineOptions(): Launch["options"] {
    const { desk, limits } = this.#page;
    return {
      files: desk.current.files,
      env: ENVIRONMENT,
      seed: desk.seed,
      ...machineLimits(limits()),
    };
  }

  async #build(signal: AbortSignal): Promise<Uint8Array> {
    const { desk, screen, mark } = this.#page;
    this.#say("Compiling…");
    const { wasm, diagnostics, warnings } = await build(
      desk.current.files,
      desk.current.active,
      signal,
    );
    signal.throwIfAborted();
    this.wasm = wasm;
    mark(diagnostics);
    screen.print(warnings);
    return wasm;
  }

  async #start(launch: Launch): Promise<void> {
    const { screen, onChange } = this.#page;
    if (launch.options.schedule) screen.reset(true);
    const session = new Session(launch, screen, onChange);
    this.session = session;
    await session.start().catch((error: unknown) => session.stop(messageOf(error)));
  }

  async #perform(action: (signal: AbortSignal) => Promise<void>): Promise<void> {
    this.stop();
    const task = new AbortController();
    [this.#task, this.session] = [task, undefined];
    withdraw("run");
    withdraw("limit");
    this.#page.screen.reset(false);
    this.#downloadBar.watch(true);
    await action(task.signal).catch(
      (error: unknown) => task.signal.aborted || this.#report(error, action),
    );
    if (this.#task === task) this.#task = undefined;
    this.#page.onChange();
  }

  #report(error: unknown, action: (signal: AbortSignal) => Promise<void>): void {
    const { screen, mark, desk } = this.#page;
    this.#downloadBar.watch(false);
    if (!(error instanceof ForkboxError) || error.code === "USAGE") {
      this.#say(messageOf(error), true);
    } else if (error.code === "COMPILE") {
      const { file = "" } = error.diagnostics!.find(({ severity }) => severity === "error") ?? {};
      if (desk.current.has(file)) desk.current.open(file);
      mark(error.diagnostics!);
      screen.print(`${error.message}\n`);
      this.#say("It does not compile.", true);
    } else {
      const advice =
        /compiler/.test(error.message) && error.code === "LOAD"
          ? `The compiler could not be downloaded: ${error.message}.`
          : `That has failed: ${error.message}.`;
      complain("run", advice, { Retry: () => void this.#perform(action) });
      this.#say("It could not be started.", true);
    }
  }

  #say(...status: Status): void {
    this.#status = status;
    this.#page.onChange();
  }
}
