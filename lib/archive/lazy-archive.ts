import { type Element, isNode } from '../xml/dom.js';
import type { Limits } from '../xml/limits.js';
import { parseDocument } from '../xml/parse-document.js';
import { parseTable } from '../xml/parse-table.js';
import type { Table } from '../xml/table.js';
import { domTree, following, type Tree } from '../xml/tree.js';
import { Archive } from './archive.js';
import { type FindOptions, findArchive } from './find.js';

/** An archive that is read from a table until someone asks for an element, and from then on from a DOM. */
export class LazyArchive extends Archive<unknown> {
  readonly #limits: Limits | undefined;
  readonly #elements = new Map<unknown, Element>();
  readonly #handles = new Map<unknown, number>();

  constructor(text: string, { name, limits }: FindOptions) {
    const table = parseTable(text, limits);
    super(table, findArchive(table, table.root, name).root);
    this.#limits = limits;
  }

  get hasDom(): boolean {
    return this.#elements.size > 0;
  }

  /** The element for one of the table's handles. A node of the DOM stands for itself. */
  override elementOf(node: unknown): Element {
    if (!this.hasDom) this.#buildDom(this.tree as Table);
    return this.#elements.get(node) ?? (node as Element);
  }

  /** The table's handle for an element. One that was added to the DOM later stands for itself. */
  handleOf(node: unknown): unknown {
    return this.#handles.get(node) ?? node;
  }

  /** The same archive, with the DOM's own nodes for handles. */
  inDom(): Archive<Element> {
    return new Archive(domTree, this.elementOf(this.root));
  }

  #buildDom(table: Table): void {
    const top = parseDocument(table.source, { limits: this.#limits }).documentElement as Element;
    let handle = table.root;
    for (let element: Element | undefined = top; element; element = following(domTree, element, top)) {
      this.#elements.set(handle, element);
      this.#handles.set(element, handle);
      handle = following(table, handle, table.root) as number;
    }
    // The new tree keeps the table's handles, so a read that is under way goes on, and sees edits to the DOM.
    const methods = Object.entries(domTree).map(([name, method]) => [
      name,
      (node: unknown, detail: unknown) => {
        const result = method(this.elementOf(node), detail);
        return isNode(result) ? this.handleOf(result) : result;
      },
    ]);
    this.tree = Object.fromEntries(methods) as Tree<unknown>;
  }
}
