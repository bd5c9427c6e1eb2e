import type { Archive, Kind } from '../archive/archive.js';
import { IdMap } from '../archive/id-map.js';
import { parseLiteral } from '../archive/literals.js';
import { CATEGORIES, isReadable, type LiteralTag } from '../archive/vocabulary.js';
import { quote, XmlArchiveError } from '../errors/error.js';
import { printPath, type Step } from '../errors/path.js';
import { isBlank } from '../xml/characters.js';
import { childElements, type Element, firstElement, nextElement } from '../xml/dom.js';
import { type Limits, limitExceeded } from '../xml/limits.js';
import { indexesOf, itemsOf } from './collections.js';
import { builtinOf, Trials } from './contents.js';
import { Holder } from './holder.js';
import { isDelta } from './places.js';

const FORMS = ['external', 'text', 'delegate'];
/** For all paths together. Many faults under one long path would otherwise take the square of the file's size. */
const MAX_PATH_CHARACTERS = 1_000_000;

/** A value, or why there is none; `undefined` where only the program can tell. */
type Outcome = { readonly value: unknown } | XmlArchiveError | undefined;

/** Every problem of an archive that shows without its classes, in document order. */
export function checkArchive(archive: Archive<Element>, limits: Required<Limits>): XmlArchiveError[] {
  return new Checker(archive, limits).run();
}

class Checker {
  readonly #archive: Archive<Element>;
  readonly #limits: Required<Limits>;
  readonly #problems: XmlArchiveError[] = [];
  readonly #definitions = new IdMap<Element>();
  readonly #suids = new Map<string, number>();
  readonly #trials: Trials;
  /** Of buffers and literals, since many views or boxes may share a large one. */
  readonly #parts = new Map<Element, Outcome>();
  /** Its references may lead into earlier archives. */
  readonly #isDelta: boolean;
  #pathCharacters = 0;

  constructor(archive: Archive<Element>, limits: Required<Limits>) {
    this.#archive = archive;
    this.#limits = limits;
    this.#isDelta = isDelta(archive);
    this.#trials = new Trials(archive, limits);
    archive.forEachDefinition((id, element) => {
      if (!this.#definitions.get(id)) this.#definitions.set(id, element);
    });
  }

  run(): XmlArchiveError[] {
    const { root } = this.#archive;
    let holder: Holder | undefined = new Holder(this.#archive, root, undefined, undefined);
    const checksOfRoot = [
      () => this.#archive.flag(root, 'objectArchive'),
      () => this.#archive.count(root, 'sequence'),
      () => this.#checkNoText(root),
    ];
    for (const check of checksOfRoot) this.#attempt(root, undefined, undefined, check);
    for (let next = firstElement(root); holder; ) {
      if (next) {
        const opened: Holder | undefined = this.#visit(next, holder);
        next = opened ? firstElement(next) : nextElement(next);
        holder = opened ?? holder;
      } else {
        next = nextElement(holder.element);
        holder = holder.owner;
      }
    }
    return this.#problems;
  }

  /** Returns the holder of the element's children, if there are any to check. */
  #visit(element: Element, holder: Holder): Holder | undefined {
    const archive = this.#archive;
    const kind = archive.kindOf(element);
    if (kind === 'foreign') return undefined;
    const step = holder.stepTo(element, kind);
    const passes = (check: () => void): boolean => this.#attempt(element, holder, step, check);

    const readSlot = (): unknown => [
      archive.name(element, 'field'),
      archive.flag(element, 'custom'),
      archive.count(element, 'index'),
    ];
    if (!passes(readSlot)) return undefined;
    const isInPlace = passes(() => {
      if (!holder.admits(element, kind)) throw archive.misplaced(element);
    });
    if (kind === 'unknown' || kind === 'archive' || !(isInPlace || archive.isValue(kind))) return undefined;
    passes(() => this.#checkIdentity(element));
    const isSound = passes(() => this.#checkContents(element, kind));
    if (isSound && isInPlace) passes(() => holder.claim(element, kind));

    let opened: Holder | undefined;
    if (firstElement(element)) passes(() => (opened = new Holder(archive, element, holder, step)));
    return opened;
  }

  #attempt(element: Element, holder: Holder | undefined, step: Step, check: () => unknown): boolean {
    try {
      check();
      return true;
    } catch (error) {
      if (!(error instanceof XmlArchiveError)) throw error;
      const position = this.#archive.tree.position(element);
      const isInValue = holder?.owner ? holder.kind !== 'suids' : this.#isValue(element);
      const path =
        isInValue && this.#pathCharacters < MAX_PATH_CHARACTERS ? printPath(holder, step) : undefined;
      this.#pathCharacters += path?.length ?? 0;
      this.#problems.push(error.within({ ...position, path, action: isInValue ? 'read' : undefined }));
      return false;
    }
  }

  #isValue(element: Element): boolean {
    return this.#archive.isValue(this.#archive.kindOf(element));
  }

  #fault(element: Element, problem: string, remedy: string): XmlArchiveError {
    return this.#archive.error(element, 'BAD_STRUCTURE', `<${element.nodeName}> ${problem}`, remedy);
  }

