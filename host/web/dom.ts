/** Helpers that make elements. A child that is a string is inserted as text, never as HTML. */

type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;
export type Content = Node | string | false | undefined;

const HUES = 7;
const FIRST_PID = 2;

function fill<T extends Element>(element: T, attributes: Attributes, children: Content[]): T {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Content[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Content[]): SVGElement {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(
  attributes: Attributes,
  onClick: () => void,
  ...children: Content[]
): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.onclick = onClick;
  return element;
}

/** An element of index.html. */
export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/**
 * Replaces an element's children, and keeps the focus on the button that has the same `data-key`.
 */
export function redraw(parent: HTMLElement, children: readonly Node[]): void {
  const focused =
    parent.contains(document.activeElement) && (document.activeElement as HTMLElement).dataset.key;
  parent.replaceChildren(...children);
  if (!focused) return;
  [...parent.querySelectorAll("button")]
    .find(({ dataset }) => dataset.key === focused)
    ?.focus({ preventScroll: true });
}

/** A style that gives an element the colour of a process. */
export const hueOf = (pid: number): string =>
  `--hue: var(--hue-${Math.abs(pid - FIRST_PID) % HUES})`;

export const pidLabel = (pid: number): HTMLElement =>
  html("span", { class: "pid", style: hueOf(pid) }, `pid ${pid}`);
