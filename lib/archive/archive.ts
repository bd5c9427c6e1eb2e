import { type ErrorCode, quote, XmlArchiveError } from '../errors/error.js';
import { type Element, isNode, type Node } from '../xml/dom.js';
import { childrenOf, following, type Tree } from '../xml/tree.js';
import { denormalizeClassName } from './class-name.js';
import { unescapeText } from './escape.js';
import { parseBoolean, parseCount } from './literals.js';
import {
  CATEGORIES,
  categoryOf,
  DEFAULT_LAYOUT,
  FORMAT_VERSION,
  isReadable,
  type Layout,
  type Tag,
} from './vocabulary.js';

/**
 * What an element is. Usually that is its tag in the default layout. It is `foreign` if it is in another namespace or
 * has the attribute `foreign`, and `unknown` if the format has no such tag, as when a hook has added it.
 */
export type Kind = Tag | 'foreign' | 'unknown';

/** One archive in a tree, seen through the vocabulary. */
export class Archive<N> {
  /** Do not keep it: a `LazyArchive` replaces it when it builds its DOM. The handles stay valid. */
  tree: Tree<N>;
  readonly root: N;
  readonly layout: Layout;
  readonly namespace: string | null;
  #suids: Map<string, number> | undefined;

  constructor(tree: Tree<N>, root: N) {
    this.tree = tree;
    this.root = root;
    this.namespace = tree.namespace(root);
    const format = this.count(root, 'format') ?? FORMAT_VERSION;
    if (format > FORMAT_VERSION) {
      const problem = `the archive has format ${format}, and this release reads up to ${FORMAT_VERSION}`;
      throw this.error(root, 'NEWER_FORMAT', problem, 'Upgrade domarchive.');
    }
    const layout = { ...DEFAULT_LAYOUT };
    for (const name of Object.keys(layout) as Array<keyof Layout>)
      layout[name] = this.flag(root, name, layout[name]);
    this.layout = layout;
  }

  /** Refuses an archive that only describes its objects. */
  assertReadable(): void {
    if (this.flag(this.root, 'objectArchive') && isReadable(this.layout)) return;
    throw this.error(
      this.root,
      'DESCRIPTION_ONLY',
      'the archive is a description only (objectArchive="false"): its layout drops the full names of classes',
      'Write it with `fullClassNameAsAttribute`, or with both `classNameAsTagName` and `fullClassName`.',
    );
  }

  kindOf(node: N): Kind {
    const { tree } = this;
    if (tree.namespace(node) !== this.namespace || this.has(node, 'foreign')) return 'foreign';
    const tag = tree.localName(node);
    if (categoryOf(tag)) return tag as Tag;
    if (!this.layout.classNameAsTagName || !this.has(node, 'objectID')) return 'unknown';
    const base = tree.attribute(node, 'extends') ?? 'object';
    return CATEGORIES.get(base) === 'object' ? (base as Tag) : 'unknown';
  }

  /** Whether elements of this kind are values, as opposed to structure or foreign matter. */
  isValue(kind: Kind): boolean {
    return (categoryOf(kind) ?? 'structure') !== 'structure';
  }

  isValueElement(node: N): boolean {
    return this.isValue(this.kindOf(node));
  }

  has(node: N, attribute: string): boolean {
    return this.tree.attribute(node, attribute) !== undefined;
  }

  /** Whether an element of an unknown tag is a misspelt value, rather than one that a hook added. */
  looksLikeValue(node: N): boolean {
    return this.has(node, 'field') || this.idOf(node) !== undefined;
  }

  /** The ID that a definition has, or that a reference names. */
  idOf(node: N): string | undefined {
    return this.tree.attribute(node, 'objectREF') ?? this.tree.attribute(node, 'objectID');
  }

  /** The DOM's element for a node, if there is a DOM. */
  elementOf(node: N): Element | undefined {
    return isNode(node) ? (node as Node as Element) : undefined;
  }

  childrenOf(node: N): N[] {
    return childrenOf(this.tree, node);
  }

  rootChildren(kind: 'suids' | 'deferred'): N[] {
    return this.childrenOf(this.root).filter((child) => this.kindOf(child) === kind);
  }

