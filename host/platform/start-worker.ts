/** Starting a Worker in a browser, also in a sandboxed iframe. */
import { ForkboxError } from "../errors.ts";

/** An iframe that is sandboxed without `allow-same-origin` has an origin that matches no address. */
const isSandboxed = (): boolean => globalThis.origin === "null";

/**
 * `construct` holds the `new Worker(new URL(…))` that bundlers look for. `onError` is called if the
 * Worker cannot be loaded, or throws.
 */
export function startWorker(construct: () => Worker, onError: (error: Error) => void): Worker {
  let worker: Worker;
  try {
    worker = isSandboxed() ? constructInSandbox(construct) : construct();
  } catch (error) {
    throw notStarted((error as Error).message);
  }
  worker.onerror = (event) => {
    event.preventDefault();
    // Only an exception has a message. A browser does not say why a script was not loaded.
    onError(event.message ? new Error(event.message) : notStarted("its script was not loaded"));
  };
  return worker;
}

/**
 * A Worker's script must have the page's origin or a `data:` address, but it may import from any
 * host that allows that. Only `construct` knows the address that a bundler has given the script, so
 * the constructor is replaced for that one call.
 */
function constructInSandbox(construct: () => Worker): Worker {
  const original = Worker;
  globalThis.Worker = class extends original {
    constructor(address: string | URL, options?: WorkerOptions) {
      const script = encodeURIComponent(`import ${JSON.stringify(address)};`);
      super(`data:text/javascript,${script}`, options);
    }
  };
  try {
    return construct();
  } finally {
    globalThis.Worker = original;
  }
}

function notStarted(cause: string): ForkboxError {
  const advice = isSandboxed()
    ? ". This page is in a sandboxed iframe: add allow-same-origin to its sandbox attribute"
    : "";
  return new ForkboxError("LOAD", `a Worker could not be started: ${cause}${advice}`);
}
