import type { Engine } from "../engine/engine.ts";
import type { Settings, Tuning } from "../protocol/messages.ts";

type Method = Exclude<keyof Engine, "clone" | "dispose">;

/** A connection to an engine, on this thread or in a Worker. Calls arrive in order. */
export interface Link {
  call<Name extends Method>(
    name: Name,
    ...args: Parameters<Engine[Name]>
  ): Promise<Awaited<ReturnType<Engine[Name]>>>;
  clone(): Promise<Link>;
  /** Disposes of the engine. No call may follow. */
  close(): Promise<void>;
}

/**
 * Creates an engine. The imports are dynamic, so that only the code for the chosen kind is loaded.
 */
export async function connect(
  inWorker: boolean,
  settings: Settings,
  tuning: Tuning,
): Promise<Link> {
  if (inWorker) return (await import("./worker-link.ts")).connectInWorker(settings, tuning);
  const { Engine } = await import("../engine/engine.ts");
  return linkTo(await Engine.create(settings, tuning));
}

function linkTo(engine: Engine): Link {
  return {
    call: async (name, ...args) => Reflect.apply(engine[name], engine, args),
    clone: async () => linkTo(engine.clone()),
    close: async () => engine.dispose(),
  };
}
