import type { Archive } from '../archive/archive.js';
import type { WriteOptions } from '../write/options.js';
import type { Element } from '../xml/dom.js';
import { resolveLimits } from '../xml/limits.js';
import { Addition } from './addition.js';
import { identityOf, keysOf } from './collections.js';
import { isPart, Trials } from './contents.js';
import { parentOf } from './places.js';
import { rewrite } from './rewrite.js';

export function setValues(
  archive: Archive<Element>,
  places: readonly Element[],
  value: unknown,
  options: WriteOptions,
): void {
  const collections = new Set<Element>();
  const trials = new Trials(archive, resolveLimits(options.limits));
  for (const place of places) {
    const parent = parentOf(place);
    const parentKind = archive.kindOf(parent);
    if (archive.kindOf(place) === 'entry')
      throw archive.error(
        place,
        'BAD_EDIT',
        'an <entry> is no value',
        'Select its key, *[1], or its value, *[2].',
      );
    if (parentKind === 'deferred')
      throw archive.error(
        place,
        'BAD_EDIT',
        'nothing refers to this deferred value',
        'Remove it, or leave it.',
      );
    if (parentKind === 'set' || parentKind === 'entry')
      collections.add(parentKind === 'set' ? parent : parentOf(parent));
    if (isPart(archive, place)) trials.build(parent, { value });
  }

  const addition = new Addition(archive, value, options);
  const changes = new Map(places.map((place) => [place, addition.mentionFor(place)]));
  for (const collection of collections) assertKeysDiffer(archive, collection, changes);
  rewrite(archive, changes, addition.archive);
  addition.declareClasses();
}

/** Reading would merge the two, and lose one in silence. */
function assertKeysDiffer(
  archive: Archive<Element>,
  collection: Element,
  changes: ReadonlyMap<Element, Element>,
): void {
  const keys = keysOf(archive, collection);
  const changed = keys.find((key) => changes.has(key));
  if (!changed) return;
  const identities = keys.map((key) => identityOf(archive, changes.get(key) ?? key));
  const identity = identities[keys.indexOf(changed)] as string;
  if (identities.indexOf(identity) === identities.lastIndexOf(identity)) return;
  const what =
    archive.kindOf(collection) === 'set' ? 'the set would have a member' : 'the map would have a key';
  throw archive.error(
    changed,
    'BAD_EDIT',
    `${what} twice`,
    'Choose another value, or remove one of the two first.',
  );
}
