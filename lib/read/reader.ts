import type { Archive } from '../archive/archive.js';
import { findArchive } from '../archive/find.js';
import { LazyArchive } from '../archive/lazy-archive.js';
import { selectInArchive } from '../archive/select.js';
import { categoryOf, type LiteralTag } from '../archive/vocabulary.js';
import type { Class, ObjectInput } from '../classes/hooks.js';
import { refuse } from '../errors/error.js';
import { type DomNode, documentOf, ELEMENT_NODE, type Element } from '../xml/dom.js';
import type { DocumentIn, ElementIn, SourceIn } from '../xml/native-types.js';
import { openXml } from '../xml/open.js';
import { domTree } from '../xml/tree.js';
import type { XPathValue, XPathVariables } from '../xpath/evaluate.js';
import { Scope } from '../xpath/scope.js';
import { type Mention, mentionAt } from './elements/body.js';
import { assertInstance, Cursor, missingField } from './elements/cursor.js';
import { assertSelfContained, topLevelValues } from './elements/top-level.js';
import { defaultReadOutsideHook } from './hooks/hook-input.js';
import { TypedInput } from './hooks/typed-input.js';
import * as inPlace from './in-place/restore-in-place.js';
import { type ReadOptions, type ReadSettings, resolveReadOptions } from './options.js';
import { DefinitionTable } from './progress/definition-table.js';
import { HeadStart } from './quick/head-start.js';
import { prepare } from './quick/index.js';
import type { OpenExcerpt } from './quick/islands/islands.js';
import { readValues } from './transaction.js';
import { LEFT_OUT, ReadWalk } from './walk.js';

interface Progress {
  readonly walk: ReadWalk;
  readonly values: readonly Mention[];
  readonly cursor: Cursor;
}

/**
 * Reads the values of one archive, as it stands at the first read. A read that fails does not move
 * on to the next value. Given text, it builds a DOM only when it is asked for a node.
 */
export class XmlReader<N = DomNode> extends TypedInput implements ObjectInput<N> {
  /** Always 0: only a hook's input has a section. */
  readonly suid: number = 0;
  readonly #settings: ReadSettings;
  readonly #source: Element | string;
  #opened: Archive<unknown> | undefined;
  /** The quick reader's work, until the full reader takes over. */
  #headStart: HeadStart | undefined;
  #started: Progress | undefined;
  #isBusy = false;

