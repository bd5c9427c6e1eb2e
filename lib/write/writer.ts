import { Archive } from '../archive/archive.js';
import { isArchive } from '../archive/find.js';
import { createArchiveElement } from '../archive/mentions.js';
import { balance, moveDefinition } from '../archive/move.js';
import type { Replacements } from '../archive/move-plan.js';
import { printWithHost } from '../archive/print-archive.js';
import { selectInArchive } from '../archive/select.js';
import type { TypedTag } from '../archive/vocabulary.js';
import type { ObjectOutput } from '../classes/hooks.js';
import { refuse } from '../errors/error.js';
import { XmlReader } from '../read/reader.js';
import { assertComesBack, type RoundTrip } from '../verify/round-trip.js';
import { detachChildrenAfter } from '../xml/children.js';
import {
  DOCUMENT_NODE,
  type Document,
  type DomNode,
  documentOf,
  type Element,
  firstElement,
  isElement,
  isNode,
  lineageOf,
  type Node,
} from '../xml/dom.js';
import { limitExceeded } from '../xml/limits.js';
import type { DocumentIn, ElementIn, NodeIn } from '../xml/native-types.js';
import { domTree } from '../xml/tree.js';
import { createDocument } from '../xml/xmldom.js';
import type { XPathValue, XPathVariables } from '../xpath/evaluate.js';
import { defaultWriteOutsideHook } from './hooks/hook-output.js';
import { checkType, TypedOutput } from './hooks/typed-output.js';
import { Emitter } from './markup/emitter.js';
import { writeSuidRows } from './markup/envelope.js';
import { fieldSlot, ITEM } from './markup/slot.js';
import { resolveWriteOptions, type WriteOptions, type WriteSettings } from './options.js';
import { DomSink } from './sinks/dom-sink.js';
import { Placement } from './sinks/placement.js';
import { type Task, WriteWalk } from './walk.js';

/** @internal */
export const THROUGH_DOM: RoundTrip = {
  write(value, options) {
    const writer = new XmlWriter(options);
    writer.writeObject(value);
    return writer.toString();
  },
  read: (text, options) => new XmlReader(text, options).readObject(),
};

/** Writes values into one archive in a DOM. They share their objects. A write that fails changes nothing. */
export class XmlWriter<N = DomNode> extends TypedOutput implements ObjectOutput<N> {
  readonly #settings: WriteSettings;
  readonly #options: WriteOptions;
  readonly #placement: Placement;
  readonly #archive: Archive<Element>;
  readonly #walk: WriteWalk;
  readonly #suidRows: Emitter | undefined;
  #lastValue: Element | undefined;
  #isBusy = false;

