import { type ErrorCode, quote, XmlArchiveError } from '../errors/error.js';
import { following, type Tree } from '../xml/tree.js';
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
 * What an element is: its tag in the vocabulary, whatever the layout; `foreign` for one that says it is
 * somebody else's; `unknown` for any other, which only a hook may have put there.
 */
export type Kind = Tag | 'foreign' | 'unknown';

/** One archive in a tree, seen through the vocabulary. */
export class Archive<N> {
  readonly tree: Tree<N>;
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
    const layout = Object.entries(DEFAULT_LAYOUT).map(([name, usual]) => [
      name,
      this.flag(root, name, usual),
    ]);
    this.layout = Object.fromEntries(layout);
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
    if (tree.namespace(node) !== this.namespace || tree.attribute(node, 'foreign') !== undefined)
      return 'foreign';
    const tag = tree.localName(node);
    if (categoryOf(tag)) return tag as Tag;
    if (!this.layout.classNameAsTagName || tree.attribute(node, 'objectID') === undefined) return 'unknown';
    const base = tree.attribute(node, 'extends') ?? 'object';
    return CATEGORIES.get(base) === 'object' ? (base as Tag) : 'unknown';
  }

  /** Whether elements of this kind are values, as opposed to structure or foreign matter. */
  isValue(kind: Kind): boolean {
    return (categoryOf(kind) ?? 'structure') !== 'structure';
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
    return this.flag(node, 'escaped') ? this.#parsed(node, unescapeText, text) : text;
  }

  flag(node: N, attribute: string, usual = false): boolean {
    const text = this.tree.attribute(node, attribute);
    return text === undefined ? usual : this.#parsed(node, parseBoolean, text);
  }

  count(node: N, attribute: string): number | undefined {
    const text = this.tree.attribute(node, attribute);
    return text === undefined ? undefined : this.#parsed(node, parseCount, text, attribute);
  }

  #parsed<T>(node: N, parse: (text: string, attribute: string) => T, text: string, attribute = ''): T {
    try {
      return parse(text, attribute);
    } catch (error) {
      throw (error as XmlArchiveError).within({ ...this.tree.position(node) });
    }
  }

  /** The saved version of each class, in the table's order. */
  get suids(): ReadonlyMap<string, number> {
    this.#suids ??= this.#readSuids();
    return this.#suids;
  }

  #readSuids(): Map<string, number> {
    const { tree } = this;
    const suids = new Map<string, number>();
    for (let table = tree.firstChild(this.root); table !== undefined; table = tree.nextSibling(table)) {
      if (this.kindOf(table) !== 'suids') continue;
      for (let row = tree.firstChild(table); row !== undefined; row = tree.nextSibling(row)) {
        if (this.kindOf(row) === 'foreign') continue;
        if (this.kindOf(row) !== 'suid') throw this.misplaced(row);
        const name = this.name(row, 'name');
        const value = this.count(row, 'value');
        if (name === undefined || value === undefined || (suids.get(name) ?? value) !== value) {
          const problem = 'a <suid> must have a name and a value, and a class only one value';
          throw this.error(row, 'BAD_STRUCTURE', problem, 'Mend or remove it.');
        }
        suids.set(name, value);
      }
    }
    return suids;
  }

  /** Visits each element that has an `objectID`, in document order, leaving out foreign matter. */
  forEachDefinition(visit: (id: string, node: N) => void): void {
    const { tree, root } = this;
    for (let node = tree.firstChild(root); node !== undefined; ) {
      const id = tree.attribute(node, 'objectID');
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

  misplaced(node: N): XmlArchiveError {
    const { tree } = this;
    const problem = `<${tree.localName(node)}> has no meaning here in <${tree.localName(tree.parent(node) as N)}>`;
    return this.error(
      node,
      'BAD_STRUCTURE',
      problem,
      'Check its tag and its `field` attribute, or remove it.',
    );
  }

  danglingReference(node: N, id: string): XmlArchiveError {
    const problem = `objectREF=${quote(id)} is dangling: no element has that objectID`;
    return this.error(
      node,
      'DANGLING_REFERENCE',
      problem,
      'Restore the definition, or remove the reference.',
    );
  }

  duplicateId(node: N, id: string): XmlArchiveError {
    const problem = `objectID=${quote(id)} is repeated`;
    return this.error(node, 'DUPLICATE_ID', problem, 'Give one of them a new ID, or make it a reference.');
  }
}
