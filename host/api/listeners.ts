import { EVENT_TYPES, type EventType, type MachineEvent } from "../protocol/events.ts";
import { misuse } from "./options.ts";

export type Listener = (event: MachineEvent) => void;

/** The event listeners of one machine. */
export class Listeners {
  readonly #byType = new Map<EventType, Set<Listener>>();
  readonly #onChange: (types: EventType[]) => void;

  /** `onChange` gets the types that have listeners, because the engine reports only those. */
  constructor(onChange: (types: EventType[]) => void) {
    this.#onChange = onChange;
  }

  /** Adds a listener, and returns a function that removes it. */
  add(type: EventType, listener: Listener): () => void {
    if (!EVENT_TYPES.includes(type)) {
      misuse(`there is no event "${type}"; there are ${EVENT_TYPES.join(", ")}`);
    }
    const listeners = this.#byType.get(type) ?? new Set();
    this.#byType.set(type, listeners.add(listener));
    this.#announce();
    return () => {
      listeners.delete(listener);
      this.#announce();
    };
  }

  emit(event: MachineEvent): void {
    for (const listener of this.#byType.get(event.type) ?? []) callListener(listener, event);
  }

  clear(): void {
    this.#byType.clear();
  }

  #announce(): void {
    this.#onChange(EVENT_TYPES.filter((type) => this.#byType.get(type)?.size));
  }
}

/** As with an EventTarget, an error that the listener throws is uncaught, and the machine goes on. */
export function callListener<T>(listener: (value: T) => void, value: T): void {
  try {
    listener(value);
  } catch (error) {
    queueMicrotask(() => {
      throw error;
    });
  }
}
