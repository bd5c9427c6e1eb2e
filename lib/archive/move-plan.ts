import type { Element } from '../xml/dom.js';
import { canReplace } from './added-markup.js';
import type { Archive, Kind } from './archive.js';
import type { IdIndex } from './id-index.js';
import { MAX_DEFINITION_DEPTH } from './vocabulary.js';

/** Where a definition is to stand: in place of a reference, where it is now (itself), or under `deferred`. */
export type Home = Element | 'deferred';

/** What is to stand in the place of each element; `null` for nothing. */
export type Replacements = ReadonlyMap<Element, Element | null>;

export interface MoveRules {
  readonly index: IdIndex<Element>;
  /** The plan is for the archive as it will be after these. */
  readonly changes?: Replacements;
  /** Where a definition should stand if it can. Without this, that is its shallowest mention. */
  readonly wantedHome?: (definition: Element) => Home;
  /** Definitions that are kept under `deferred` if nothing mentions them. Any others get no home. */
  readonly kept: readonly Element[];
  /** Is called for each mention, and may throw. With this, a dangling reference throws too. */
  readonly inspect?: (mention: Element) => void;
}

interface ElementAtDepth {
  readonly element: Element;
  readonly depth: number;
  /** The ID that it has or refers to, if it is a mention. */
  readonly id: string | undefined;
}

/** What is not the archive's own; and `deferred`, whose definitions are reached through their references. */
const NOT_ENTERED: ReadonlySet<Kind> = new Set(['foreign', 'unknown', 'archive', 'deferred']);

/** Finds a home for each definition, by walking the archive as it will be. It changes nothing. */
export class MovePlan {
  /** In the order in which they were found. */
  readonly homes = new Map<Element, Home>();
  readonly #archive: Archive<Element>;
  readonly #rules: MoveRules;
  readonly #unvisited: ElementAtDepth[] = [];
  /** Mentions that were passed over. A definition that finds no better home takes the first of its own. */
  readonly #fallbacks: Array<ElementAtDepth & { readonly definition: Element }> = [];

  constructor(archive: Archive<Element>, rules: MoveRules) {
    this.#archive = archive;
    this.#rules = rules;
    // Deferred definitions are walked first, so that those inside them stay there, and do not move to a fallback.
    if (rules.wantedHome) for (const definition of rules.kept) this.#settle(definition, 'deferred');
    this.#open(archive.root, 1);
    this.#finish();
    for (const definition of rules.kept) {
      if (this.homes.has(definition)) continue;
      this.#settle(definition, 'deferred');
      this.#finish();
    }
  }

  /** The deferred definitions that need not move. When balancing, all move if they are not in the plan's order. */
  stayingDeferred(present: readonly Element[]): Element[] {
    if (present.length === 0) return [];
    const isDeferred = (definition: Element): boolean => this.homes.get(definition) === 'deferred';
    const [staying, planned] = [present.filter(isDeferred), [...this.homes.keys()].filter(isDeferred)];
    return this.#rules.wantedHome || staying.every((one, at) => one === planned[at]) ? staying : [];
  }

  #finish(): void {
    this.#visitAll();
    // The list grows while it is worked through.
    for (const { definition, element, depth } of this.#fallbacks) {
      if (this.homes.has(definition)) continue;
      this.#settle(definition, this.#fits(definition, element, depth) ? element : 'deferred', depth);
      this.#visitAll();
    }
    this.#fallbacks.length = 0;
  }

  /** A queue goes level by level, and so meets the shallowest mention first. A stack goes in document order. */
  #visitAll(): void {
    const unvisited = this.#unvisited;
    if (this.#rules.wantedHome) while (unvisited.length > 0) this.#visit(unvisited.pop() as ElementAtDepth);
    else for (const place of unvisited) this.#visit(place);
    unvisited.length = 0;
  }

  #visit({ element, depth, id }: ElementAtDepth): void {
    if (id === undefined) {
      this.#open(element, depth);
      return;
    }
    const { index, inspect } = this.#rules;
    inspect?.(element);
    const definition = inspect ? index.resolve(element) : index.find(element);
    if (!definition || this.homes.has(definition)) return;
    const wanted = this.#rules.wantedHome?.(definition) ?? element;
    if (wanted === 'deferred' || (wanted === element && this.#fits(definition, element, depth)))
      this.#settle(definition, wanted, depth);
    else this.#fallbacks.push({ definition, element, depth, id });
  }

  #fits(definition: Element, mention: Element, depth: number): boolean {
    return (
      depth <= MAX_DEFINITION_DEPTH &&
      (mention === definition || canReplace(this.#archive, mention, definition))
    );
  }

  #settle(definition: Element, home: Home, depth = 0): void {
    this.homes.set(definition, home);
    if (home === 'deferred') this.#rules.inspect?.(definition);
    this.#open(definition, home === 'deferred' ? 3 : depth);
  }

  /** Queues the children that are mentions, or may hold some. */
  #open(parent: Element, depth: number): void {
    const archive = this.#archive;
    const { changes, wantedHome } = this.#rules;
    const children = archive.childrenOf(parent);
    for (const child of wantedHome ? children.reverse() : children) {
      const element = changes?.has(child) ? changes.get(child) : child;
      if (!element) continue;
      const id = archive.idOf(element);
      if (id === undefined && !archive.tree.firstChild(element)) continue;
      if (!NOT_ENTERED.has(archive.kindOf(element))) this.#unvisited.push({ element, depth: depth + 1, id });
    }
  }
}
