/** One run of a program or of the shell: its machine, its terminal, and the steps that can be undone. */
import { type Exit, Machine, type MachineOptions, type Subprocess } from "forkbox";
import { type Files, PROGRAM_NAME } from "../files/file.ts";
import { describeHit } from "../limits.ts";
import { complain } from "../notices.ts";
import type { Screen, Transcript } from "../screen.ts";
import { messageOf } from "../words.ts";
import { record } from "./recorder.ts";
import { Recording } from "./recording.ts";

export interface Launch {
  /** The program to run. Without one, the shell runs. */
  readonly wasm?: Uint8Array;
  readonly options: MachineOptions & { readonly files: Files };
  readonly isPaused: boolean;
}

interface Past {
  readonly machine: Machine;
  readonly recording: Recording;
  readonly transcript: Transcript;
  readonly bytes: number;
}

/**
 * The path at which the library's `explore` puts a program. Its tokens replay only with this path.
 */
const PROGRAM_PATH = `/home/user/${PROGRAM_NAME}`;
/**
 * The most clones kept for stepping back. Each has a wasm memory, and a browser allows about 100.
 */
const MAX_PAST = 40;
const MAX_PAST_BYTES = 256 << 20;

export class Session {
  readonly launch: Launch;
  recording = new Recording();
  isPaused: boolean;
  /** Set once the run has ended: its exit, or else a text that says what ended it. */
  ending: Exit | string | undefined;
  /** Undefined once the run has ended. */
  machine: Machine | undefined;
  readonly #screen: Screen;
  readonly #onChange: () => void;
  readonly #past: Past[] = [];
  readonly #limitsHit = new Set<string>();
  #stopRecording: (() => void) | undefined;
  /** A chain of promises that makes steps run one after another. */
  #moves: Promise<void> = Promise.resolve();

  constructor(launch: Launch, screen: Screen, onChange: () => void) {
    this.launch = launch;
    this.isPaused = launch.isPaused;
    this.#screen = screen;
    this.#onChange = onChange;
  }

  get canStepBack(): boolean {
    return this.#past.length > 0;
  }

  async start(): Promise<void> {
    const { wasm, options } = this.launch;
    const machine = await Machine.create({ ...options, worker: true, timeoutSeconds: Infinity });
    if (this.ending) return machine.dispose();
    this.#listenTo(machine);
    if (wasm) await machine.fs.writeFile(PROGRAM_PATH, wasm, { mode: 0o755 });
    if (this.isPaused) await machine.pause();
    const streams = options.schedule ? { stdin: "" } : { pty: this.#screen.size };
    this.#connect(machine, await machine.spawn(wasm ? PROGRAM_PATH : "/bin/sh", [], streams));
  }

  stop(reason: string): void {
    this.ending ??= reason;
    this.#release();
    this.#forgetPast(this.#past.length);
    this.#onChange();
  }

  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    if (!isPaused) this.#forgetPast(this.#past.length);
    (isPaused ? this.machine?.pause() : this.machine?.resume())?.catch(() => undefined);
    this.#onChange();
  }

  step(): Promise<void> {
    if (!this.isPaused) this.setPaused(true);
    return this.#move(async (machine) => {
      if (!machine || !this.isPaused) return;
      await this.#remember(machine);
      if (this.isPaused && (await machine.step())) return;
      // Nothing has happened that could be undone.
      if (this.isPaused) await this.#past.pop()?.machine.dispose();
    });
  }

  stepBack(): Promise<void> {
    return this.#move(async () => {
      const past = this.#past.pop();
      if (!past) return;
      this.#release();
      [this.recording, this.ending] = [past.recording, undefined];
      this.#screen.reset(Boolean(this.launch.options.schedule), past.transcript);
      this.#listenTo(past.machine);
      this.#connect(past.machine, past.machine.inherited[0]!);
    });
  }

  #move(action: (machine: Machine | undefined) => Promise<void>): Promise<void> {
    this.#moves = this.#moves.then(async () => {
      const { machine } = this;
      await action(machine).catch(
        (error: unknown) => machine === this.machine && this.stop(messageOf(error)),
      );
      this.#onChange();
    });
    return this.#moves;
  }

  /**
   * Saves a clone to step back to. If cloning fails, as while `cc` runs, the history is cleared.
   */
  async #remember(machine: Machine): Promise<void> {
    const processes = await machine.processes();
    const bytes = processes.reduce((sum, { memoryBytes }) => sum + memoryBytes, 0);
    const clone = bytes < MAX_PAST_BYTES && (await machine.clone().catch(() => undefined));
    if (!clone || clone.inherited.length === 0 || machine !== this.machine) {
      this.#forgetPast(this.#past.length);
      if (clone) await clone.dispose();
      return;
    }
    this.#past.push({
      machine: clone,
      recording: this.recording.copy(),
      transcript: this.#screen.transcript,
      bytes,
    });
    const held = () => this.#past.reduce((sum, past) => sum + past.bytes, 0);
    while (this.#past.length > MAX_PAST || held() > MAX_PAST_BYTES) this.#forgetPast(1);
  }

  #forgetPast(count: number): void {
    for (const { machine } of this.#past.splice(0, count)) void machine.dispose();
  }

  #listenTo(machine: Machine): void {
    this.machine = machine;
    this.#stopRecording = record(machine, this.recording, this.#onChange);
    machine.on("limit", (hit) => {
      this.#limitsHit.add(describeHit(hit, this.launch.options));
      complain("limit", [...this.#limitsHit].join(" "));
    });
  }

  #connect(machine: Machine, child: Subprocess): void {
    const screen = this.#screen;
    if (!this.launch.options.schedule) {
      const keyboard = child.stdin.getWriter();
      screen.onKeys = (keys) => void keyboard.write(keys).catch(() => undefined);
      screen.onResize = () =>
        void child.resize(screen.size.rows, screen.size.columns).catch(() => undefined);
    }
    const show = async (stream: ReadableStream<Uint8Array>) => {
      const reader = stream.getReader();
      for (
        let next = await reader.read();
        !next.done && machine === this.machine;
        next = await reader.read()
      ) {
        await screen.write(next.value);
      }
    };
    void Promise.all([child.exited.catch(messageOf), show(child.stdout), show(child.stderr)]).then(
      ([ending]) => {
        if (machine !== this.machine) return;
        this.ending = ending;
        this.#release();
        this.#onChange();
      },
    );
  }

  #release(): void {
    if (!this.machine) return;
    this.#stopRecording?.();
    void this.machine.dispose();
    this.machine = undefined;
    [this.#screen.onKeys, this.#screen.onResize] = [undefined, undefined];
  }
}
