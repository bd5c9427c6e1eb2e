import { refuse } from '../errors/error.js';
import { isBlank } from '../xml/characters.js';
import { detachChildrenAfter } from '../xml/children.js';
import {
  type DomNode,
  type Element,
  firstElement,
  isElement,
  type Node,
  parentOf,
  TEXT_NODE,
} from '../xml/dom.js';
import { canReplace, exchangeAddedMarkup } from './added-markup.js';
import type { Archive } from './archive.js';
import { IdIndex } from './id-index.js';
import {
  assertOneIdentity,
  createArchiveElement,
  createReference,
  type SlotAttributes,
  setSlot,
  slotOf,
  standsIn,
} from './mentions.js';
import { type Home, MovePlan, type MoveRules, type Replacements } from './move-plan.js';
import { categoryOf } from './vocabulary.js';

// Moves definitions between their mentions. All that can fail is done before anything moves.

/** Moves each definition to its shallowest mention, the first on a tie. Returns what took each element's place. */
export function balance(archive: Archive<Element>): Replacements {
  const rules = rulesForSound(archive);
  // Definitions that nothing refers to are kept, since an edit may be about to refer to them.
  return move(archive, { ...rules, kept: rules.index.definitions });
}

/** Moves one definition to a reference to it. Returns what took each element's place. */
export function moveDefinition(archive: Archive<Element>, reference: DomNode): Replacements {
  if (!isElement(reference) || archive.idOf(reference) === undefined || !standsIn(archive, reference)) {
    const remedy = "Pass an element that select('//*[@objectREF]') gives.";
    refuse('BAD_ARGUMENT', '`moveDefinition` needs a reference that stands in this archive', remedy);
  }
  const sound = rulesForSound(archive);
  const definition = sound.index.resolve(reference);
  if (definition === reference) return new Map();
  const rules = {
    ...sound,
    wantedHome: (one: Element) => (one === definition ? reference : presentHome(archive, one)),
    kept: deferredIn(archive).filter((one) => one !== definition),
  };
  const plan = new MovePlan(archive, rules);
  if (plan.homes.get(definition) === reference) return move(archive, rules, plan);
  const [reason, remedy] = canReplace(archive, reference, definition)
    ? [
        'the reference is inside it, or nests too deep',
        'Choose another mention, or move what holds this one first.',
      ]
    : ['attributes that were added to the two would be mixed up', 'Give the two the same added attributes.'];
  throw archive.error(reference, 'BAD_EDIT', `the definition cannot move here, since ${reason}`, remedy);
}

/** Rules that make a plan throw if the archive is damaged. */
function rulesForSound(archive: Archive<Element>): Pick<MoveRules, 'index' | 'inspect'> {
  assertEditable(archive);
  return { index: new IdIndex(archive), inspect: (mention) => assertMovable(archive, mention) };
}

/**
 * Makes changes, and keeps the archive whole. A definition that loses its place moves to a mention that remains,
 * and is dropped if there is none. `addition` holds new definitions, which move in the same way.
 */
export function applyChanges(
  archive: Archive<Element>,
  changes: Replacements,
  addition?: Archive<Element>,
): void {
  const index = new IdIndex(archive, 'first');
  addition?.forEachWith('objectID', (id, definition) => index.add(id, definition));
  const wantedHome = (definition: Element): Home => presentHome(archive, definition);
  // Keep the deferred definitions that were already unreachable before this edit.
  const deferred = deferredIn(archive).filter((definition) => !changes.has(definition));
  const before = deferred.length > 0 ? new MovePlan(archive, { index, wantedHome, kept: [] }) : undefined;
  const kept = deferred.filter((definition) => !before?.homes.has(definition));
  move(archive, { index, changes, wantedHome, kept });
}

/** Whether an archive holds only what had changed since an earlier one. */
export function isDelta({ tree, root }: Archive<unknown>): boolean {
  return Number(tree.attribute(root, 'sequence')) > 1;
}

