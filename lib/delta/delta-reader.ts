import type { Archive } from '../archive/archive.js';
import { openCompactly } from '../archive/find.js';
import { badOption } from '../errors/options.js';
import { mentionAt } from '../read/elements/body.js';
import { Cursor } from '../read/elements/cursor.js';
import { topLevelValues } from '../read/elements/top-level.js';
import * as inPlace from '../read/in-place/restore-in-place.js';
import { type ReadOptions, type ReadSettings, resolveReadOptions } from '../read/options.js';
import { Definition } from '../read/progress/definition-state.js';
import { DefinitionTable } from '../read/progress/definition-table.js';
import { readValues } from '../read/transaction.js';
import { LEFT_OUT, ReadWalk } from '../read/walk.js';
import type { Source } from '../xml/dom.js';
import { badDelta, checksumOf, damagedDelta, parseIds } from './chain.js';

interface LiveObject {
  value: unknown;
  readonly parentId: string | undefined;
}

/** An object of an earlier archive, as a definition that has been read. */
class HeldObject extends Definition {
  readonly id: string;

  constructor(id: string, value: unknown) {
    super(undefined);
    this.id = id;
    this.settle('done', value);
  }
}

/** Follows one DeltaWriter. It changes the objects that it has read in place, so that they keep their identity. */
export class DeltaReader {
  readonly #settings: ReadSettings;
  readonly #live = new Map<string, LiveObject>();
  #chain: string | undefined;
  #sequence = 0;

  constructor(options?: Omit<ReadOptions, 'seeds'>) {
    this.#settings = resolveReadOptions(options);
    if (this.#settings.seeds) throw badOption('seeds', 'absent, since a later delta would change the seeds');
  }

  /** Applies the next archive of the chain, and returns the root. If that fails, nothing has changed. */
  read<T = unknown>(source: Source): T {
    const archive = openCompactly(source, this.#settings);
    const { tree, root } = archive;
    archive.assertReadable();
    this.#assertNext(archive);
    const [released, renewed] = ['released', 'renewed'].map((list) =>
      parseIds(tree.attribute(root, list), (id) => this.#live.has(id)),
    ) as [Set<string>, Set<string>];

    const definitions = new DefinitionTable(archive, (id) => (released.has(id) ? undefined : this.#held(id)));
    const walk = new ReadWalk(archive, this.#settings, definitions);
    walk.inPlace = inPlace;
    walk.earlierObjects = () =>
      [...this.#live].flatMap(([id, { value }]) => (released.has(id) || renewed.has(id) ? [] : [value]));
    const sent = new Map<Definition, string>();
    const changed: Definition[] = [];
    archive.forEachWith('objectID', (id, node) => {
      const definition = definitions.of(node);
      sent.set(definition, id);
      if (!renewed.has(id) && this.#bind(definition, id)) changed.push(definition);
    });
    const first = walk.atRoot(() => new Cursor(topLevelValues(archive)).expect());
    // The deepest come first, so that a hook which looks through an unchanged object finds the change made.
    const mentions = [...changed.reverse().map(({ node }) => mentionAt(archive, node)), first];
    const value = readValues(walk, mentions).at(-1);
    // A hook may have left an object unread, and a later delta may refer to it.
    for (const { node, state } of sent.keys()) if (state === 'unread') readIfPossible(walk, node);

    for (const id of released) this.#live.delete(id);
    for (const [{ state, value, parent }, id] of sent) {
      const parentId = parent instanceof HeldObject ? parent.id : parent && sent.get(parent);
      if (state === 'done') this.#live.set(id, { value, parentId });
    }
    // A setter's copy, or the object in a read-only field, may have taken an object's place.
    const { builder } = walk.attempt;
    if (builder.hasReplaced) for (const live of this.#live.values()) live.value = builder.resolve(live.value);
    this.#chain = tree.attribute(root, 'chain');
    this.#sequence++;
    return (value === LEFT_OUT ? undefined : value) as T;
  }

  #assertNext(archive: Archive<unknown>): void {
    const { tree, root } = archive;
    const chain = tree.attribute(root, 'chain');
    if (chain === undefined)
      throw badDelta('no DeltaWriter wrote this archive', 'Read it with parse or an XmlReader.');
    if (tree.attribute(root, 'checksum') !== checksumOf(archive)) throw damagedDelta('its checksum is wrong');
    if (chain !== (this.#chain ?? chain)) {
      throw badDelta('it is from another chain', 'Give each DeltaWriter a DeltaReader of its own.');
    }
    const sequence = archive.count(root, 'sequence');
    if (sequence === this.#sequence + 1) return;
    const problem = `it is out of order: it is number ${sequence}, and number ${this.#sequence + 1} is due`;
    throw badDelta(problem, 'Apply each delta once, in the order of writing.');
  }

  #held(id: string): HeldObject | undefined {
    const live = this.#live.get(id);
    return live && new HeldObject(id, live.value);
  }

  /** Returns whether the definition is of an object that is there already, and is to be changed in place. */
  #bind(definition: Definition, id: string): boolean {
    const live = this.#live.get(id);
    if (!live || Object(live.value) !== live.value) return false;
    definition.target = live.value as object;
    definition.parent = live.parentId === undefined ? undefined : this.#held(live.parentId);
    return true;
  }
}

function readIfPossible(walk: ReadWalk, node: unknown): void {
  try {
    readValues(walk, [mentionAt(walk.archive, node)]);
  } catch {
    // Nothing in the graph holds it. Should a later delta refer to it, that one fails.
  }
}