  /** Writes into a document of its own. */
  constructor(options?: WriteOptions);
  /** Appends one `archive` to `startElement`, which may be the document itself if that has no root yet. */
  constructor(document: NodeIn<N>, startElement: DomNode | null, options?: WriteOptions);
  constructor(
    documentOrOptions?: DomNode | WriteOptions,
    startElement?: DomNode | null,
    hostedOptions?: WriteOptions,
  ) {
    super();
    const isHosted = isNode(documentOrOptions);
    const options = isHosted ? hostedOptions : (documentOrOptions as WriteOptions | undefined);
    this.#settings = resolveWriteOptions(options);
    this.#options = { ...options };
    const parent = isHosted
      ? checkStart(documentOrOptions, startElement, this.#settings.name)
      : createDocument();
    this.#placement = new Placement(parent, this.#settings, options?.replace === true);

    const root = this.#placement.archive;
    this.#archive = new Archive(domTree, root);
    if (this.#settings.suidCheck) {
      const table = root.appendChild(createArchiveElement(root, 'suids')) as Element;
      this.#suidRows = new Emitter(new DomSink(table), this.#settings.layout);
    }
    this.#walk = new WriteWalk(new DomSink(root, this.#settings.onElement), this.#settings);
    this.#walk.emitter.hostDepth = lineageOf(parent).length;
  }

  get context(): unknown {
    return this.#settings.context;
  }

  writeObject(value: unknown): void {
    if (this.#options.verify) assertComesBack(THROUGH_DOM, value, this.#options);
    this.#write(() => this.#walk.root(value));
  }

  /** Returns the value's element. If the value is left out, as by `filter`, it returns a detached element. */
  writeField(name: string, value: unknown): ElementIn<N> {
    if (this.#options.verify) assertComesBack(THROUGH_DOM, { [name]: value }, this.#options);
    const element = this.#write(() => this.#walk.root(value, fieldSlot(checkType('string', name))));
    return (element ?? createArchiveElement(this.#archive.root, 'undefined')) as ElementIn<N>;
  }

  /** @internal */
  protected writeChecked(tag: TypedTag | undefined, checked: () => unknown): void {
    this.#write(() => void this.#walk.writePrimitive(checked(), ITEM, tag));
  }

  writeComment(text: string): void {
    this.#write(() => void this.#walk.emitter.comment(checkType('string', text)));
  }

  /** Always an error: only a hook's output has default data to write. */
  defaultWrite(): void {
    throw defaultWriteOutsideHook();
  }

  /** The `archive` element. */
  getCurrentElement(): ElementIn<N> {
    return this.#archive.root as ElementIn<N>;
  }

  getLastCreatedElement(): ElementIn<N> {
    return (this.#lastValue ?? this.#archive.root) as ElementIn<N>;
  }

  /** Moves each definition to its shallowest mention. What is read stays the same. */
  balanceDOM(): void {
    this.#assertIdle();
    this.#follow(balance(this.#archive));
  }

  /** Moves an object's definition to this reference, and returns it. A new reference takes its old place. */
  moveDefinition(reference: DomNode): ElementIn<N> {
    this.#assertIdle();
    const moves = moveDefinition(this.#archive, reference);
    this.#follow(moves);
    return (moves.get(reference as Element) ?? reference) as ElementIn<N>;
  }

  /** After a move, `getLastCreatedElement` gives the element that now stands in the last value's place. */
  #follow(moves: Replacements): void {
    this.#lastValue &&= moves.get(this.#lastValue) ?? this.#lastValue;
  }

  getDocument(): DocumentIn<N> {
    return documentOf(this.#archive.root) as DocumentIn<N>;
  }

  /** Evaluates XPath 1.0 within this archive. */
  select<T extends XPathValue<DomNode> = ElementIn<N>[]>(xpath: string, variables?: XPathVariables): T {
    return selectInArchive(this.#archive, xpath, variables) as T;
  }

  /** The whole document as text, its host included. */
  override toString(): string {
    const { indent, limits } = this.#settings;
    const text = printWithHost(this.#archive, indent);
    if (text.length > limits.size) throw limitExceeded("the document's size", 'size', limits);
    return text;
  }

  #assertIdle(): void {
    if (!this.#isBusy) return;
    const remedy = 'In a hook, write to the output that the hook is given.';
    refuse('HOOK_MISUSE', 'the writer was called while it was writing', remedy);
  }

  /** Returns the element of the value, if one was written. */
  #write(start: () => Task | undefined): Element | undefined {
    this.#assertIdle();
    const { root } = this.#archive;
    const { suids } = this.#walk.state;
    const declared = suids.size;
    // `deferred` comes last, so it steps aside for each new value.
    const deferred = this.#detachDeferred();
    const previous = root.lastChild;
    let written: Node | null;
    this.#isBusy = true;
    try {
      this.#walk.complete(start);
      written = previous ? previous.nextSibling : root.firstChild;
      if (isElement(written)) this.#lastValue = written;
    } finally {
      this.#isBusy = false;
      if (deferred) {
        const added = this.#detachDeferred();
        for (const definition of added ? detachChildrenAfter(added) : []) deferred.appendChild(definition);
        root.appendChild(deferred);
      }
    }
    if (this.#suidRows && suids.size > declared) writeSuidRows(this.#suidRows, [...suids].slice(declared));
    this.#placement.commit();
    return isElement(written) ? written : undefined;
  }

  #detachDeferred(): Node | undefined {
    const { root } = this.#archive;
    const last = root.lastChild;
    const isDeferred = isElement(last) && this.#archive.kindOf(last) === 'deferred';
    return isDeferred ? detachChildrenAfter(root, last.previousSibling)[0] : undefined;
  }
}

function checkStart(
  document: Node,
  start: DomNode | null | undefined,
  name: string | undefined,
): Element | Document {
  if (isElement(start) && start.ownerDocument === document) return start;
  if (start !== document || document.nodeType !== DOCUMENT_NODE) {
    const remedy = 'Call new XmlWriter(document, element, options), or new XmlWriter(options).';
    refuse('BAD_ARGUMENT', 'the start element must be an element of the document that is given', remedy);
  }
  const root = firstElement(document);
  if (!root || (isArchive(domTree, root) && domTree.attribute(root, 'name') === name))
    return document as Document;
  const remedy = 'Pass an empty Document, or pass an element of this one as the start.';
  return refuse('BAD_ARGUMENT', `the document already has the root <${root.nodeName}>`, remedy);
}
