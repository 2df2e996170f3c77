/**
 * Decides which files are shown: the visitor's own, or those of a link, which are saved only on
 * request.
 */
import { copyText } from "../clipboard.ts";
import { byId } from "../dom.ts";
import { ask, complain, notify, withdraw } from "../notices.ts";
import { recall, remember } from "../preferences.ts";
import { messageOf } from "../words.ts";
import { EXAMPLES, FIRST_EXAMPLE } from "./examples.ts";
import { decodeLink, encodeLink, type Shared } from "./link.ts";
import { filesOfProgram } from "./program.ts";
import { Store } from "./store.ts";
import { Workspace } from "./workspace.ts";

const exampleAlone = (name: string): Shared => ({
  files: { [name]: EXAMPLES.get(name)! },
  active: name,
});

function dropFragment(): void {
  try {
    history.pushState(null, "", location.pathname + location.search);
  } catch {
    // A sandboxed iframe may be refused the history, but it can still navigate.
    location.hash = "";
  }
}

export class Desk {
  current: Workspace;
  onChange: () => void = () => undefined;
  readonly #own: Workspace;
  readonly #isCompact: boolean;
  readonly #seedField = byId<HTMLInputElement>("seed");

  private constructor(store: Store | undefined, isCompact: boolean) {
    const stored = store?.files ?? {};
    const own = new Workspace(
      Object.keys(stored).length > 0 ? stored : exampleAlone(FIRST_EXAMPLE).files,
      recall("file"),
    );
    [this.#own, this.current, this.#isCompact] = [own, own, isCompact];
    own.onChange = () => {
      store?.save(own);
      if (store) remember("file", own.active);
      this.onChange();
    };
    this.#seedField.oninput = () =>
      this.current === own && store && remember("seed", this.#seedField.value);
  }

  /** In compact mode, the visitor's stored files are neither read nor written. */
  static async open(isCompact: boolean): Promise<Desk> {
    const desk = new Desk(isCompact ? undefined : await Store.open(), isCompact);
    addEventListener("hashchange", () => void desk.#followLink());
    await desk.#followLink();
    return desk;
  }

  /** Throws if the field holds something else than a seed. */
  get seed(): number | undefined {
    const text = this.#seedField.value.trim();
    if (text === "") return undefined;
    if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
    throw new Error("A seed is a whole number, such as 7. Leave it empty for none.");
  }

  /** The address of the open program, with its text files and the seed. */
  async link(): Promise<{ address: string; names: string[] }> {
    const { files, active } = this.current;
    const texts = Object.entries(filesOfProgram(files, active)).filter(
      ([, text]) => typeof text === "string",
    );
    const shared = { files: Object.fromEntries(texts) as Shared["files"], active, seed: this.seed };
    if (!Object.hasOwn(shared.files, active))
      throw new Error(`A link holds only text, which ${active} is not.`);
    return {
      address: `${location.origin}${location.pathname}#${await encodeLink(shared)}`,
      names: Object.keys(shared.files),
    };
  }

  async share(): Promise<void> {
    const fail = (error: unknown) => complain("link", `No link was copied. ${messageOf(error)}`);
    try {
      const { address, names } = await this.link();
      await ask({
        title: "A link to this program",
        agreement: "Copy",
        text: address,
        note: `It holds ${names.join(", ")} and the seed. Put ?compact before the # for an iframe.`,
        onAgree: () => void copyText(address).catch(fail),
      });
    } catch (error) {
      fail(error);
    }
  }

  async #followLink(): Promise<void> {
    const fragment = location.hash.slice(1);
    withdraw("link");
    withdraw("shared");
    try {
      if (fragment === "") this.#showOwn();
      else
        this.#showShared(
          EXAMPLES.has(fragment) ? exampleAlone(fragment) : await decodeLink(fragment),
        );
    } catch (error) {
      this.#showOwn();
      complain("link", messageOf(error));
    }
  }

  #showOwn(): void {
    this.current = this.#own;
    this.#seedField.value = this.#isCompact ? "" : (recall("seed") ?? "");
    this.onChange();
  }

  #showShared({ files, active, seed }: Shared): void {
    const shared = new Workspace(files, active);
    shared.onChange = () => this.onChange();
    this.current = shared;
    this.#seedField.value = String(seed ?? "");
    this.onChange();
    if (this.#isCompact) return;
    const leave = () => {
      dropFragment();
      this.#showOwn();
    };
    const copy = () => {
      for (const name of [...shared.names, shared.active]) this.#own.add(name, shared.read(name)!);
      remember("seed", this.#seedField.value);
      leave();
    };
    // This notice cannot be dismissed, or the visitor might think that edits are being saved.
    notify("shared", "These files come from a link, and are not saved. Your own are untouched.", {
      "Copy to my files": copy,
      "Back to my files": leave,
    });
  }
}
