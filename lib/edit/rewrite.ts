import type { Archive } from '../archive/archive.js';
import { IdMap } from '../archive/id-map.js';
import {
  createArchiveElement,
  createReference,
  type SlotAttributes,
  setSlot,
  slotOf,
} from '../archive/mentions.js';
import { MAX_DEFINITION_DEPTH } from '../archive/vocabulary.js';
import { isBlank } from '../xml/characters.js';
import { detachChildrenAfter } from '../xml/children.js';
import { childElements, type Element, firstElement, type Node, nextElement, TEXT_NODE } from '../xml/dom.js';
import { assertMovable } from './places.js';

/** What is to stand in the place of each element; `null` for nothing. */
export type Changes = ReadonlyMap<Element, Element | null>;

interface Place {
  readonly element: Element;
  readonly depth: number;
}

const NO_CHANGES: Changes = new Map();

/**
 * Makes changes, and keeps the archive whole. A definition that loses its place moves to a mention that remains,
 * or goes under `deferred` if it would nest too deep there; one that nothing mentions any more goes. The
 * definitions in `addition` count as having lost their place. All that can fail is done before anything moves.
 */
export function rewrite(archive: Archive<Element>, changes: Changes, addition?: Archive<Element>): void {
  const plan = new RewritePlan(archive, changes, addition);
  const { moves, slots, deferred, holders } = plan;

  // Every parent is emptied before any is refilled, so that no node is taken from among its siblings.
  const parents = new Set([...changes.keys(), ...moves.keys()].flatMap(({ parentNode }) => parentNode ?? []));
  const contents = [...parents].map((parent) => [parent, detachChildrenAfter(parent)] as const);
  for (const [definition, slot] of slots) setSlot(archive, definition, slot);
  for (const [parent, children] of contents) {
    const successors = children.map((child) => successorOf(successorOf(child, changes), moves));
    for (const [index, successor] of successors.entries()) {
      const isIndentOfNothing = successors[index + 1] === null && isBlankText(successor);
      if (successor && !isIndentOfNothing) parent.appendChild(successor);
    }
  }

  const { root } = archive;
  if (deferred.length > 0) {
    const holder = holders.at(-1) ?? root.appendChild(createArchiveElement(root, 'deferred'));
    for (const definition of deferred) holder.appendChild(definition);
  }
  for (const holder of holders) if (!firstElement(holder)) root.removeChild(holder);
}

function successorOf<T extends Node>(node: T | null, changes: Changes): T | Element | null {
  const successor = changes.get(node as Node as Element);
  return successor === undefined ? node : successor;
}

function isBlankText(node: Node | null): boolean {
  return node?.nodeType === TEXT_NODE && isBlank(node.nodeValue ?? '');
}

class RewritePlan {
  /** What follows from the changes, and applies after them. */
  readonly moves = new Map<Element, Element | null>();
  /** The new slot of each definition that moves. */
  readonly slots = new Map<Element, SlotAttributes>();
  /** The definitions that go under `deferred`. */
  readonly deferred: Element[] = [];
  readonly holders: readonly Element[];
  readonly #archive: Archive<Element>;
  readonly #changes: Changes;
  readonly #definitions = new IdMap<Element>();
  readonly #placed = new Set<Element>();
  readonly #references: Place[] = [];
  /** Those that have their place, and whose contents are yet to be looked at. */
  readonly #unvisited: Place[] = [];

  constructor(archive: Archive<Element>, changes: Changes, addition: Archive<Element> | undefined) {
    this.#archive = archive;
    this.#changes = changes;
    this.holders = childElements(archive.root).filter((child) => archive.kindOf(child) === 'deferred');
    for (const source of addition ? [archive, addition] : [archive]) {
      source.forEachDefinition((id, element) => {
        if (!this.#definitions.get(id)) this.#definitions.set(id, element);
      });
    }

    for (const element of this.#keptDeferred().reverse()) this.#place(element, 3);
    this.#place(archive.root, 1);
    this.#visit();
    // The list grows while it is worked through.
    for (const { element: reference, depth } of this.#references) {
      const definition = this.#definitionOf(reference);
      if (!definition || this.#placed.has(definition)) continue;
      this.moves.set(definition, null);
      if (depth > MAX_DEFINITION_DEPTH) this.#defer(definition);
      else this.#move(definition, reference, depth);
      this.#visit();
    }
  }

  /** What nothing led to before the edit is not the edit's to drop. */
  #keptDeferred(): Element[] {
    const deferred = this.holders.flatMap((holder) => this.#childrenOf(holder, this.#changes));
    if (deferred.length === 0) return [];
    const { root } = this.#archive;
    const before = this.#reach([root], NO_CHANGES);
    const after = this.#reach([root, ...deferred.filter((element) => !before.has(element))], this.#changes);
    for (const element of deferred) if (!after.has(element)) this.moves.set(element, null);
    return deferred.filter((element) => after.has(element));
  }

  #reach(starts: readonly Element[], changes: Changes): Set<Element> {
    const reached = new Set(starts);
    for (const element of reached) {
      for (const child of this.#childrenOf(element, changes)) reached.add(this.#definitionOf(child) ?? child);
    }
    return reached;
  }

  #definitionOf(reference: Element): Element | undefined {
    const id = this.#archive.tree.attribute(reference, 'objectREF');
    return id === undefined ? undefined : this.#definitions.get(id);
  }

  /** The children, after `changes`, that are mentions or may hold some. */
  #childrenOf(parent: Element, changes: Changes): Element[] {
    const children: Element[] = [];
    for (let found = firstElement(parent); found; found = nextElement(found)) {
      const child = successorOf(found, changes);
      if (
        !child ||
        !(firstElement(child) || child.hasAttribute('objectID') || child.hasAttribute('objectREF'))
      )
        continue;
      const kind = this.#archive.kindOf(child);
      if (this.#archive.isValue(kind) || kind === 'superclass' || kind === 'entry') children.push(child);
    }
    return children;
  }

  #visit(): void {
    const archive = this.#archive;
    for (let place = this.#unvisited.pop(); place; place = this.#unvisited.pop()) {
      if (place.element.hasAttribute('objectREF')) {
        this.#references.push(place);
        continue;
      }
      const depth = place.depth + 1;
      // Backwards, so that they come off the stack in document order.
      for (const element of this.#childrenOf(place.element, this.#changes).reverse()) {
        const id = archive.tree.attribute(element, 'objectID');
        const hasMoved = id !== undefined && this.#placed.has(element);
        if (id === undefined) this.#unvisited.push({ element, depth });
        else if (!hasMoved && depth <= MAX_DEFINITION_DEPTH) this.#place(element, depth);
        else {
          this.moves.set(element, createReference(archive.root, id, slotOf(archive, element)));
          if (!hasMoved) this.#defer(element);
        }
      }
    }
  }

  #place(element: Element, depth: number): void {
    this.#placed.add(element);
    this.#unvisited.push({ element, depth });
  }

  #defer(definition: Element): void {
    this.deferred.push(definition);
    this.#reslot(definition, []);
    this.#place(definition, 3);
  }

  #move(definition: Element, reference: Element, depth: number): void {
    this.moves.set(reference, definition);
    this.#reslot(definition, slotOf(this.#archive, reference));
    this.#place(definition, depth);
  }

  #reslot(definition: Element, slot: SlotAttributes): void {
    assertMovable(this.#archive, definition);
    this.slots.set(definition, slot);
  }
}
