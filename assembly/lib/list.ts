/** A node of a doubly linked list. An object owns its node, so insertion and removal are O(1). */
export class Link<T> {
  list: List<T> | null = null;
  previous: Link<T> | null = null;
  next: Link<T> | null = null;
  private held: T | null = null;

  /** Only valid while the link is in a list. */
  get item(): T {
    return this.held as T;
  }

  join(list: List<T>, item: T, previous: Link<T> | null, next: Link<T> | null): void {
    this.list = list;
    this.held = item;
    this.previous = previous;
    this.next = next;
    if (previous) previous.next = this;
    else list.first = this;
    if (next) next.previous = this;
    else list.last = this;
    list.length++;
  }

  /** Does nothing if the link is in no list. */
  leave(): void {
    const list = this.list;
    if (!list) return;
    const previous = this.previous;
    const next = this.next;
    if (previous) previous.next = next;
    else list.first = next;
    if (next) next.previous = previous;
    else list.last = previous;
    list.length--;
    this.list = null;
    this.previous = null;
    this.next = null;
  }
}

export class List<T> {
  first: Link<T> | null = null;
  last: Link<T> | null = null;
  length: i32 = 0;

  append(link: Link<T>, item: T): void {
    link.leave();
    link.join(this, item, this.last, null);
  }

  prepend(link: Link<T>, item: T): void {
    link.leave();
    link.join(this, item, null, this.first);
  }

  peek(): T | null {
    const first = this.first;
    return first ? first.item : null;
  }

  /** A copy, for loops that may change the list. */
  toArray(): T[] {
    const items: T[] = [];
    for (let link = this.first; link; link = link!.next) items.push(link.item);
    return items;
  }
}
