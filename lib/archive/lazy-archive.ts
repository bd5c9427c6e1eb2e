import { type Element, isNode } from '../xml/dom.js';
import { parseDocument } from '../xml/parse-document.js';
import { parseTable } from '../xml/parse-table.js';
import type { Table } from '../xml/table.js';
import { domTree, following, type Tree } from '../xml/tree.js';
import { Archive } from './archive.js';
import { type FindOptions, findArchive } from './find.js';

/** Lists each of a table's elements with the DOM's. */
type Pairing = () => Iterable<readonly [handle: number, element: Element]>;

/** An archive that is read from a table until someone asks for an element, and from then on from a DOM. */
export class LazyArchive extends Archive<unknown> {
  readonly #table: Table;
  readonly #pair: Pairing;
  readonly #elements = new Map<unknown, Element>();
  readonly #handles = new Map<unknown, number>();

  private constructor(table: Table, root: number, pair: Pairing) {
    super(table, root);
    this.#table = table;
    this.#pair = pair;
  }

  static open(text: string, { name, limits }: FindOptions): LazyArchive {
    const table = parseTable(text, limits);
    return new LazyArchive(table, findArchive(table, table.root, name).root, function* () {
      const top = parseDocument(text, { limits }).documentElement as Element;
      let handle = table.root;
      for (let element: Element | undefined = top; element; element = following(domTree, element, top)) {
        yield [handle, element];
        handle = following(table, handle, table.root) as number;
      }
    });
  }

  /** For a table of some of another archive's elements. The two share one DOM. */
  static within(open: () => LazyArchive, part: Table & { offsetOf(node: number): number }): LazyArchive {
    return new LazyArchive(part, part.root, function* () {
      const whole = open();
      const table = whole.#table;
      let same = table.root;
      for (
        let handle: number | undefined = part.root;
        handle !== undefined;
        handle = following(part, handle, part.root)
      ) {
        const offset = part.offsetOf(handle);
        while (table.span(same).start < offset) same = following(table, same, table.root) as number;
        yield [handle, whole.elementOf(same)];
      }
    });
  }

  get hasDom(): boolean {
    return this.#elements.size > 0;
  }

  /** The element for one of the table's handles. A node of the DOM stands for itself. */
  override elementOf(node: unknown): Element {
    if (!this.hasDom) this.#buildDom();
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

  #buildDom(): void {
    for (const [handle, element] of this.#pair()) {
      this.#elements.set(handle, element);
      this.#handles.set(element, handle);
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
