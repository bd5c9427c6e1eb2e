import { detachChildrenAfter, replaceChildren } from '../xml/children.js';
import { childElements, type Element, firstElement, isElement, type Node, nextElement } from '../xml/dom.js';
import type { Archive } from './archive.js';
import { IdMap } from './id-map.js';
import { createArchiveElement, createReference, type SlotAttributes, setSlot, slotOf } from './mentions.js';
import { MAX_DEFINITION_DEPTH } from './vocabulary.js';

interface Definition {
  readonly id: string;
  readonly element: Element;
  /** The mention that it is to stand at, which may be itself; or `deferred`. */
  home: Element | 'deferred' | undefined;
}

/**
 * Moves each definition to its shallowest mention, the first on a tie, and leaves a reference where it stood.
 * All is planned before anything moves, so a damaged archive is refused unchanged.
 */
export function balance(archive: Archive<Element>): void {
  const plan = new BalancePlan(archive);
  move(archive, plan.definitions, plan.deferred);
}

class BalancePlan {
  readonly definitions: Definition[] = [];
  readonly deferred: Definition[] = [];
  readonly #archive: Archive<Element>;
  readonly #byId = new IdMap<Definition>();
  /** Mentioned, so far, only where they would nest too deep. */
  readonly #overflow: Definition[] = [];

  constructor(archive: Archive<Element>) {
    this.#archive = archive;
    archive.forEachDefinition((id, element) => {
      if (this.#byId.get(id)) throw archive.duplicateId(element, id);
      const definition = { id, element, home: undefined };
      this.#byId.set(id, definition);
      this.definitions.push(definition);
    });

    this.#descend(archive.root, 1);
    let next = 0;
    const deferOverflow = (): void => {
      while (next < this.#overflow.length) this.#defer(this.#overflow[next++] as Definition);
    };
    deferOverflow();
    // What nothing mentions is kept: an edit may be about to refer to it.
    for (const definition of this.definitions) {
      this.#defer(definition);
      deferOverflow();
    }
  }

  #defer(definition: Definition): void {
    if (definition.home) return;
    definition.home = 'deferred';
    this.deferred.push(definition);
    this.#descend(definition.element, 3);
  }

  /** Level by level, through the tree as it will be, so that the first mention met is the one wanted. */
  #descend(start: Element, startDepth: number): void {
    const archive = this.#archive;
    let level = [start];
    for (let depth = startDepth + 1; level.length > 0; depth++) {
      const below: Element[] = [];
      for (const parent of level) {
        for (let child = firstElement(parent); child; child = nextElement(child)) {
          const id = archive.tree.attribute(child, 'objectREF') ?? archive.tree.attribute(child, 'objectID');
          if (id === undefined && !child.firstChild) continue;
          const kind = archive.kindOf(child);
          if (kind === 'foreign' || kind === 'unknown' || kind === 'deferred' || kind === 'archive') continue;
          const opened = id === undefined ? child : this.#mention(id, child, depth);
          if (opened) below.push(opened);
        }
      }
      level = below;
    }
  }

  /** The definition's element, if this mention becomes its home. */
  #mention(id: string, mention: Element, depth: number): Element | undefined {
    const definition = this.#byId.get(id);
    if (!definition) throw this.#archive.danglingReference(mention, id);
    if (definition.home) return undefined;
    if (depth > MAX_DEFINITION_DEPTH) {
      this.#overflow.push(definition);
      return undefined;
    }
    definition.home = mention;
    return definition.element;
  }
}

function move(archive: Archive<Element>, definitions: Definition[], deferred: Definition[]): void {
  const { root } = archive;
  const holders = childElements(root).filter((child) => archive.kindOf(child) === 'deferred');
  const wasDeferred = (element: Element): boolean => holders.includes(element.parentNode as Element);
  const replacements = new Map<Node, Element | undefined>();
  const slots = new Map<Element, SlotAttributes>();

  for (const { id, element, home } of definitions) {
    if (home === element || (home === 'deferred' && wasDeferred(element))) continue;
    replacements.set(
      element,
      wasDeferred(element) ? undefined : createReference(root, id, slotOf(archive, element)),
    );
    if (typeof home === 'object') replacements.set(home, element);
    slots.set(element, typeof home === 'object' ? slotOf(archive, home) : []);
  }
  const kept = holders
    .flatMap((holder) => childElements(holder))
    .filter((child) => child.hasAttribute('objectID'));
  const isInOrder =
    kept.length === deferred.length && deferred.every(({ element }, index) => element === kept[index]);
  if (replacements.size === 0 && isInOrder) return;

  // Every parent is emptied before any is refilled, so that no node is taken from among its siblings.
  const parents = new Set([...replacements.keys()].map((node) => node.parentNode as Element));
  for (const holder of holders) parents.delete(holder);
  const strays = holders
    .flatMap((holder) => detachChildrenAfter(holder))
    .filter((node) => (isElement(node) ? !node.hasAttribute('objectID') : node.nodeName === '#comment'));
  const contents = [...parents].map((parent) => [parent, detachChildrenAfter(parent)] as const);
  for (const [element, slot] of slots) setSlot(archive, element, slot);
  for (const [parent, children] of contents) {
    for (const child of children) parent.appendChild(replacements.get(child) ?? child);
  }

  for (const holder of holders) root.removeChild(holder);
  if (deferred.length + strays.length === 0) return;
  const holder = root.appendChild(holders[0] ?? createArchiveElement(root, 'deferred'));
  replaceChildren(holder, [...strays, ...deferred.map(({ element }) => element)]);
}
