/**
 * A panel that is scrolled to within this distance of its end keeps scrolling as rows are added.
 */
const NEAR_END_PIXELS = 40;

/** A list that grows at its end and shrinks at its start. Each item is drawn once. */
export class Log<Item extends object> {
  readonly #list: HTMLElement;
  readonly #draw: (item: Item) => HTMLElement;
  readonly #rows = new WeakMap<Item, HTMLElement>();

  constructor(list: HTMLElement, draw: (item: Item) => HTMLElement) {
    this.#list = list;
    this.#draw = draw;
  }

  show(items: readonly Item[]): void {
    const list = this.#list;
    const panel = list.parentElement!;
    const follows = panel.scrollHeight - panel.scrollTop - panel.clientHeight < NEAR_END_PIXELS;
    const rows = items.map(
      (item) => this.#rows.get(item) ?? this.#rows.set(item, this.#draw(item)).get(item)!,
    );
    const wanted = new Set<Element>(rows);
    for (const row of [...list.children]) if (!wanted.has(row)) row.remove();
    let next = list.firstElementChild;
    for (const row of rows) {
      if (row === next) next = row.nextElementSibling;
      else list.insertBefore(row, next);
    }
    if (follows) panel.scrollTop = panel.scrollHeight;
  }
}