  #checkIdentity(value: Element): void {
    const archive = this.#archive;
    const id = archive.tree.attribute(value, 'objectID');
    const target = archive.tree.attribute(value, 'objectREF');
    if (id !== undefined && !this.#isValue(value))
      throw this.#fault(value, 'is no value, and so has no identity', 'Remove its objectID.');
    if (target !== undefined && CATEGORIES.get(archive.kindOf(value)) !== 'object')
      throw this.#fault(value, 'cannot be a reference', 'Make it an <object>, or remove its objectREF.');
    if (id !== undefined && target !== undefined)
      throw this.#fault(value, 'has both an objectID and an objectREF', 'Remove one of them.');
    if (id !== undefined && this.#definitions.get(id) !== value) throw archive.duplicateId(value, id);
    if (target !== undefined && !this.#definitions.get(target) && !this.#isDelta)
      throw archive.danglingReference(value, target);
  }

  #checkContents(element: Element, kind: Kind): void {
    const archive = this.#archive;
    const category = element.hasAttribute('objectREF') ? 'reference' : CATEGORIES.get(kind);
    archive.count(element, 'suid');
    if (category === 'literal') parseLiteral(kind as LiteralTag, archive.text(element));
    else if (category === 'object') this.#checkDefinition(element);
    else this.#checkNoText(element);

    if ((category === 'named' || kind === 'superclass') && archive.name(element, 'name') === undefined)
      throw this.#fault(element, 'has no name', 'Give it a `name` attribute, or remove it.');
    if (kind === 'suid') this.#checkSuid(element);
    if (kind === 'entry' && childElements(element).filter((child) => this.#isValue(child)).length < 2)
      throw this.#fault(element, 'lacks its key or its value', 'Give it both, or remove it.');
  }

  #checkNoText(element: Element): void {
    const text = this.#archive.tree.text(element);
    if (isBlank(text)) return;
    throw this.#fault(
      element,
      `holds the stray text ${quote(text.trim())}`,
      'Remove it, or put it in a value.',
    );
  }

  #checkSuid(row: Element): void {
    const [name, value] = [this.#archive.name(row, 'name'), this.#archive.count(row, 'value')];
    if (name === undefined || value === undefined)
      throw this.#fault(row, 'lacks its name or its value', 'Give it both, or remove it.');
    if ((this.#suids.get(name) ?? value) !== value)
      throw this.#fault(row, `gives ${quote(name)} a second version`, 'Remove the wrong one.');
    this.#suids.set(name, value);
  }

  #checkDefinition(definition: Element): void {
    const archive = this.#archive;
    const form = archive.tree.attribute(definition, 'form');
    const hasClass = archive.classOf(definition) !== undefined;
    const lacksClass = !hasClass && isReadable(archive.layout);
    const builtin = builtinOf(archive, definition);
    if (form !== undefined && (!FORMS.includes(form) || lacksClass))
      throw this.#fault(definition, `cannot have form=${quote(form)}`, 'Restore its `form` and its `class`.');
    if (form === undefined && !builtin) {
      const type = archive.tree.attribute(definition, 'type');
      const problem = type === undefined ? 'has no type' : `cannot have type=${quote(type)}`;
      throw this.#fault(definition, problem, 'Give it the name of a built-in constructor as its `type`.');
    }

    const holdsText = builtin?.holds === 'text' && !hasClass && itemsOf(archive, definition).length === 0;
    if (form === 'text') archive.text(definition);
    else if (!holdsText) this.#checkNoText(definition);
    if (builtin?.tag === 'array') this.#checkLength(definition);
    else if (builtin?.holds === 'text' || builtin?.holds === 'part') this.#checkBuildable(definition);
  }

  #checkLength(array: Element): void {
    const archive = this.#archive;
    const items = itemsOf(archive, array);
    const length = archive.count(array, 'length');
    const indexes = indexesOf(archive, items);
    const stray = indexes.findIndex((index, at) => index <= (indexes[at - 1] ?? -1));
    if (stray >= 0)
      throw this.#fault(
        items[stray] as Element,
        `has the index ${indexes[stray]}, out of order`,
        'Give the items rising indexes.',
      );
    const needed = (indexes.at(-1) ?? -1) + 1;
    if (Math.max(length ?? 0, needed) > Math.min(this.#limits.length, 2 ** 32 - 1))
      throw limitExceeded("the array's length", 'length', this.#limits);
    const isDense = items.length > 0 && !items.some((item) => item.hasAttribute('index'));
    if (length === undefined || (isDense ? length === needed : length >= needed)) return;
    throw this.#fault(array, `has length="${length}", but its items make ${needed}`, 'Correct its `length`.');
  }

  #checkBuildable(definition: Element): void {
    const outcome = this.#outcomeOf(definition);
    if (outcome instanceof XmlArchiveError) throw outcome;
  }

  #outcomeOf(value: Element): Outcome {
    if (this.#parts.has(value)) return this.#parts.get(value);
    const archive = this.#archive;
    const kind = archive.kindOf(value);
    const isLiteral = CATEGORIES.get(kind) === 'literal';
    const outcome = outcomeOf(() =>
      isLiteral ? { value: parseLiteral(kind as LiteralTag, archive.text(value)) } : this.#build(value),
    );
    if (isLiteral || kind === 'arrayBuffer') this.#parts.set(value, outcome);
    return outcome;
  }

  #build(definition: Element): Outcome {
    const builtin = builtinOf(this.#archive, definition);
    // A type that this runtime lacks is no fault of the archive.
    if (!builtin?.type) return undefined;
    const [element] = itemsOf(this.#archive, definition);
    const part = element && this.#partFrom(element, builtin.holds === 'part');
    // A damaged part is reported in its own place.
    if (part instanceof XmlArchiveError || (element && !part)) return undefined;
    return { value: this.#trials.build(definition, part) };
  }

  #partFrom(mention: Element, mayBeBuffer: boolean): Outcome {
    const target = this.#archive.tree.attribute(mention, 'objectREF');
    const source = target === undefined ? mention : this.#definitions.get(target);
    if (!source || source.hasAttribute('form')) return undefined;
    const kind = this.#archive.kindOf(source);
    const category = CATEGORIES.get(kind);
    if (category === 'literal' || (kind === 'arrayBuffer' && mayBeBuffer)) return this.#outcomeOf(source);
    return category === 'object' ? { value: {} } : undefined;
  }
}

function outcomeOf(action: () => Outcome): Outcome {
  try {
    return action();
  } catch (error) {
    if (error instanceof XmlArchiveError) return error;
    throw error;
  }
}
