import { type Element, isNode } from './dom.js';
import type { Limits } from './limits.js';
import { parseDocument } from './parse-document.js';
import type { Table } from './table.js';
import { domTree, following, type Tree } from './tree.js';

/** The DOM of a table's text, which is built when the first element is asked for. */
export class LazyDom {
  readonly #table: Table;
  readonly #limits: Limits | undefined;
  readonly #elements = new Map<unknown, Element>();
  readonly #handles = new Map<unknown, number>();

  constructor(table: Table, limits: Limits | undefined) {
    this.#table = table;
    this.#limits = limits;
  }

  get isBuilt(): boolean {
    return this.#elements.size > 0;
  }

  /** The element for one of the table's handles. A node of the DOM stands for itself. */
  elementOf(node: unknown): Element {
    if (!this.isBuilt) this.#build();
    return this.#elements.get(node) ?? (node as Element);
  }

  /** The table's handle for an element. One that was added to the DOM later stands for itself. */
  handleOf(node: unknown): unknown {
    return this.#handles.get(node) ?? node;
  }

  /** The DOM as a tree with the table's handles, so that work begun on the table goes on, and sees edits. */
  withHandles(): Tree<unknown> {
    const methods = Object.entries(domTree).map(([name, method]) => [
      name,
      (node: unknown, detail: unknown) => {
        const result = method(this.elementOf(node), detail);
        return isNode(result) ? this.handleOf(result) : result;
      },
    ]);
    return Object.fromEntries(methods);
  }

  #build(): void {
    const table = this.#table;
    const top = parseDocument(table.source, { limits: this.#limits }).documentElement as Element;
    let handle = table.root;
    for (let element: Element | undefined = top; element; element = following(domTree, element, top)) {
      this.#elements.set(handle, element);
      this.#handles.set(element, handle);
      handle = following(table, handle, table.root) as number;
    }
  }
}
