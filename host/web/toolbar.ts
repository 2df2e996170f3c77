/** The buttons that run things. */
import { byId } from "./dom.ts";
import type { Runner } from "./run/runner.ts";
import { showStatus } from "./run/status.ts";
import type { Screen } from "./screen.ts";
import type { Inspector } from "./views/inspector.ts";

export function setUpToolbar(runner: Runner, screen: Screen, inspector: Inspector): void {
  const leaveOutcomes = () => inspector.view === "outcomes" && inspector.open("timeline");
  /** The keyboard goes to the terminal, unless the visitor is writing code. */
  const start = (starting: Promise<void>, takesFocus = true) => {
    leaveOutcomes();
    if (takesFocus) screen.focus();
    void starting;
  };
  const actions: Record<string, () => void> = {
    run: () => start(runner.run()),
    shell: () => start(runner.openShell()),
    stop: () => runner.stop(),
    pause: () => runner.session?.setPaused(!runner.session.isPaused),
    step: () => start(runner.step(), false),
    back: () => void runner.session?.stepBack(),
    explore: () => {
      inspector.open("outcomes");
      void runner.explore();
    },
  };
  for (const [id, act] of Object.entries(actions)) {
    byId(id).onclick = () => byId(id).getAttribute("aria-disabled") === "true" || act();
  }
  // Listen in the capture phase, or the editor or the terminal would take the keys.
  addEventListener(
    "keydown",
    (event) => {
      if (
        event.key !== "Enter" ||
        !(event.ctrlKey || event.metaKey) ||
        document.querySelector("dialog[open]")
      )
        return;
      event.preventDefault();
      event.stopPropagation();
      start(runner.run(), !byId("editor").contains(document.activeElement));
    },
    { capture: true },
  );
}

/** Buttons use `aria-disabled`, because a button that is really disabled would lose the focus. */
export function drawToolbar({ session, isBusy, isLive, status, wasm }: Runner): void {
  const enabled = { stop: isBusy, pause: isLive, back: session?.canStepBack };
  for (const [id, isEnabled] of Object.entries(enabled))
    byId(id).setAttribute("aria-disabled", String(!isEnabled));
  const label = isLive && session?.isPaused ? "Resume" : "Pause";
  if (byId("pause").textContent !== label) byId("pause").textContent = label;
  byId("save-program").hidden = !wasm;
  showStatus(status);
}
