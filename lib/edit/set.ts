import type { Archive } from '../archive/archive.js';
import { applyChanges } from '../archive/move.js';
import type { Replacements } from '../archive/move-plan.js';
import type { WriteOptions } from '../write/options.js';
import { type Element, parentOf } from '../xml/dom.js';
import { resolveLimits } from '../xml/limits.js';
import { BuiltinChecker } from './builtin-checker.js';
import { builtinKindOf, identityOf, isPart, itemsOf } from './builtin-contents.js';
import { NewValue } from './new-value.js';

export function setValues(
  archive: Archive<Element>,
  targets: readonly Element[],
  value: unknown,
  options: WriteOptions,
): void {
  const collections = new Set<Element>();
  const builtins = new BuiltinChecker(archive, resolveLimits(options.limits));
  for (const target of targets) {
    const parent = parentOf(target);
    const parentKind = archive.kindOf(parent);
    const badEdit = (problem: string, remedy: string) => archive.error(target, 'BAD_EDIT', problem, remedy);
    if (archive.kindOf(target) === 'entry')
      throw badEdit('an <entry> is no value', 'Select its key, *[1], or its value, *[2].');
    if (parentKind === 'deferred')
      throw badEdit('nothing refers to this deferred value', 'Remove it, or leave it.');
    if (parentKind === 'set' || parentKind === 'entry')
      collections.add(parentKind === 'set' ? parent : parentOf(parent));
    if (isPart(archive, target)) builtins.build(parent, { value });
  }

  const newValue = new NewValue(archive, value, options);
  const changes = new Map(targets.map((target) => [target, newValue.mentionFor(target)]));
  for (const collection of collections) assertKeysDiffer(archive, collection, changes);
  applyChanges(archive, changes, newValue.archive);
  newValue.declareClasses();
}

/** Reading would merge two equal keys or members, and lose one in silence. */
function assertKeysDiffer(archive: Archive<Element>, collection: Element, changes: Replacements): void {
  const kind = builtinKindOf(archive, collection);
  if (kind !== 'set' && kind !== 'map') return;
  const entries = archive.childrenOf(collection).filter((child) => archive.kindOf(child) === 'entry');
  const keys =
    kind === 'set'
      ? itemsOf(archive, collection)
      : entries.flatMap((entry) => itemsOf(archive, entry)[0] ?? []);
  const changed = keys.find((key) => changes.has(key));
  if (!changed) return;
  const identities = keys.map((key) => identityOf(archive, changes.get(key) ?? key));
  const identity = identities[keys.indexOf(changed)];
  if (identities.indexOf(identity) === identities.lastIndexOf(identity)) return;
  const problem = `the ${kind} would have a ${kind === 'set' ? 'member' : 'key'} twice`;
  throw archive.error(changed, 'BAD_EDIT', problem, 'Choose another value, or remove one of the two first.');
}
