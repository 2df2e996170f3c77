/** What the page tells and asks the visitor. */
import { button, byId, html } from "./dom.ts";

type Actions = Readonly<Record<string, () => void>>;

const DISMISSAL: Actions = { Dismiss: () => undefined };

const shown = new Map<string, HTMLElement>();

/** Shows a notice, which replaces any earlier one on the same topic. */
export function notify(topic: string, text: string, actions = DISMISSAL, kind = ""): void {
  withdraw(topic);
  const choices = Object.entries(actions).map(([label, act]) =>
    button(
      {},
      () => {
        withdraw(topic);
        act();
      },
      label,
    ),
  );
  const notice = html("p", { class: `notice ${kind}` }, html("span", {}, text), ...choices);
  shown.set(topic, notice);
  byId("notices").append(notice);
}

export function complain(topic: string, text: string, actions: Actions = {}): void {
  notify(topic, text, { ...actions, ...DISMISSAL }, "bad");
}

export function withdraw(topic: string): void {
  shown.get(topic)?.remove();
  shown.delete(topic);
}

/** A sandboxed iframe may not submit a form, so a dialog's buttons close it themselves. */
export function setUpDialogs(): void {
  for (const choice of document.querySelectorAll<HTMLButtonElement>("dialog [type=submit]")) {
    choice.addEventListener("click", (event) => {
      event.preventDefault();
      const isAccepted = choice.formNoValidate || choice.form!.reportValidity();
      if (isAccepted) choice.closest("dialog")!.close(choice.value);
    });
  }
}

interface Question {
  readonly title: string;
  readonly agreement: string;
  /** The initial text of the input field. Without it, the dialog has no field. */
  readonly text?: string;
  readonly note?: string;
  /** Says what is wrong with an answer, if anything is. */
  check?(answer: string): string | undefined;
  /** Called during the click, for what a browser allows only then. */
  onAgree?(): void;
}

/** Resolves with undefined if the visitor declines. */
export function ask({
  title,
  agreement,
  text,
  note = "",
  check,
  onAgree,
}: Question): Promise<string | undefined> {
  const [dialog, field] = [byId<HTMLDialogElement>("question"), byId<HTMLInputElement>("answer")];
  byId("question-title").textContent = title;
  byId("question-note").textContent = note;
  byId("agree").textContent = agreement;
  byId("agree").onclick = () => {
    if (field.validity.valid) onAgree?.();
  };
  field.hidden = text === undefined;
  field.value = text ?? "";
  const validate = () => field.setCustomValidity(check?.(field.value) ?? "");
  field.oninput = validate;
  validate();
  dialog.returnValue = "";
  dialog.showModal();
  field.select();
  return new Promise((resolve) => {
    dialog.onclose = () => resolve(dialog.returnValue ? field.value : undefined);
  });
}
