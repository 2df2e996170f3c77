import type { Exploration, Outcome } from "forkbox";
import { button, byId, html } from "../dom.ts";
import { count, describeWait, shorten } from "../words.ts";

const MAX_OUTCOMES = 200;
const MAX_CHARACTERS = 600;

export function showSearching(text: string): void {
  byId("verdict").textContent = text;
  byId("outcome-list").replaceChildren();
}

export function showOutcomes(
  { complete, runs, outcomes, reason }: Exploration,
  replay: (outcome: Outcome) => void,
): void {
  const verdict = complete ? "There are no others." : `There may be others: ${reason}.`;
  const cut = outcomes.length > MAX_OUTCOMES ? ` ${MAX_OUTCOMES} are shown.` : "";
  showSearching(`${count(outcomes.length, "outcome")} in ${count(runs, "run")}. ${verdict}${cut}`);
  // Deadlocks are sorted first, so that they are not among the outcomes left out.
  const shown = [...outcomes]
    .sort((a, b) => Number(!a.deadlock) - Number(!b.deadlock))
    .slice(0, MAX_OUTCOMES);
  const choices = shown.map((outcome) => {
    const { stdout, status, deadlock } = outcome;
    const choose = () => {
      for (const other of choices) other.setAttribute("aria-pressed", String(other === choice));
      replay(outcome);
    };
    const ending = deadlock
      ? `Deadlock: ${shorten(deadlock.map(describeWait).join("; "), MAX_CHARACTERS)}`
      : `Status ${status}`;
    const choice = button(
      { "aria-pressed": false },
      choose,
      stdout
        ? html("samp", {}, shorten(stdout.trimEnd(), MAX_CHARACTERS))
        : html("em", {}, "No output"),
      html("small", { class: deadlock && "bad" }, ` ${ending}`),
    );
    return choice;
  });
  byId("outcome-list").append(...choices.map((choice) => html("li", {}, choice)));
}
