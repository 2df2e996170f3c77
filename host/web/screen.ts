import "@xterm/xterm/css/xterm.css";
import { FitAddon } from "@xterm/addon-fit";
import { Terminal } from "@xterm/xterm";

const THEMES = {
  light: {
    background: "#ffffff",
    foreground: "#1c2128",
    cursor: "#1c2128",
    selectionBackground: "#4a8cf750",
  },
  dark: {
    background: "#171b22",
    foreground: "#e3e8ef",
    cursor: "#e3e8ef",
    selectionBackground: "#4a8cf750",
  },
};
/** The guest waits while this much is yet to be drawn. */
const MAX_UNDRAWN_BYTES = 32 << 10;
/** What can be drawn again after a step back. */
const MAX_KEPT_BYTES = 128 << 10;
const FULL_RESET = "\x1bc";

export type Transcript = readonly Uint8Array[];

/** The terminal that shows the machine's pty. */
export class Screen {
  /** Both are set while something runs. */
  onKeys: ((keys: string) => void) | undefined;
  onResize: (() => void) | undefined;
  readonly #terminal: Terminal;
  #transcript: Uint8Array[] = [];
  #keptBytes = 0;
  #undrawnBytes = 0;

  constructor(parent: HTMLElement) {
    const style = getComputedStyle(parent);
    const terminal = new Terminal({
      fontFamily: style.getPropertyValue("--mono"),
      fontSize: Number.parseFloat(style.fontSize) - 1,
      scrollback: 2000,
      minimumContrastRatio: 4.5,
      // A guest's links stay text.
      linkHandler: { activate: () => undefined },
    });
    this.#terminal = terminal;
    const fit = new FitAddon();
    terminal.loadAddon(fit);
    terminal.open(parent);
    terminal.textarea?.setAttribute("aria-label", "Terminal. Shift+Tab leaves it.");
    new ResizeObserver(() => fit.fit()).observe(parent);
    terminal.onData((keys) => this.onKeys?.(keys));
    terminal.onResize(() => this.onResize?.());
    terminal.attachCustomKeyEventHandler(
      ({ key, shiftKey }) => key !== "Tab" || (!shiftKey && !!this.onKeys),
    );
  }

  get size(): { rows: number; columns: number } {
    return { rows: this.#terminal.rows, columns: this.#terminal.cols };
  }

  get transcript(): Transcript {
    return [...this.#transcript];
  }

  setDark(isDark: boolean): void {
    this.#terminal.options.theme = isDark ? THEMES.dark : THEMES.light;
  }

  focus(): void {
    this.#terminal.focus();
  }

  /**
   * Clears the screen and redraws `transcript`. `addsReturns` turns LF into CR LF, for output that
   * has not passed through a pty.
   */
  reset(addsReturns: boolean, transcript: Transcript = []): void {
    [this.#transcript, this.#keptBytes] = [[], 0];
    this.#terminal.options.convertEol = addsReturns;
    // An escape sequence, unlike `reset()`, takes effect after the output that is still queued.
    this.#terminal.write(FULL_RESET);
    for (const bytes of transcript) void this.write(bytes);
  }

  /** Resolves when the terminal can take more. */
  async write(bytes: Uint8Array): Promise<void> {
    this.#transcript.push(bytes);
    this.#keptBytes += bytes.length;
    while (this.#keptBytes > MAX_KEPT_BYTES) this.#keptBytes -= this.#transcript.shift()!.length;
    this.#undrawnBytes += bytes.length;
    const drawn = new Promise<void>((resolve) => this.#terminal.write(bytes, resolve)).then(() => {
      this.#undrawnBytes -= bytes.length;
    });
    if (this.#undrawnBytes > MAX_UNDRAWN_BYTES) await drawn;
  }

  /** Text that may quote a guest's names or source, and so must not control the terminal. */
  print(text: string): void {
    const safe = text.slice(0, MAX_KEPT_BYTES / 4).replace(/[^\P{Cc}\n\t]/gu, "?");
    void this.write(new TextEncoder().encode(safe.replaceAll("\n", "\r\n")));
  }
}
