import { Archive } from '../archive/archive.js';
import { createArchiveElement } from '../archive/mentions.js';
import { balance } from '../archive/move.js';
import { printWithHost } from '../archive/print-archive.js';
import { selectInArchive } from '../archive/select.js';
import type { TypedTag } from '../archive/vocabulary.js';
import type { ObjectOutput } from '../classes/hooks.js';
import { XmlArchiveError } from '../errors/error.js';
import { XmlReader } from '../read/reader.js';
import { assertComesBack, type RoundTrip } from '../verify/round-trip.js';
import { detachChildrenAfter } from '../xml/children.js';
import {
  type Document,
  type DomNode,
  documentOf,
  type Element,
  isElement,
  isNode,
  type Node,
} from '../xml/dom.js';
import { limitExceeded } from '../xml/limits.js';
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
export class XmlWriter extends TypedOutput implements ObjectOutput {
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
  /** Appends one `archive` to `startElement`. */
  constructor(document: DomNode, startElement: DomNode | null, options?: WriteOptions);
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
    const parent = isHosted ? checkStart(documentOrOptions, startElement) : createDocument();
    this.#placement = new Placement(parent, this.#settings, options?.replace === true);

    const root = this.#placement.archive;
    this.#archive = new Archive(domTree, root);
    if (this.#settings.suidCheck) {
      const table = root.appendChild(createArchiveElement(root, 'suids')) as Element;
      this.#suidRows = new Emitter(new DomSink(table), this.#settings.layout);
    }
    this.#walk = new WriteWalk(new DomSink(root), this.#settings);
    for (let at: Node | null = parent; isElement(at); at = at.parentNode) this.#walk.emitter.hostDepth++;
  }

  get context(): unknown {
    return this.#settings.context;
  }

  writeObject(value: unknown): void {
    if (this.#options.verify) assertComesBack(THROUGH_DOM, value, this.#options);
    this.#write(() => this.#walk.root(value));
  }

  writeField(name: string, value: unknown): void {
    if (this.#options.verify) assertComesBack(THROUGH_DOM, { [name]: value }, this.#options);
    this.#write(() => this.#walk.root(value, fieldSlot(checkType('string', name))));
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
  getCurrentElement(): Element {
    return this.#archive.root;
  }

  getLastCreatedElement(): Element {
    return this.#lastValue ?? this.#archive.root;
  }

  /** Moves each definition to its shallowest mention. What is read stays the same. */
  balanceDOM(): void {
    this.#assertIdle();
    balance(this.#archive);
  }

  getDocument(): Document {
    return documentOf(this.#archive.root);
  }

  /** Evaluates XPath 1.0 within this archive. */
  select<T extends XPathValue = Element[]>(xpath: string, variables?: XPathVariables): T {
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
    throw new XmlArchiveError('HOOK_MISUSE', 'the writer was called while it was writing', {
      remedy: 'In a hook, write to the output that the hook is given.',
    });
  }

  #write(start: () => Task | undefined): void {
    this.#assertIdle();
    const { root } = this.#archive;
    const { suids } = this.#walk.state;
    const declared = suids.size;
    // `deferred` comes last, so it steps aside for each new value.
    const deferred = this.#detachDeferred();
    const previous = root.lastChild;
    this.#isBusy = true;
    try {
      this.#walk.complete(start);
      const written = previous ? previous.nextSibling : root.firstChild;
      if (isElement(written)) this.#lastValue = written;
    } finally {
      this.#isBusy = false;
      if (deferred) {
        const added = this.#detachDeferred();
        for (const definition of added ? detachChildrenAfter(added) : []) deferred.appendChild(definition);
        root.appendChild(deferred);
      }
    }
    if (this.#suidRows) writeSuidRows(this.#suidRows, suids.since(declared));
    this.#placement.commit();
  }

  #detachDeferred(): Node | undefined {
    const { root } = this.#archive;
    const last = root.lastChild;
    const isDeferred = isElement(last) && this.#archive.kindOf(last) === 'deferred';
    return isDeferred ? detachChildrenAfter(root, last.previousSibling)[0] : undefined;
  }
}

function checkStart(document: Node, startElement: DomNode | null | undefined): Element {
  if (isElement(startElement) && startElement.ownerDocument === document) return startElement;
  throw new XmlArchiveError(
    'BAD_ARGUMENT',
    'the start element must be an element of the document that is given',
    {
      remedy: 'Call new XmlWriter(document, element, options), or new XmlWriter(options).',
    },
  );
}
