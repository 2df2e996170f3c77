import type { ProcessInfo } from "forkbox";
import { button, byId, html, pidLabel, redraw } from "../dom.ts";
import type { ProcessRow } from "../run/recording.ts";
import type { Session } from "../run/session.ts";
import { commandLine, count, describeWait } from "../words.ts";
import { drawDescriptors } from "./descriptors.ts";

const MAX_ROWS = 60;
const MAX_INDENT = 8;
/** The most other processes whose descriptors are read to find shared files. */
const MAX_SHARERS = 40;

/** The tree of processes, and the descriptors of one. */
export class ProcessView {
  #selected = 0;
  /**
   * A summary of what was last drawn. Redrawing needlessly could swallow a click that is under way.
   */
  #drawn = "";
  readonly #onSelect: () => void;

  constructor(onSelect: () => void) {
    this.#onSelect = onSelect;
  }

  async show(session: Session | undefined): Promise<void> {
    const machine = session?.machine;
    // The machine may be disposed of before it answers.
    const living = (await machine?.processes().catch(() => undefined)) ?? [];
    const rows = rowsOf(living, session);
    const selected = rows.find(({ pid }) => pid === this.#selected)?.pid ?? rows[0]?.pid ?? 0;
    this.#drawTree(rows, selected, session);

    const pids = living.filter(({ state }) => state !== "zombie").map(({ pid }) => pid);
    const wanted = pids.includes(selected)
      ? new Set([selected, ...pids.slice(0, MAX_SHARERS)])
      : [];
    const tables = await Promise.all(
      [...wanted].map(
        async (pid) => [pid, await machine!.descriptors(pid).catch(() => [])] as const,
      ),
    );
    byId("descriptors").replaceChildren(
      ...(selected ? drawDescriptors(selected, new Map(tables)) : []),
    );
  }

  #drawTree(rows: readonly ProcessRow[], selected: number, session: Session | undefined): void {
    const waits = session?.machine ? session.recording.waits : [];
    const shown = inTreeOrder(rows).slice(0, MAX_ROWS);
    const summary = JSON.stringify([shown, rows.length, selected, waits.slice(0, MAX_ROWS)]);
    if (summary === this.#drawn) return;
    this.#drawn = summary;
    const items = shown.map(([{ pid, command, state }, depth]) => {
      const own = waits.filter((wait) => wait.pid === pid).slice(0, MAX_INDENT);
      const label = own.length > 0 ? "deadlocked" : state;
      const select = () => {
        this.#selected = pid;
        this.#onSelect();
      };
      const attributes = {
        "aria-pressed": pid === selected,
        "data-key": pid,
        style: `--depth: ${Math.min(Math.max(depth - 1, 0), MAX_INDENT)}`,
      };
      return html(
        "li",
        {},
        button(
          attributes,
          select,
          depth > 0 && html("span", { class: "branch", "aria-hidden": true }, "└"),
          pidLabel(pid),
          html("span", {}, ` ${command} `),
          html("span", { class: `state ${label.split(" ")[0]}` }, label),
          ...own.map((wait) => html("span", { class: "wait" }, ` ${describeWait(wait)}`)),
        ),
      );
    });
    if (rows.length > MAX_ROWS)
      items.push(html("li", { class: "hint" }, `and ${rows.length - MAX_ROWS} more`));
    redraw(byId("tree"), items);
  }
}

/** Includes recently ended processes, or a short program would show nothing. */
function rowsOf(living: readonly ProcessInfo[], session: Session | undefined): ProcessRow[] {
  const rows = new Map<number, ProcessRow>();
  for (const row of session?.recording.ended ?? []) rows.set(row.pid, row);
  for (const { pid, parent, args, state, threads } of living) {
    const command = commandLine(args) + (threads > 1 ? `, ${count(threads, "thread")}` : "");
    rows.set(pid, {
      pid,
      parent,
      command: command + (parent === 1 && pid > 2 ? ", an orphan" : ""),
      state,
    });
  }
  return [...rows.values()].sort((a, b) => a.pid - b.pid);
}

function inTreeOrder(rows: readonly ProcessRow[]): [ProcessRow, depth: number][] {
  const children = new Map<number, ProcessRow[]>(rows.map(({ pid }) => [pid, []]));
  const roots: ProcessRow[] = [];
  for (const row of rows) (children.get(row.parent) ?? roots).push(row);
  const ordered: [ProcessRow, number][] = [];
  const stack = roots.map((row): [ProcessRow, number] => [row, 0]).reverse();
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [row, depth] = next;
    ordered.push(next);
    for (const child of children.get(row.pid)!.reverse()) stack.push([child, depth + 1]);
  }
  return ordered;
}
