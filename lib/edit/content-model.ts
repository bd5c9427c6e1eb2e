import type { Archive, Kind } from '../archive/archive.js';
import { CATEGORIES, isReadable } from '../archive/vocabulary.js';
import type { Builtin } from '../classes/builtins/builtin.js';
import { isIndex } from '../classes/builtins/collections.js';
import { quote } from '../errors/error.js';
import type { Path, Step } from '../errors/path.js';
import { builtinOf, identityOf } from './builtin-contents.js';

/** Which children an element may have, and which it has had so far. It is also the path to that element. */
export class ContentModel<N> implements Path {
  readonly element: N;
  readonly kind: Kind;
  readonly owner: ContentModel<N> | undefined;
  readonly step: Step;
  readonly builtin: Builtin | undefined;
  readonly #archive: Archive<N>;
  /** Whether the element belongs to a class, whose hooks may have written into it. */
  readonly #hasClass: boolean;
  readonly #form: string | undefined;
  readonly #isReference: boolean;
  #unnamed = 0;
  #seen: Set<string> | undefined;

  constructor(archive: Archive<N>, element: N, owner: ContentModel<N> | undefined, step: Step) {
    this.#archive = archive;
    this.element = element;
    this.kind = archive.kindOf(element);
    this.owner = owner;
    this.step = step;
    this.builtin = builtinOf(archive, element);
    this.#form = archive.isValue(this.kind) ? archive.tree.attribute(element, 'form') : undefined;
    this.#isReference = this.#archive.has(element, 'objectREF');
    this.#hasClass =
      this.kind === 'superclass' || !isReadable(archive.layout) || archive.classOf(element) !== undefined;
  }

  /** The step of an error's path that leads to the next child. */
  stepTo(child: N, kind: Kind): Step {
    const { tree } = this.#archive;
    const field = tree.attribute(child, 'field');
    if (field !== undefined || !(kind === 'entry' || this.#archive.isValue(kind))) return field;
    if (tree.attribute(child, 'custom') === 'true') return undefined;
    const position = this.#unnamed++;
    if (this.kind === 'entry')
      return {
        entry: (this.owner as ContentModel<N>).#unnamed - 1,
        part: position === 0 ? 'keys' : 'values',
      };
    if (this.kind === 'deferred') return `#${tree.attribute(child, 'objectID')}`;
    const isOutsidePaths = kind === 'entry' || (this.kind === 'archive' && position === 0);
    return isOutsidePaths ? undefined : Number(tree.attribute(child, 'index') ?? position);
  }

  /** Whether the next child may stand here. Call `stepTo` first, since that counts the child. */
  admits(child: N, kind: Kind): boolean {
    const isValue = this.#archive.isValue(kind);
    const isAddedByHook = kind === 'unknown' && !this.#archive.looksLikeValue(child);
    if (this.#isReference || this.#form === 'text') return false;
    switch (this.kind) {
      case 'archive':
        return isValue || kind === 'suids' || kind === 'deferred' || isAddedByHook;
      case 'suids':
        return kind === 'suid';
      case 'deferred':
        return isValue && this.#archive.has(child, 'objectID');
      case 'entry':
        return (
          isValue &&
          !this.#archive.has(child, 'field') &&
          !this.#archive.has(child, 'custom') &&
          this.#unnamed <= 2
        );
    }
    if (this.kind !== 'superclass' && CATEGORIES.get(this.kind) !== 'object') return false;
    if (this.#form !== undefined) return isValue || isAddedByHook;
    return isValue ? this.#admitsValue(child) : this.#admitsStructure(child, kind, isAddedByHook);
  }

  #admitsValue(child: N): boolean {
    const holds = this.builtin?.holds;
    if (this.#archive.flag(child, 'custom')) return this.#hasClass;
    const field = this.#archive.name(child, 'field');
    if (field !== undefined) return this.kind !== 'array' || !(field === 'length' || isIndex(field));
    if (holds === 'items') return true;
    if (holds === undefined) return this.#hasClass;
    const isPart = holds === 'part' || (holds === 'text' && this.#archive.kindOf(child) === 'string');
    return isPart && this.#unnamed === 1;
  }

  #admitsStructure(child: N, kind: Kind, isAddedByHook: boolean): boolean {
    const holds = this.builtin?.holds;
    if (kind === 'entry') return holds === 'entries';
    if (!this.#hasClass) return false;
    if (kind === 'superclass') return this.kind !== 'superclass';
    if (kind === 'absent') return this.#archive.has(child, 'field');
    return kind === 'endDefaultData' || (holds === undefined && isAddedByHook);
  }

  /** Throws if an earlier child has taken this one's name, or is an equal member or key. */
  claim(child: N, kind: Kind): void {
    const archive = this.#archive;
    const section = kind === 'superclass' ? archive.name(child, 'name') : undefined;
    if (section !== undefined) this.#take(child, `the section ${quote(section)}`, `section ${section}`);
    const isContent = kind === 'absent' || (archive.isValue(kind) && !archive.flag(child, 'custom'));
    if (!isContent || this.kind === 'archive') return;
    const field = archive.name(child, 'field');
    if (field !== undefined) this.#take(child, `the field ${quote(field)}`, `field ${field}`);
    else if (this.builtin?.tag === 'set') this.#take(child, 'this member', identityOf(archive, child));
    else if (this.kind === 'entry' && this.#unnamed === 1)
      (this.owner as ContentModel<N>).#take(child, 'this key', identityOf(archive, child));
  }

  #take(child: N, what: string, key: string | undefined): void {
    if (key === undefined) return;
    this.#seen ??= new Set();
    if (this.#seen.has(key)) {
      const problem = `<${this.#archive.tree.nodeName(this.element)}> has ${what} twice`;
      throw this.#archive.error(child, 'BAD_STRUCTURE', problem, 'Remove or change one of the two.');
    }
    this.#seen.add(key);
  }
}
