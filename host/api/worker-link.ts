import { type Remote, wrap } from "comlink";
import { startMachineWorker } from "#platform";
import type { Answer, Service } from "../engine/worker.ts";
import { toError } from "../errors.ts";
import type { Settings, Tuning } from "../protocol/messages.ts";
import type { Link } from "./link.ts";

export async function connectInWorker(settings: Settings, tuning: Tuning): Promise<Link> {
  const worker = new EngineWorker();
  try {
    return worker.linkTo(await worker.ask((service) => service.create(settings, tuning)));
  } catch (error) {
    await worker.terminate();
    throw error;
  }
}

/** The owner's side of host/engine/worker.ts. It lasts as long as any of its engines. */
class EngineWorker {
  readonly #worker = startMachineWorker((error) => this.#fail(error));
  readonly #service = wrap<Service>(this.#worker.endpoint);
  /**
   * The `reject` of each pending call, which Comlink would leave waiting for ever if the Worker
   * failed.
   */
  readonly #pending = new Set<(error: Error) => void>();
  #failure: Error | undefined;
  #engines = 0;

  linkTo(engine: number): Link {
    this.#engines++;
    return {
      call: (name, ...args) => this.ask((service) => service.call(engine, name, args)),
      clone: async () => {
        // The original may be closed before the answer comes.
        this.#engines++;
        try {
          return this.linkTo(await this.ask((service) => service.clone(engine)));
        } finally {
          await this.#release();
        }
      },
      close: async () => {
        await this.ask((service) => service.dispose(engine)).catch(() => undefined);
        await this.#release();
      },
    };
  }

  /** Calls the Worker. It keeps Node from exiting only while an answer is pending. */
  async ask<T>(send: (service: Remote<Service>) => Promise<Answer>): Promise<T> {
    if (this.#failure) throw this.#failure;
    const answer = await new Promise<Answer>((resolve, reject) => {
      this.#pending.add(reject);
      this.#worker.keepAlive(true);
      send(this.#service)
        .then(resolve, reject)
        .finally(() => {
          this.#pending.delete(reject);
          this.#worker.keepAlive(this.#pending.size > 0);
        });
    });
    if ("failure" in answer) throw toError(answer.failure);
    return answer.value as T;
  }

  terminate(): Promise<void> {
    this.#fail(new Error("the Worker has ended"));
    return this.#worker.terminate();
  }

  async #release(): Promise<void> {
    if (--this.#engines === 0) await this.terminate();
  }

  #fail(error: Error): void {
    this.#failure ??= error;
    for (const reject of this.#pending) reject(error);
    this.#pending.clear();
    this.#worker.keepAlive(false);
  }
}
