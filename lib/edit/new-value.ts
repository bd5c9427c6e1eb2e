import { Archive } from '../archive/archive.js';
import { fits, smallInteger } from '../archive/literals.js';
import { createArchiveElement, createReference, setSlot, setText, slotOf } from '../archive/mentions.js';
import { CATEGORIES, RESERVED_ATTRIBUTES, TYPED_TAGS } from '../archive/vocabulary.js';
import { amendingErrors, quote, refuse, type XmlArchiveError } from '../errors/error.js';
import type { WriteOptions } from '../write/options.js';
import { XmlWriter } from '../write/writer.js';
import { childElements, copyAttribute, documentOf, type Element, isNode } from '../xml/dom.js';
import { domTree } from '../xml/tree.js';

/** A value that is about to enter an archive. It is first written into a separate archive of the same layout. */
export class NewValue {
  /** Holds the value's definitions until they move. */
  readonly archive: Archive<Element>;
  readonly #target: Archive<Element>;
  readonly #value: unknown;
  readonly #element: Element;
  readonly #newRows: Element[];

  constructor(target: Archive<Element>, value: unknown, options: WriteOptions) {
    const { root, layout } = target;
    const document = documentOf(root);
    const writer = new XmlWriter(document, document.createElementNS(null, 'aside'), {
      ...options,
      ...layout,
      suidCheck: target.rootChildren('suids').at(-1) !== undefined,
      namespace: root.namespaceURI ? { uri: root.namespaceURI, prefix: root.prefix ?? '' } : undefined,
    });
    amendingErrors(
      () => writer.writeObject(value),
      (error) => withEditorsRemedy(error, value, options),
    );
    this.archive = new Archive(domTree, writer.getCurrentElement());
    this.#target = target;
    this.#value = value;
    this.#element = writer.getLastCreatedElement();
    this.#newRows = this.#findNewRows();
    if (this.#element.hasAttribute('objectID')) this.#renumber();
  }

  #findNewRows(): Element[] {
    const table = this.archive.rootChildren('suids').at(-1);
    // An Archive caches its table, and an earlier edit may have added rows.
    const { suids } = new Archive(domTree, this.#target.root);
    return (table ? childElements(table) : []).filter((row) => {
      const name = this.archive.name(row, 'name') as string;
      const [saved, current] = [suids.get(name), this.archive.suids.get(name)];
      if (saved === undefined || saved === current) return saved === undefined;
      const problem = `the archive has ${quote(name)} at suid ${saved}, and the new value has it at ${current}`;
      const remedy =
        'Read the archive and write it again, to bring it up to date. Or set plain values in its fields.';
      return refuse('VERSION_MISMATCH', problem, remedy);
    });
  }

  /** Gives the new objects IDs that the target does not use. */
  #renumber(): void {
    const taken = new Set<string>();
    let last = 0;
    const reserve = (id: string): void => {
      if (smallInteger(id) < 0) taken.add(id);
      last = Math.max(last, smallInteger(id));
    };
    this.#target.forEachWith('objectID', reserve);
    // Dangling references count too, or a new object would capture them.
    this.#target.forEachWith('objectREF', reserve);
    const ids = new Map<string, string>();
    this.archive.forEachWith('objectID', (id, definition) => {
      while (!ids.has(id)) if (!taken.has(`${++last}`)) ids.set(id, `${last}`);
      definition.setAttribute('objectID', ids.get(id) as string);
    });
    this.archive.forEachWith('objectREF', (id, reference) =>
      reference.setAttribute('objectREF', ids.get(id) as string),
    );
  }

  /** A new element that stands for the value in the slot of `old`. */
  mentionFor(old: Element): Element {
    const archive = this.#target;
    const written = this.#element;
    const id = domTree.attribute(written, 'objectID');
    if (id !== undefined) return createReference(archive, id, old);

    // A hook that wrote an `int`, or put attributes on its element, will read it that way.
    const [oldKind, kind] = [archive.kindOf(old), archive.kindOf(written)];
    const isAlike = CATEGORIES.get(oldKind) === 'literal' && CATEGORIES.get(kind) === 'literal';
    const typedTag = TYPED_TAGS.find((tag) => isAlike && tag === oldKind && fits(tag, this.#value));
    const mention = createArchiveElement(archive.root, typedTag ?? kind);
    for (const { name, value } of Array.from(written.attributes)) mention.setAttribute(name, value);
    if (written.firstChild) setText(mention, archive.tree.text(written));
    setSlot(archive, mention, slotOf(archive, old));
    for (const attribute of isAlike ? Array.from(old.attributes) : [])
      if (!RESERVED_ATTRIBUTES.has(attribute.name)) copyAttribute(attribute, mention);
    return mention;
  }

  declareClasses(): void {
    const table = this.#target.rootChildren('suids').at(-1);
    for (const row of this.#newRows) table?.appendChild(row);
  }
}

/** The writer's remedy is to register the class. In an edit, the mistake is usually another. */
function withEditorsRemedy(
  error: XmlArchiveError,
  value: unknown,
  { registry }: WriteOptions,
): XmlArchiveError {
  if (error.code !== 'UNREGISTERED_CLASS') return error;
  if ([value].flat().some(isNode))
    return error.amended({
      remedy: 'Give `set` a value, not a node. For nodes, see "Add values" in docs/xpath.md.',
    });
  if (registry) return error;
  return error.amended({ remedy: 'Register the class, and call new XmlEditor(source, { registry }).' });
}