  /** The full name of a definition's class; `undefined` for a plain object or a built-in. */
  classOf(node: N): string | undefined {
    const name = this.name(node, 'class');
    if (name !== undefined || !this.layout.classNameAsTagName) return name;
    const tag = this.tree.localName(node);
    return CATEGORIES.has(tag) ? undefined : denormalizeClassName(tag);
  }

  /** An attribute that holds users' text, unescaped. */
  name(node: N, attribute: 'field' | 'class' | 'name'): string | undefined {
    const name = this.tree.attribute(node, attribute);
    return name === undefined ? undefined : this.#unescaped(node, name);
  }

  /** An element's text, unescaped. */
  text(node: N): string {
    return this.#unescaped(node, this.tree.text(node));
  }

  #unescaped(node: N, text: string): string {
    return this.flag(node, 'escaped') ? this.locating(node, () => unescapeText(text)) : text;
  }

  flag(node: N, attribute: string, usual = false): boolean {
    const text = this.tree.attribute(node, attribute);
    return text === undefined ? usual : this.locating(node, () => parseBoolean(text));
  }

  count(node: N, attribute: string): number | undefined {
    const text = this.tree.attribute(node, attribute);
    return text === undefined ? undefined : this.locating(node, () => parseCount(text, attribute));
  }

  /** Runs `action`, and adds the element's position to any error. */
  locating<T>(node: N, action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw error instanceof XmlArchiveError ? error.within({ ...this.tree.position(node) }) : error;
    }
  }

  /** The saved version of each class, in the table's order. */
  get suids(): ReadonlyMap<string, number> {
    if (this.#suids) return this.#suids;
    const suids = new Map<string, number>();
    for (const row of this.rootChildren('suids').flatMap((table) => this.childrenOf(table)))
      if (this.kindOf(row) !== 'foreign') this.readSuid(row, suids);
    this.#suids = suids;
    return suids;
  }

  readSuid(row: N, suids: Map<string, number>): void {
    if (this.kindOf(row) !== 'suid') throw this.misplaced(row);
    const [name, value] = [this.name(row, 'name'), this.count(row, 'value')];
    if (name === undefined || value === undefined)
      throw this.fault(row, 'lacks its name or its value', 'Give it both, or remove it.');
    if ((suids.get(name) ?? value) !== value)
      throw this.fault(row, `gives ${quote(name)} a second version`, 'Remove the wrong one.');
    suids.set(name, value);
  }

  /** Visits each definition, or each reference, in document order. Foreign elements are left out. */
  forEachWith(attribute: 'objectID' | 'objectREF', visit: (id: string, node: N) => void): void {
    const { tree, root } = this;
    for (let node = tree.firstChild(root); node !== undefined; ) {
      const id = tree.attribute(node, attribute);
      const isOurs = (id !== undefined || tree.firstChild(node) !== undefined) && this.isOurs(node);
      if (isOurs && id !== undefined) visit(id, node);
      node = following(tree, node, root, isOurs);
    }
  }

  /** Whether an element below the root is part of this archive: not foreign, a hook's own, or another archive. */
  isOurs(node: N): boolean {
    const kind = this.kindOf(node);
    return kind !== 'foreign' && kind !== 'unknown' && kind !== 'archive';
  }

  error(node: N, code: ErrorCode, problem: string, remedy: string): XmlArchiveError {
    return new XmlArchiveError(code, problem, { ...this.tree.position(node), remedy });
  }

  /** An error of structure. The problem continues a sentence that starts with the element's tag. */
  fault(node: N, problem: string, remedy: string): XmlArchiveError {
    return this.error(node, 'BAD_STRUCTURE', `<${this.tree.localName(node)}> ${problem}`, remedy);
  }

  misplaced(node: N): XmlArchiveError {
    const problem = `has no meaning here in <${this.tree.localName(this.tree.parent(node) as N)}>`;
    return this.fault(node, problem, 'Check its tag and its `field` attribute, or remove it.');
  }

  danglingReference(node: N, id: string): XmlArchiveError {
    const problem = `objectREF=${quote(id)} is dangling: no element has that objectID`;
    const remedy = 'Restore the definition, or remove the reference.';
    return this.error(node, 'DANGLING_REFERENCE', problem, remedy);
  }

  duplicateId(node: N, id: string): XmlArchiveError {
    const problem = `objectID=${quote(id)} is repeated`;
    return this.error(node, 'DUPLICATE_ID', problem, 'Give one of them a new ID, or make it a reference.');
  }
}
