import type { Archive, Kind } from '../archive/archive.js';
import { IdIndex } from '../archive/id-index.js';
import { parseLiteral } from '../archive/literals.js';
import { assertOneIdentity } from '../archive/mentions.js';
import { isDelta } from '../archive/move.js';
import { CATEGORIES, isReadable, type LiteralTag } from '../archive/vocabulary.js';
import { quote, XmlArchiveError } from '../errors/error.js';
import type { Step } from '../errors/path.js';
import { Reporter } from '../errors/reporter.js';
import { isBlank } from '../xml/characters.js';
import { type Limits, limitExceeded } from '../xml/limits.js';
import { BuiltinChecker } from './builtin-checker.js';
import { builtinOf, indexesOf, itemsOf } from './builtin-contents.js';
import { ContentModel } from './content-model.js';

const FORMS = ['external', 'text', 'delegate'];
/** A cap on all errors' paths together. Many faults under one long path would otherwise take quadratic memory. */
const MAX_PATH_CHARACTERS = 1_000_000;

/** Every problem of an archive that shows without its classes, in document order. */
export function checkArchive(archive: Archive<unknown>, limits: Required<Limits>): Iterable<XmlArchiveError> {
  return new ArchiveChecker(archive, limits).run();
}

class ArchiveChecker<N> {
  readonly #archive: Archive<N>;
  readonly #limits: Required<Limits>;
  readonly #index: IdIndex<N>;
  readonly #builtins: BuiltinChecker<N>;
  readonly #reporter = new Reporter('read', {});
  readonly #problems: XmlArchiveError[] = [];
  readonly #suids = new Map<string, number>();
  #pathCharacters = 0;

  constructor(archive: Archive<N>, limits: Required<Limits>) {
    this.#archive = archive;
    this.#limits = limits;
    this.#index = new IdIndex(archive, 'first');
    this.#builtins = new BuiltinChecker(archive, limits);
  }

  *run(): Generator<XmlArchiveError> {
    const archive = this.#archive;
    const { tree, root } = archive;
    this.#passes(root, undefined, undefined, () => archive.flag(root, 'objectArchive'));
    this.#passes(root, undefined, undefined, () => archive.count(root, 'sequence'));
    this.#passes(root, undefined, undefined, () => this.#checkNoText(root));
    let parent: ContentModel<N> | undefined = new ContentModel(archive, root, undefined, undefined);
    for (let next = tree.firstChild(root); parent; ) {
      const opened: ContentModel<N> | undefined = next === undefined ? undefined : this.#visit(next, parent);
      const finished: N = next ?? parent.element;
      parent = next === undefined ? parent.owner : (opened ?? parent);
      next = opened ? tree.firstChild(finished) : tree.nextSibling(finished);
      if (this.#problems.length > 0) yield* this.#problems.splice(0);
    }
  }

  /** Returns the model for the element's children, if there are any to check. */
  #visit(element: N, parent: ContentModel<N>): ContentModel<N> | undefined {
    const archive = this.#archive;
    const kind = archive.kindOf(element);
    if (kind === 'foreign') return undefined;
    const step = parent.stepTo(element, kind);
    const passes = (check: () => unknown): boolean => this.#passes(element, parent, step, check);

    const readSlot = (): unknown => [
      archive.name(element, 'field'),
      archive.flag(element, 'custom'),
      archive.count(element, 'index'),
    ];
    if (!passes(readSlot)) return undefined;
    const isInPlace = passes(() => {
      if (!parent.admits(element, kind)) throw archive.misplaced(element);
    });
    if (kind === 'unknown' || kind === 'archive' || !(isInPlace || archive.isValue(kind))) return undefined;
    passes(() => this.#checkIdentity(element));
    const isSound = passes(() => this.#checkContents(element, kind));
    if (isSound && isInPlace) passes(() => parent.claim(element, kind));

    let opened: ContentModel<N> | undefined;
    if (archive.tree.firstChild(element) !== undefined)
      passes(() => (opened = new ContentModel(archive, element, parent, step)));
    return opened;
  }

  #passes(element: N, parent: ContentModel<N> | undefined, step: Step, check: () => unknown): boolean {
    try {
      check();
      return true;
    } catch (thrown) {
      if (!(thrown instanceof XmlArchiveError)) throw thrown;
      const position = this.#archive.tree.position(element);
      const isInValue = parent?.owner ? parent.kind !== 'suids' : this.#archive.isValueElement(element);
      const error =
        isInValue && this.#pathCharacters < MAX_PATH_CHARACTERS
          ? (this.#reporter.release(this.#reporter.locate(thrown, parent, step, position)) as XmlArchiveError)
          : thrown.within({ ...position });
      this.#pathCharacters += error.path?.length ?? 0;
      this.#problems.push(error);
      return false;
    }
  }

  #checkIdentity(value: N): void {
    const archive = this.#archive;
    assertOneIdentity(archive, value);
    const id = archive.idOf(value);
    if (id === undefined) return;
    const definition = this.#index.definitions[this.#index.slotOf(id) ?? -1];
    if (archive.has(value, 'objectID') && definition !== value) throw archive.duplicateId(value, id);
    // A delta's references may lead into earlier archives.
    if (definition === undefined && !isDelta(archive)) throw archive.danglingReference(value, id);
  }

  #checkContents(element: N, kind: Kind): void {
    const archive = this.#archive;
    const category = archive.has(element, 'objectREF') ? 'reference' : CATEGORIES.get(kind);
    archive.count(element, 'suid');
    if (category === 'literal') parseLiteral(kind as LiteralTag, archive.text(element));
    else if (category === 'object') this.#checkDefinition(element);
    else this.#checkNoText(element);

    if ((category === 'named' || kind === 'superclass') && archive.name(element, 'name') === undefined)
      throw archive.fault(element, 'has no name', 'Give it a `name` attribute, or remove it.');
    if (kind === 'suid') archive.readSuid(element, this.#suids);
    const isValue = (child: N): boolean => archive.isValueElement(child);
    if (kind === 'entry' && archive.childrenOf(element).filter(isValue).length < 2)
      throw archive.fault(element, 'lacks its key or its value', 'Give it both, or remove it.');
  }

  #checkNoText(element: N): void {
    const text = this.#archive.tree.text(element);
    if (isBlank(text)) return;
    const problem = `holds the stray text ${quote(text.trim())}`;
    throw this.#archive.fault(element, problem, 'Remove it, or put it in a value.');
  }

