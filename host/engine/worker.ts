/** The entry point of the Worker in which a machine can run. */
import { expose } from "comlink";
import { endpointToOwner } from "#platform";
import { type Failure, toFailure } from "../errors.ts";
import type { Settings, Tuning } from "../protocol/messages.ts";
import { Engine } from "./engine.ts";

export type Answer = { value: unknown } | { failure: Failure };
export type Service = typeof service;

const engines = new Map<number, Engine>();
let lastId = 0;

function register(engine: Engine): number {
  engines.set(++lastId, engine);
  return lastId;
}

/** Returns errors as plain data, because Comlink would keep only an error's message. */
async function answer(action: () => unknown): Promise<Answer> {
  try {
    return { value: await action() };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

const service = {
  create: (settings: Settings, tuning: Tuning) =>
    answer(async () => register(await Engine.create(settings, tuning))),

  call: (id: number, name: keyof Engine, args: unknown[]) =>
    answer(() => Reflect.apply(engines.get(id)![name], engines.get(id), args)),

  clone: (id: number) => answer(() => register(engines.get(id)!.clone())),

  dispose: (id: number) =>
    answer(() => {
      engines.get(id)?.dispose();
      engines.delete(id);
    }),
};

expose(service, endpointToOwner());
