import { indentWithTab } from "@codemirror/commands";
import { cpp } from "@codemirror/lang-cpp";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, type Diagnostic as Mark, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, type Text } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { basicSetup } from "codemirror";
import type { Diagnostic } from "forkbox";

const COLOURS = HighlightStyle.define([
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
  { tag: [tags.keyword, tags.processingInstruction], color: "var(--hue-3)" },
  { tag: [tags.string, tags.character, tags.escape], color: "var(--hue-2)" },
  { tag: [tags.number, tags.bool, tags.null], color: "var(--hue-1)" },
  { tag: tags.typeName, color: "var(--hue-4)" },
  {
    tag: [tags.function(tags.variableName), tags.function(tags.definition(tags.variableName))],
    color: "var(--accent)",
  },
]);

const LOOK = EditorView.theme({
  "&": { height: "100%" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", fontSize: "0.95em", lineHeight: "1.5" },
  ".cm-gutters": { border: "none", color: "var(--muted)", background: "var(--pane)" },
  ".cm-activeLine, .cm-activeLineGutter": { background: "none" },
  "&.cm-focused .cm-activeLine": { background: "#8882" },
  ".cm-cursor": { borderLeftColor: "var(--text)" },
  "& .cm-selectionLayer .cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground":
    { background: "#4a8cf750" },
  ".cm-tooltip, .cm-panels": { color: "var(--text)", background: "var(--page)" },
  ".cm-textfield, .cm-button": { color: "var(--text)", background: "var(--pane)" },
});

/** One view, and a state for each file, so that each keeps its cursor and its undo history. */
export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;
  readonly #states = new Map<string, EditorState>();
  #name = "";
  #diagnostics: readonly Diagnostic[] = [];

  constructor(parent: HTMLElement, onEdit: (name: string, text: string) => void) {
    this.#view = new EditorView({ parent });
    this.#extensions = [
      basicSetup,
      keymap.of([indentWithTab]),
      cpp(),
      syntaxHighlighting(COLOURS),
      LOOK,
      lintGutter(),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({
        "aria-label": "Source. Escape and then Tab leaves it.",
        tabindex: "0",
      }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (!docChanged) return;
        this.#diagnostics = this.#diagnostics.filter(({ file }) => file !== this.#name);
        onEdit(this.#name, state.doc.toString());
      }),
    ];
  }

  show(name: string, text: string): void {
    const view = this.#view;
    if (name === this.#name && view.state.doc.toString() === text) return;
    this.#states.set(this.#name, view.state);
    this.#name = name;
    const kept = this.#states.get(name);
    view.setState(
      kept?.doc.toString() === text
        ? kept
        : EditorState.create({ doc: text, extensions: this.#extensions }),
    );
    this.mark(this.#diagnostics);
  }

  /**
   * Marks the diagnostics of the open file. Those of other files are marked when those files are
   * shown.
   */
  mark(diagnostics: readonly Diagnostic[]): void {
    this.#diagnostics = diagnostics;
    const { state } = this.#view;
    const own = diagnostics.filter(
      ({ file, line = Infinity }) => file === this.#name && line <= state.doc.lines,
    );
    const marks = own.map((diagnostic) => toMark(state.doc, diagnostic));
    const error = marks.find(({ severity }) => severity === "error");
    this.#view.dispatch(
      setDiagnostics(state, marks),
      error ? { effects: EditorView.scrollIntoView(error.from) } : {},
    );
  }
}

function toMark(source: Text, { severity, message, line = 1, column = 1 }: Diagnostic): Mark {
  const { from, text } = source.line(Math.max(line, 1));
  // The compiler counts bytes.
  const before = new TextDecoder().decode(new TextEncoder().encode(text).subarray(0, column - 1));
  const start = Math.min(before.length, Math.max(0, text.length - 1));
  const length = text.slice(start).match(/^\w+|^./)?.[0].length ?? 0;
  return {
    from: from + start,
    to: from + start + length,
    severity: severity === "note" ? "info" : severity,
    message,
  };
}
