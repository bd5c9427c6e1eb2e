import type { Element } from '../xml/dom.js';
import { LazyDom } from '../xml/lazy-dom.js';
import { parseTable } from '../xml/parse-table.js';
import { domTree } from '../xml/tree.js';
import { Archive } from './archive.js';
import { type FindOptions, findArchive } from './find.js';

/** An archive in a text. It stands in a table until someone asks for an element, and from then on in a DOM. */
export class LazyArchive extends Archive<unknown> {
  readonly #dom: LazyDom;

  constructor(text: string, { name, limits }: FindOptions) {
    const table = parseTable(text, limits);
    super(table, findArchive(table, table.root, name).root);
    this.#dom = new LazyDom(table, limits);
  }

  get hasDom(): boolean {
    return this.#dom.isBuilt;
  }

  override elementOf(node: unknown): Element {
    if (!this.hasDom) this.tree = this.#dom.withHandles();
    return this.#dom.elementOf(node);
  }

  /** The reverse of `elementOf`. */
  handleOf(element: unknown): unknown {
    return this.#dom.handleOf(element);
  }

  /** The same archive, with the DOM's own nodes for handles. */
  inDom(): Archive<Element> {
    return new Archive(domTree, this.elementOf(this.root));
  }
}
