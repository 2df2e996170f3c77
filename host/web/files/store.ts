/**
 * Keeps the visitor's files in IndexedDB. Format 1 is version 1 of the database "forkbox", whose
 * store "files" maps a name to a string or a Uint8Array.
 */
import { type IDBPDatabase, openDB } from "idb";
import { complain, notify, withdraw } from "../notices.ts";
import { messageOf } from "../words.ts";
import { areSame, type Contents, type Files, freeName } from "./file.ts";
import type { Workspace } from "./workspace.ts";

const VERSION = 1;
const FILES = "files";
const ADVICE = "Download the ones that you want to keep.";

type Database = IDBPDatabase<{ [FILES]: { key: string; value: Contents } }>;

export class Store {
  readonly #database: Database;
  /** The stored files as this tab last saw them. Any difference was made by another tab. */
  readonly #known: Map<string, Contents>;
  #saving: Promise<void> = Promise.resolve();
  #hasFailed = false;

  private constructor(database: Database, known: Map<string, Contents>) {
    this.#database = database;
    this.#known = known;
    addEventListener("beforeunload", (event) => this.#hasFailed && event.preventDefault());
  }

  /** If files cannot be stored, this tells the visitor and resolves with undefined. */
  static async open(): Promise<Store | undefined> {
    try {
      const database: Database = await openDB("forkbox", VERSION, {
        upgrade: (empty) => empty.createObjectStore(FILES),
        blocking: () => database.close(),
      });
      const { store } = database.transaction(FILES);
      const [names, contents] = await Promise.all([store.getAllKeys(), store.getAll()]);
      return new Store(database, new Map(names.map((name, at) => [name, contents[at]!])));
    } catch (error) {
      const isNewer = error instanceof DOMException && error.name === "VersionError";
      const cause = isNewer
        ? "A newer playground has stored your files, and they stay as they are"
        : `This browser's storage cannot be used (${messageOf(error)})`;
      complain("storage", `${cause}. Files made now will not be saved. ${ADVICE}`);
      return undefined;
    }
  }

  get files(): Files {
    return Object.fromEntries(this.#known);
  }

  /** Whatever fails is tried again with the next change. */
  save(workspace: Workspace): void {
    this.#saving = this.#saving.then(async () => {
      try {
        for (const name of new Set([...workspace.names, ...this.#known.keys()])) {
          if (workspace.read(name) !== this.#known.get(name)) await this.#saveFile(workspace, name);
        }
        if (this.#hasFailed) withdraw("storage");
        this.#hasFailed = false;
      } catch (error) {
        const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
        const cause = isFull
          ? "This browser's storage is full"
          : `Saving has failed (${messageOf(error)})`;
        if (!this.#hasFailed)
          complain("storage", `${cause}, so your latest changes to files are not saved. ${ADVICE}`);
        this.#hasFailed = true;
      }
    });
  }

  async #saveFile(workspace: Workspace, name: string): Promise<void> {
    const ours = workspace.read(name);
    const { store, done } = this.#database.transaction(FILES, "readwrite");
    const write = async (): Promise<Contents | undefined> => {
      const stored = await store.get(name);
      const isOthers =
        stored !== undefined && !areSame(stored, this.#known.get(name)) && !areSame(stored, ours);
      if (isOthers) return stored;
      await (ours === undefined ? store.delete(name) : store.put(ours, name));
      return undefined;
    };
    const [theirs] = await Promise.all([write(), done]);
    const now = theirs ?? ours;
    if (now === undefined) this.#known.delete(name);
    else this.#known.set(name, now);
    if (theirs !== undefined) keepBoth(workspace, name, theirs);
  }
}

function keepBoth(workspace: Workspace, name: string, theirs: Contents): void {
  const copy = workspace.has(name) && freeName(name, (other) => workspace.has(other));
  if (copy) workspace.rename(name, copy);
  workspace.write(name, theirs);
  const outcome = copy ? `Both are kept: your version is now ${copy}.` : "It has not been deleted.";
  notify("conflict", `Another tab has changed ${name}. ${outcome}`);
}
