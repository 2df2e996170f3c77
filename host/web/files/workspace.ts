import { areSame, type Contents, type Files, freeName } from "./file.ts";

/** The files that the visitor sees, one of which is open. */
export class Workspace {
  onChange: () => void = () => undefined;
  #files = new Map<string, Contents>();
  #active = "";

  constructor(files: Files, active = "") {
    this.#files = new Map(Object.entries(files));
    this.#active = active;
  }

  get files(): Files {
    return Object.fromEntries(this.#files);
  }

  get names(): string[] {
    return [...this.#files.keys()].sort();
  }

  /** The name of the open file. A workspace always has at least one file. */
  get active(): string {
    return this.has(this.#active) ? this.#active : this.names[0]!;
  }

  has(name: string): boolean {
    return this.#files.has(name);
  }

  read(name: string): Contents | undefined {
    return this.#files.get(name);
  }

  open(name: string): void {
    this.#active = name;
    this.onChange();
  }

  write(name: string, contents: Contents): void {
    this.#files.set(name, contents);
    this.onChange();
  }

  /**
   * Adds and opens a file, under a new name if another file has this one. Returns the name used.
   */
  add(wanted: string, contents: Contents): string {
    const name = freeName(wanted, (name) => this.has(name) && !areSame(this.read(name), contents));
    this.#active = name;
    this.write(name, contents);
    return name;
  }

  rename(name: string, newName: string): void {
    const contents = this.read(name)!;
    if (this.active === name) this.#active = newName;
    this.#files.delete(name);
    this.write(newName, contents);
  }

  remove(name: string): void {
    this.#files.delete(name);
    if (this.#files.size === 0) this.#files.set("main.c", "");
    this.onChange();
  }
}
