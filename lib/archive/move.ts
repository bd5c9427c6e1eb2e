import { XmlArchiveError } from '../errors/error.js';
import { isBlank } from '../xml/characters.js';
import { detachChildrenAfter } from '../xml/children.js';
import { type Element, firstElement, type Node, parentOf, TEXT_NODE } from '../xml/dom.js';
import type { Archive } from './archive.js';
import { IdIndex } from './id-index.js';
import { createArchiveElement, createReference, setSlot, slotOf } from './mentions.js';
import { type Changes, type Home, MovePlan, type MoveRules } from './move-plan.js';

// Moves definitions between their mentions. All that can fail is done before anything moves.

/** Moves each definition to its shallowest mention, the first on a tie. A damaged archive is refused. */
export function balance(archive: Archive<Element>): void {
  assertEditable(archive);
  const index = new IdIndex(archive);
  const inspect = (mention: Element): void => assertMovable(archive, index.resolve(mention));
  // What nothing mentions is kept: an edit may be about to refer to it.
  move(archive, { index, inspect, kept: index.definitions });
}

/**
 * Makes changes, and keeps the archive whole. A definition that loses its place moves to a mention that remains,
 * and goes if there is none. The definitions in `addition` count as having lost their place.
 */
export function applyChanges(archive: Archive<Element>, changes: Changes, addition?: Archive<Element>): void {
  const index = new IdIndex(archive, 'first');
  addition?.forEachDefinition((id, definition) => index.add(id, definition));
  const wantedHome = (definition: Element): Home => presentHome(archive, definition);
  // Keep the deferred definitions that were already unreachable before this edit.
  const deferred = deferredIn(archive).filter((definition) => !changes.has(definition));
  const before = deferred.length > 0 ? new MovePlan(archive, { index, wantedHome, kept: [] }) : undefined;
  const kept = deferred.filter((definition) => !before?.homes.has(definition));
  move(archive, { index, changes, wantedHome, kept });
}

export function assertEditable(archive: Archive<unknown>): void {
  if (!archive.isDelta) return;
  throw new XmlArchiveError('BAD_DELTA', 'the archive is a delta, and would no longer fit its chain', {
    remedy: 'Read the chain with a DeltaReader, and write or edit the whole graph.',
  });
}

/** Throws for damage that would otherwise show only when a move is half done. */
function assertMovable(archive: Archive<Element>, mention: Element): void {
  if (!archive.isValueElement(mention)) throw archive.misplaced(mention);
  // Each of these throws for a bad escape.
  archive.name(mention, 'class');
  archive.text(mention);
}

function presentHome(archive: Archive<Element>, definition: Element): Home {
  return archive.kindOf(parentOf(definition)) === 'deferred' ? 'deferred' : definition;
}

function deferredIn(archive: Archive<Element>): Element[] {
  const children = archive.rootChildren('deferred').flatMap((holder) => archive.childrenOf(holder));
  return children.filter((child) => archive.has(child, 'objectID'));
}

function move(archive: Archive<Element>, rules: MoveRules): void {
  const { homes } = new MovePlan(archive, rules);
  const { changes = new Map(), wantedHome } = rules;
  // Balancing puts the deferred definitions in the plan's order. Otherwise those that remain stay as they are.
  const deferred = [...homes.keys()].filter((definition) => homes.get(definition) === 'deferred');
  const wereDeferred = deferredIn(archive);
  const remaining = wereDeferred.filter((definition) => homes.get(definition) === 'deferred');
  const isInOrder = wantedHome || remaining.every((definition, at) => definition === deferred[at]);
  const staying = new Set(isInOrder ? remaining : []);

  const moves = new Map<Element, Element | null>();
  for (const definition of wereDeferred) if (!staying.has(definition)) moves.set(definition, null);
  const movers = [...homes].filter(([definition, home]) => home !== definition && !staying.has(definition));
  const slots = movers.map(([definition, home]) => {
    assertMovable(archive, definition);
    if (!moves.has(definition) && !changes.has(definition))
      moves.set(definition, createReference(archive, archive.idOf(definition) as string, definition));
    if (home !== 'deferred') moves.set(home, definition);
    return [definition, home === 'deferred' ? [] : slotOf(archive, home)] as const;
  });

  for (const [definition, slot] of slots) setSlot(archive, definition, slot);
  replaceAll(changes, moves);
  appendDeferred(
    archive,
    deferred.filter((definition) => !staying.has(definition)),
  );
}

/** `moves` apply to what `changes` put in place, too. */
function replaceAll(changes: Changes, moves: Changes): void {
  const successorOf = (node: Node | null, successors: Changes): Node | null =>
    successors.has(node as Element) ? (successors.get(node as Element) as Element | null) : node;
  const isBlankText = (node: Node): boolean => node.nodeType === TEXT_NODE && isBlank(node.nodeValue ?? '');

  // Every parent is emptied before any is refilled, so that no node is taken from among its siblings.
  const parents = new Set([...changes.keys(), ...moves.keys()].flatMap(({ parentNode }) => parentNode ?? []));
  for (const [parent, children] of [...parents].map((one) => [one, detachChildrenAfter(one)] as const)) {
    const successors = children.map((child) => successorOf(successorOf(child, changes), moves));
    // An element that goes takes its indentation with it.
    for (const [at, node] of successors.entries())
      if (node && !(successors[at + 1] === null && isBlankText(node))) parent.appendChild(node);
  }
}

function appendDeferred(archive: Archive<Element>, definitions: readonly Element[]): void {
  const { root } = archive;
  const holders = archive.rootChildren('deferred');
  if (definitions.length > 0) {
    const holder = holders.at(-1) ?? root.appendChild(createArchiveElement(root, 'deferred'));
    for (const definition of definitions) holder.appendChild(definition);
  }
  for (const holder of holders) if (!firstElement(holder)) root.removeChild(holder);
}