export function assertEditable(archive: Archive<unknown>): void {
  if (!isDelta(archive)) return;
  const remedy = 'Read the chain with a DeltaReader, and write or edit the whole graph.';
  refuse('BAD_DELTA', 'the archive is a delta, and would no longer fit its chain', remedy);
}

/** Throws for damage that a move would hide, or that would show only when it is half done. */
function assertMovable(archive: Archive<Element>, mention: Element): void {
  const isReference = mention.hasAttribute('objectREF');
  if (categoryOf(archive.kindOf(mention)) !== 'object' || (isReference && mention.hasAttribute('objectID'))) {
    if (!archive.isValueElement(mention)) throw archive.misplaced(mention);
    assertOneIdentity(archive, mention);
  }
  // `name` and `text` throw for a bad escape.
  const isEscaped = mention.hasAttribute('escaped');
  if (isEscaped) for (const attribute of ['class', 'field'] as const) archive.name(mention, attribute);
  const text = isEscaped ? archive.text(mention) : archive.tree.text(mention);
  if (!isReference || !mention.firstChild) return;
  if (isBlank(text) && archive.childrenOf(mention).every((child) => archive.kindOf(child) === 'foreign'))
    return;
  const remedy = 'Remove its `objectREF`, or its own value.';
  throw archive.fault(mention, 'is a reference, and must be empty', remedy);
}

function presentHome(archive: Archive<Element>, definition: Element): Home {
  return archive.kindOf(parentOf(definition)) === 'deferred' ? 'deferred' : definition;
}

function deferredIn(archive: Archive<Element>): Element[] {
  const children = archive.rootChildren('deferred').flatMap((holder) => archive.childrenOf(holder));
  return children.filter((child) => archive.has(child, 'objectID'));
}

/** Carries out a plan. Returns what took the place of each element that moved or was replaced by a definition. */
function move(
  archive: Archive<Element>,
  rules: MoveRules,
  plan = new MovePlan(archive, rules),
): Replacements {
  const { changes = new Map() } = rules;
  const wereDeferred = deferredIn(archive);
  const staying = new Set(plan.stayingDeferred(wereDeferred));
  const moves = new Map<Element, Element | null>();
  for (const definition of wereDeferred) if (!staying.has(definition)) moves.set(definition, null);

  const movers: Array<{ definition: Element; mention: Element | undefined; slot: SlotAttributes }> = [];
  plan.homes.forEach((home, definition) => {
    if (home === definition || staying.has(definition)) return;
    const mention = home === 'deferred' ? undefined : home;
    if (!rules.inspect)
      for (const element of [definition, mention]) if (element) assertMovable(archive, element);
    if (!moves.has(definition) && !changes.has(definition))
      moves.set(definition, createReference(archive, archive.idOf(definition) as string, definition));
    if (mention) moves.set(mention, definition);
    movers.push({ definition, mention, slot: mention ? slotOf(archive, mention) : [] });
  });

  for (const { definition, mention, slot } of movers) {
    exchangeAddedMarkup(archive, definition, moves.get(definition), mention);
    setSlot(archive, definition, slot);
  }
  replaceAll(changes, moves);
  const newlyDeferred = movers.filter(({ mention }) => !mention).map(({ definition }) => definition);
  appendDeferred(archive, newlyDeferred);
  return moves;
}

/** Applies `changes`, and then `moves`, which may replace an element that a change has just put in. */
function replaceAll(changes: Replacements, moves: Replacements): void {
  const successorOf = (node: Node | null, successors: Replacements): Node | null => {
    const successor = successors.get(node as Element);
    return successor === undefined ? node : successor;
  };
  const isBlankText = (node: Node): boolean => node.nodeType === TEXT_NODE && isBlank(node.nodeValue ?? '');

  // Every parent is emptied before any is refilled, so that no node is taken from among its siblings.
  const parents = new Set<Node>();
  for (const { parentNode } of [...changes.keys(), ...moves.keys()]) if (parentNode) parents.add(parentNode);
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