  /** Finds the archive at or below `source`. */
  constructor(source: SourceIn<N>, options?: ReadOptions) {
    super();
    this.#settings = resolveReadOptions(options);
    this.#source = openXml(source, 'NO_ARCHIVE', this.#settings.limits);
    const openExcerpt: OpenExcerpt = (excerpt) =>
      LazyArchive.within(() => this.#archive as LazyArchive, excerpt);
    const prepared = typeof this.#source === 'string' && prepare(this.#source, this.#settings, openExcerpt);
    if (prepared) this.#headStart = new HeadStart(prepared);
    else assertSelfContained(this.#archive);
  }

  get context(): unknown {
    return this.#settings.context;
  }

  hasNext(): boolean {
    return this.#headStart ? !this.#headStart.isTaken : this.#progress.cursor.upcoming !== undefined;
  }

  /** The next value. With a class, it must be an instance of that class. */
  readObject<T>(type: Class<T>): T;
  readObject<T = unknown>(): T;
  readObject(type?: Class<unknown>): unknown {
    const quick = this.#usableHeadStart;
    if (quick && (type === undefined || quick.isInstanceOf(type))) {
      quick.isTaken = this.#exclusively(() => quick.complete());
      if (quick.isTaken) return quick.value;
    }
    return this.#read(this.#expect(), undefined, (value) => assertInstance(value, type));
  }

  /** @internal */
  protected readTagged(tag: LiteralTag): unknown {
    return this.#read(this.#expect(tag));
  }

  /** The value of that name. Without a fallback, a missing one is an error. */
  readField<T = unknown>(name: string, fallback?: T): T;
  readField(name: string, ...fallback: unknown[]): unknown {
    const { cursor, walk } = this.#progress;
    const mention = cursor.named(name);
    if (mention) return this.#read(mention, fallback[0]);
    if (fallback.length > 0) return fallback[0];
    throw walk.reporter.release(walk.locate(missingField(name), this.#archive.root, undefined, name));
  }

  /** Reads the next value into a live object of the same class. If that fails, the object is as it was. */
  readInto<T extends object>(existing: T): T {
    const quick = this.#usableHeadStart;
    if (quick) quick.isTaken = this.#exclusively(() => quick.completeInto(existing, this.#settings));
    if (quick?.isTaken) return existing;
    const { walk } = this.#progress;
    const mention = this.#expect();
    const definition = walk.atRoot(() => {
      const found = categoryOf(mention.kind) === 'object' ? walk.definitions.of(mention.node) : undefined;
      if (typeof existing !== 'object' || existing === null || !found) {
        const given = existing === null ? 'null' : `a value of type ${typeof existing}`;
        const remedy = 'Pass an object of the class that was saved, or use readObject.';
        refuse('WRONG_TYPE', `<${mention.kind}> cannot be read into ${given}`, remedy);
      }
      if (found.state !== 'done' || found.value === existing) return found;
      const remedy = 'Call readInto first, or use a new reader.';
      refuse('BAD_ARGUMENT', 'this reader has already read it as another object', remedy);
    }, mention.node);
    walk.inPlace = inPlace;
    definition.target = existing;
    try {
      this.#read(mention);
    } finally {
      definition.target = undefined;
    }
    return existing;
  }

  /** Always an error: only a hook's input has default data to read. */
  defaultRead(): void {
    throw defaultReadOutsideHook();
  }

  /** The `archive` element. */
  getCurrentElement(): ElementIn<N> {
    return this.#archive.elementOf(this.#archive.root) as ElementIn<N>;
  }

  getDocument(): DocumentIn<N> {
    return documentOf(this.getCurrentElement()) as DocumentIn<N>;
  }

  /** Evaluates XPath 1.0 within this archive. */
  select<T extends XPathValue<DomNode> = ElementIn<N>[]>(xpath: string, variables?: XPathVariables): T {
    const archive = this.#searched;
    const found = selectInArchive(archive, xpath, variables);
    const needsDom = archive instanceof LazyArchive && Array.isArray(found) && found.length > 0;
    return (needsDom ? selectInArchive(archive.inDom(), xpath, variables) : found) as T;
  }

  /** The live value of each node that `select` finds: the very objects that `readObject` gives. */
  query<T = unknown>(xpath: string, variables?: XPathVariables): T[] {
    const searched = this.#searched;
    const [found, scope] = [selectInArchive(searched, xpath, variables), new Scope(searched)];
    if (!Array.isArray(found)) return [found as T];
    const isElement = (node: unknown): boolean => scope.typeOf(node) === ELEMENT_NODE;
    const mentions = found.filter(isElement).map((element) => this.#mentionOf(element, xpath));
    if (mentions.some(({ kind }) => categoryOf(kind) === 'object')) this.#readFromTheTop();
    const values = this.#exclusively(() => readValues(this.#progress.walk, mentions)).values();
    const liveValue = (node: unknown): unknown =>
      isElement(node) ? values.next().value : scope.stringValue(node);
    return found.map(liveValue).filter((value) => value !== LEFT_OUT) as T[];
  }

  #mentionOf(found: unknown, xpath: string): Mention {
    const archive = this.#archive;
    const element = archive instanceof LazyArchive ? archive.handleOf(found) : found;
    if (archive.isValueElement(element)) return mentionAt(archive, element);
    const problem = `${xpath} selects <${archive.tree.nodeName(element)}>, which is no value`;
    const remedy = 'Select the values in it, or use `select` to get elements.';
    throw archive.error(element, 'BAD_XPATH', problem, remedy);
  }

  /** An object's hooks get the first object that leads to it as its parent. A query must not change which that is. */
  #readFromTheTop(): void {
    try {
      this.#exclusively(() => this.#usableHeadStart?.complete());
      const { walk, values } = this.#progress;
      const unread = values.filter(
        (mention) => walk.definitionOf(mention, undefined, undefined)?.state === 'unread',
      );
      this.#exclusively(() => readValues(walk, unread));
    } catch {
      // The value that failed may not be among those selected. If it is, reading them throws the error again.
    }
  }

  /** Once there is a DOM, it may have been edited, and the text no longer counts. */
  get #usableHeadStart(): HeadStart | undefined {
    const hasDom = this.#opened instanceof LazyArchive && this.#opened.hasDom;
    return hasDom || this.#headStart?.isTaken ? undefined : this.#headStart;
  }

  get #archive(): Archive<unknown> {
    const [source, settings] = [this.#source, this.#settings];
    this.#opened ??=
      typeof source === 'string'
        ? LazyArchive.open(source, settings)
        : findArchive(domTree, source, settings.name);
    return this.#opened;
  }

  /** What XPath runs over: the DOM if there is one, and else the table. */
  get #searched(): Archive<unknown> {
    const archive = this.#archive;
    return archive instanceof LazyArchive && archive.hasDom ? archive.inDom() : archive;
  }

  get #progress(): Progress {
    if (!this.#started) {
      const archive = this.#archive;
      const walk = new ReadWalk(archive, this.#settings, new DefinitionTable(archive));
      const values = walk.atRoot(() => topLevelValues(archive));
      this.#started = { walk, values, cursor: new Cursor(values) };
      this.#headStart?.handOver(walk);
      if (this.#headStart?.isTaken) this.#started.cursor.pass(values[0] as Mention);
      this.#headStart = undefined;
    }
    return this.#started;
  }

  #expect(tag?: LiteralTag): Mention {
    const { walk, cursor } = this.#progress;
    return walk.atRoot(() => cursor.expect(tag), cursor.upcoming?.node);
  }

  #read(mention: Mention, fallback?: unknown, check?: (value: unknown) => void): unknown {
    const { walk, cursor } = this.#progress;
    const [value] = this.#exclusively(() => readValues(walk, [mention], check));
    cursor.pass(mention);
    return value === LEFT_OUT ? fallback : value;
  }

  #exclusively<T>(read: () => T): T {
    if (this.#isBusy) {
      const remedy = 'In a hook, read from the input that the hook is given.';
      refuse('HOOK_MISUSE', 'the reader was called while it was reading', remedy);
    }
    this.#isBusy = true;
    this.#started?.walk.reporter.beginCall();
    try {
      return read();
    } finally {
      this.#isBusy = false;
    }
  }
}
