/** Three columns: a process's descriptors, their open files, and the other processes that hold those. */
import type { Descriptor, OpenFileInfo } from "forkbox";
import { html, hueOf, svg } from "../dom.ts";
import { count, shorten } from "../words.ts";

interface Holder {
  readonly pid: number;
  readonly fds: number[];
}

interface Entry {
  readonly file: OpenFileInfo;
  readonly fds: number[];
  readonly sharers: Holder[];
}

const MAX_FILES = 12;
const MAX_PER_FILE = 4;
const WIDTH = 480;
const COLUMNS = { own: [2, 56], file: [120, 180], sharer: [360, 118] } as const;
const [BOX_HEIGHT, FILE_HEIGHT, PITCH, GAP, TOP] = [22, 38, 26, 6, 24];

export function drawDescriptors(
  pid: number,
  tables: ReadonlyMap<number, readonly Descriptor[]>,
): Element[] {
  if (!tables.has(pid))
    return [html("p", { class: "hint" }, `pid ${pid} has ended, and so has no descriptors.`)];
  const all = entriesOf(pid, tables);
  const entries = all.slice(0, MAX_FILES);
  const headings = { own: `pid ${pid}`, file: "open files", sharer: "shared with" };
  const parts = Object.entries(COLUMNS).map(([column, [x, width]]) =>
    svg(
      "text",
      { x: x + width / 2, y: TOP / 2 - 2, class: "detail" },
      headings[column as keyof typeof COLUMNS],
    ),
  );
  const pipes = new Map<number, number>();
  let top = TOP;
  for (const entry of entries) {
    const rows = Math.min(Math.max(entry.fds.length, entry.sharers.length), MAX_PER_FILE + 1);
    const height = Math.max(rows * PITCH, FILE_HEIGHT + GAP);
    const y = top + height / 2;
    parts.push(...drawEntry(pid, entry, y));
    const otherEnd = entry.file.kind === "pipe" && pipes.get(entry.file.inode);
    const x = COLUMNS.file[0] + COLUMNS.file[1] / 2;
    if (otherEnd) parts.unshift(svg("path", { d: `M${x} ${otherEnd}V${y}`, class: "pipe" }));
    pipes.set(entry.file.inode, y);
    top += height + GAP;
  }
  const label = entries.map(describe).join(" ");
  return [
    html("h2", {}, `Descriptors of pid ${pid}`),
    svg(
      "svg",
      { viewBox: `0 0 ${WIDTH} ${top}`, role: "img", "aria-label": label || "None." },
      ...parts,
    ),
    ...(all.length > MAX_FILES
      ? [html("p", { class: "hint" }, `and ${count(all.length - MAX_FILES, "more open file")}`)]
      : []),
  ];
}

/** Lists a process's open files, with the other end of each of its pipes next to its own end. */
function entriesOf(pid: number, tables: ReadonlyMap<number, readonly Descriptor[]>): Entry[] {
  const own = tables.get(pid)!;
  const inodes = new Map(
    [...new Set(own.map(({ file }) => file.inode))].map((inode, place) => [inode, place]),
  );
  const ids = new Set(own.map(({ file }) => file.id));
  const entries = new Map<number, Entry>();
  for (const [holder, table] of tables) {
    for (const { fd, file } of table) {
      if (!ids.has(file.id) && !(file.kind === "pipe" && inodes.has(file.inode))) continue;
      const entry = entries.get(file.id) ?? { file, fds: [], sharers: [] };
      entries.set(file.id, entry);
      if (holder === pid) entry.fds.push(fd);
      else if (entry.sharers.at(-1)?.pid === holder) entry.sharers.at(-1)!.fds.push(fd);
      else entry.sharers.push({ pid: holder, fds: [fd] });
    }
  }
  return [...entries.values()].sort(
    (a, b) => inodes.get(a.file.inode)! - inodes.get(b.file.inode)! || a.file.id - b.file.id,
  );
}

function drawEntry(pid: number, { file, fds, sharers }: Entry, y: number): SVGElement[] {
  const [x, width] = COLUMNS.file;
  const fan = (column: "own" | "sharer", boxes: [owner: number, label: string][]) => {
    const shown =
      boxes.length > MAX_PER_FILE + 1
        ? [...boxes.slice(0, MAX_PER_FILE), [0, `${boxes.length - MAX_PER_FILE} more`] as const]
        : boxes;
    const [left, boxWidth] = COLUMNS[column];
    const [from, to] = column === "own" ? [left + boxWidth, x] : [left, x + width];
    return shown.map(([owner, label], index) => {
      const at = y + (index - (shown.length - 1) / 2) * PITCH;
      const bend = (from + to) / 2;
      return svg(
        "g",
        { style: owner ? hueOf(owner) : undefined },
        svg("path", { d: `M${from} ${at}C${bend} ${at} ${bend} ${y} ${to} ${y}` }),
        svg("rect", {
          x: left,
          y: at - BOX_HEIGHT / 2,
          width: boxWidth,
          height: BOX_HEIGHT,
          rx: 5,
        }),
        svg("text", { x: left + boxWidth / 2, y: at }, shorten(label, 16)),
      );
    });
  };
  return [
    ...fan(
      "own",
      fds.map((fd) => [pid, `fd ${fd}`]),
    ),
    ...fan(
      "sharer",
      sharers.map((sharer) => [sharer.pid, nameOf(sharer)]),
    ),
    svg("rect", { x, y: y - FILE_HEIGHT / 2, width, height: FILE_HEIGHT, rx: 6 }),
    svg("text", { x: x + width / 2, y: y - 7 }, shorten(file.name, 22)),
    svg("text", { x: x + width / 2, y: y + 9, class: "detail" }, detailOf(file)),
  ];
}

const nameOf = ({ pid, fds }: Holder): string =>
  `pid ${pid}: fd ${fds.slice(0, MAX_PER_FILE).join(",")}`;

function detailOf({ kind, isReadable, isWritable, offset, unreadBytes = 0 }: OpenFileInfo): string {
  const access = [isReadable && "read", isWritable && "write"].filter(Boolean).join(" and ");
  if (kind === "pipe")
    return `${access} end${isReadable ? `, ${count(unreadBytes, "byte")} waiting` : ""}`;
  return offset === undefined ? access : `${access}, at ${offset}`;
}

function describe({ file, fds, sharers }: Entry): string {
  const holders = [
    ...fds.slice(0, MAX_PER_FILE).map((fd) => `fd ${fd}`),
    ...sharers.slice(0, MAX_PER_FILE).map(nameOf),
  ];
  return `${file.name}, ${detailOf(file)}: ${holders.join(", ")}.`;
}