  #checkDefinition(definition: N): void {
    const archive = this.#archive;
    const form = archive.tree.attribute(definition, 'form');
    const hasClass = archive.classOf(definition) !== undefined;
    const lacksClass = !hasClass && isReadable(archive.layout);
    const builtin = builtinOf(archive, definition);
    if (form !== undefined && (!FORMS.includes(form) || lacksClass)) {
      const problem = `cannot have form=${quote(form)}`;
      throw archive.fault(definition, problem, 'Restore its `form` and its `class`.');
    }
    if (form === undefined && !builtin) {
      const type = archive.tree.attribute(definition, 'type');
      const problem = type === undefined ? 'has no type' : `cannot have type=${quote(type)}`;
      throw archive.fault(definition, problem, 'Give it the name of a built-in constructor as its `type`.');
    }

    const holdsText = builtin?.holds === 'text' && !hasClass && itemsOf(archive, definition).length === 0;
    if (form === 'text') archive.text(definition);
    else if (!holdsText) this.#checkNoText(definition);
    if (builtin?.tag === 'array') this.#checkLength(definition);
    else if (builtin?.holds === 'text' || builtin?.holds === 'part')
      this.#builtins.check(definition, this.#index);
  }

  #checkLength(array: N): void {
    const archive = this.#archive;
    const items = itemsOf(archive, array);
    const length = archive.count(array, 'length');
    const indexes = indexesOf(archive, items);
    const stray = indexes.findIndex((index, at) => index <= (indexes[at - 1] ?? -1));
    if (stray >= 0) {
      const problem = `has the index ${indexes[stray]}, out of order`;
      throw archive.fault(items[stray] as N, problem, 'Give the items rising indexes.');
    }
    const needed = (indexes.at(-1) ?? -1) + 1;
    if (Math.max(length ?? 0, needed) > Math.min(this.#limits.length, 2 ** 32 - 1))
      throw limitExceeded("the array's length", 'length', this.#limits);
    const isDense = items.length > 0 && !items.some((item) => archive.has(item, 'index'));
    if (length === undefined || (isDense ? length === needed : length >= needed)) return;
    const problem = `has length="${length}", but its items make ${needed}`;
    throw archive.fault(array, problem, 'Correct its `length`.');
  }
}
