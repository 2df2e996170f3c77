/** The tabs of the views. Only the visible view is drawn, at most ten times a second. */
import { byId } from "../dom.ts";
import type { Session } from "../run/session.ts";
import { showCalls } from "./calls.ts";
import { ProcessView } from "./processes.ts";
import { showTimeline } from "./timeline.ts";

const VIEWS = ["timeline", "processes", "calls", "outcomes"] as const;
type View = (typeof VIEWS)[number];

const REST_MS = 100;
const ARROWS: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

export class Inspector {
  #view: View = "timeline";
  readonly #session: () => Session | undefined;
  readonly #processes = new ProcessView(() => this.refresh());
  #isStale = false;
  #isDrawing = false;

  constructor(session: () => Session | undefined) {
    this.#session = session;
    for (const [place, view] of VIEWS.entries()) {
      const tab = byId(`${view}-tab`);
      tab.onclick = () => this.open(view);
      tab.onkeydown = ({ key }) => {
        if (!ARROWS[key]) return;
        const next = VIEWS.at((place + ARROWS[key]) % VIEWS.length)!;
        this.open(next);
        byId(`${next}-tab`).focus();
      };
    }
    byId("filter").oninput = () => this.refresh();
    this.open(this.#view);
  }

  get view(): View {
    return this.#view;
  }

  open(chosen: View): void {
    this.#view = chosen;
    for (const view of VIEWS) {
      byId(view).hidden = view !== chosen;
      byId(`${view}-tab`).setAttribute("aria-selected", String(view === chosen));
      byId(`${view}-tab`).tabIndex = view === chosen ? 0 : -1;
    }
    this.refresh();
  }

  refresh(): void {
    this.#isStale = true;
    if (!this.#isDrawing) void this.#drawWhileStale();
  }

  async #drawWhileStale(): Promise<void> {
    this.#isDrawing = true;
    while (this.#isStale) {
      await new Promise(requestAnimationFrame);
      this.#isStale = false;
      const session = this.#session();
      if (this.#view === "timeline") showTimeline(session?.recording.timeline.moments ?? []);
      else if (this.#view === "calls") showCalls(session?.recording.calls ?? []);
      else if (this.#view === "processes") await this.#processes.show(session);
      await new Promise((resolve) => setTimeout(resolve, REST_MS));
    }
    this.#isDrawing = false;
  }
}
