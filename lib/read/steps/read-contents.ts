import type { Builtin, SavedContents } from '../../classes/builtins/builtin.js';
import { constructBuiltin } from '../../classes/builtins/index.js';
import { XmlArchiveError } from '../../errors/error.js';
import { limitExceeded } from '../../xml/limits.js';
import {
  assertNoText,
  type Body,
  type FieldMention,
  type Mention,
  onlyText,
  valuesIn,
} from '../elements/body.js';
import { Definition, type ReadTask } from '../progress/definition-state.js';
import { LEFT_OUT, type ReadWalk } from '../walk.js';
import { readFields } from './read-fields.js';

// What a built-in holds apart from its enumerable properties.

const MAX_ARRAY_LENGTH = 2 ** 32 - 1;

export class SavedBuiltin implements SavedContents {
  readonly #walk: ReadWalk;
  readonly #body: Body;
  readonly #part: unknown;

  constructor(walk: ReadWalk, body: Body, part: unknown) {
    this.#walk = walk;
    this.#body = body;
    this.#part = part;
  }

  attribute(name: string): string | undefined {
    return this.#walk.archive.tree.attribute(this.#body.node, name);
  }

  count(name: string): number | undefined {
    return name === 'length'
      ? lengthAt(this.#walk, this.#body.node, name)
      : this.#walk.archive.count(this.#body.node, name);
  }

  text(): string {
    const { archive } = this.#walk;
    const { node, contents } = this.#body;
    if (contents.length === 0) return archive.text(node);
    assertNoText(archive, node);
    const only = onlyContent(this.#walk, this.#body);
    if (only.kind !== 'string') throw archive.misplaced(only.node);
    return onlyText(archive, only.node);
  }

  part(): unknown {
    return this.#part;
  }

  reserve(bytes: number): void {
    const { attempt, settings } = this.#walk;
    attempt.reservedBytes += bytes;
    if (attempt.reservedBytes > settings.limits.size) {
      throw limitExceeded('the memory that buffers reserve', 'size', settings.limits);
    }
  }
}

export function makeBuiltin(walk: ReadWalk, builtin: Builtin, body: Body, part?: unknown): object {
  const saved = new SavedBuiltin(walk, body, part);
  return constructBuiltin(builtin, builtin.argumentsFor(saved), saved);
}

function onlyContent({ archive }: ReadWalk, { node, contents }: Body): Mention {
  if (contents.length === 1) return contents[0] as Mention;
  const problem = `<${archive.tree.localName(node)}> must hold one value, and holds ${contents.length}`;
  throw archive.error(node, 'BAD_STRUCTURE', problem, 'Leave exactly one.');
}

/** The one value that a view or a box is made from. */
export function* readPart(walk: ReadWalk, definition: Definition, body: Body): ReadTask<unknown> {
  const part = yield* walk.valueOf(onlyContent(walk, body), definition, undefined);
  return part === LEFT_OUT ? undefined : part;
}

/** Reads a collection's items or entries, or an error's hidden fields, into the definition's object. */
export function readContents(
  walk: ReadWalk,
  definition: Definition,
  builtin: Builtin,
  body: Body,
): ReadTask | undefined {
  const { tag } = builtin;
  const read = tag === 'array' ? readItems : tag === 'map' ? readEntries : tag === 'set' && readMembers;
  if (read && !definition.target) return read(walk, definition, body, definition.value as object);
  if (read) {
    const standIn = tag === 'array' ? [] : tag === 'map' ? new Map() : new Set();
    return thenReplaceContents(walk, definition, standIn, read(walk, definition, body, standIn));
  }
  return builtin.hiddenFields ? readFields(walk, definition, body.contents as FieldMention[]) : undefined;
}

/** A live collection gets its new contents all at once, so that no watcher sees it half filled. */
function* thenReplaceContents(
  walk: ReadWalk,
  definition: Definition,
  standIn: object,
  fill: ReadTask,
): ReadTask {
  yield* fill;
  walk.attempt.builder.replaceContents(definition.value as object, standIn);
}

function lengthAt({ archive, settings }: ReadWalk, node: unknown, attribute: string): number | undefined {
  const length = archive.count(node, attribute);
  if (length === undefined || length <= Math.min(settings.limits.length, MAX_ARRAY_LENGTH)) return length;
  throw limitExceeded(`the ${attribute} ${length}`, 'length', settings.limits, {
    ...archive.tree.position(node),
  });
}

function* readItems(
  walk: ReadWalk,
  definition: Definition,
  { node, contents }: Body,
  into: object,
): ReadTask {
  const { builder } = walk.attempt;
  const array = into as unknown[];
  const declared = lengthAt(walk, node, 'length') ?? 0;
  let isSparse = contents.length === 0;
  let length = 0;
  for (let at = 0; at < contents.length; at++) {
    const item = contents[at] as Mention;
    const index = item.isBare ? length : (lengthAt(walk, item.node, 'index') ?? length);
    if (index < length || index >= MAX_ARRAY_LENGTH) {
      throw new XmlArchiveError('BAD_STRUCTURE', `an item has the index ${index}, out of order`, {
        ...walk.archive.tree.position(item.node),
        remedy: 'Give the items rising indexes.',
      });
    }
    // The engine stores an array this long as a dictionary, and so allocates nothing for the holes.
    if (index > length + 16) array.length = MAX_ARRAY_LENGTH;
    isSparse ||=
      index > length || (at === 0 && walk.archive.tree.attribute(item.node, 'index') !== undefined);
    length = index + 1;

    let value = walk.peek(item, definition, index);
    if (value instanceof Definition) {
      yield value;
      value = walk.take(value);
    }
    if (value instanceof Definition) postponeItem(walk, definition, array, index, value);
    builder.setItem(array, index, value === LEFT_OUT || value instanceof Definition ? undefined : value);
  }
  // If no item has an index, their number wins over `length`, so that an edit may add or remove an item.
  if (isSparse) builder.setLength(array, Math.max(length, declared));
}

function postponeItem(
  walk: ReadWalk,
  owner: Definition,
  array: unknown[],
  index: number,
  until: Definition,
): void {
  const arrays = new Set([array, owner.value as unknown[]]);
  walk.postpone(owner, until, (value) => {
    for (const one of arrays)
      walk.attempt.builder.setItem(one, index, value === LEFT_OUT ? undefined : value);
  });
}

function* readMembers(walk: ReadWalk, definition: Definition, { contents }: Body, into: object): ReadTask {
  for (const [index, mention] of contents.entries()) {
    const member = yield* walk.valueOf(mention, definition, index);
    if (member !== LEFT_OUT) walk.attempt.builder.addMember(into, member);
  }
}

function* readEntries(walk: ReadWalk, definition: Definition, { contents }: Body, into: object): ReadTask {
  const { archive } = walk;
  for (const [entry, { node }] of contents.entries()) {
    const pair = valuesIn(archive, node);
    if (pair.length !== 2) {
      const problem = `an <entry> must hold a key and a value, and holds ${pair.length} values`;
      throw archive.error(node, 'BAD_STRUCTURE', problem, 'Mend or remove it.');
    }
    const key = yield* walk.valueOf(pair[0] as Mention, definition, { entry, part: 'keys' });
    if (key === LEFT_OUT) continue;
    const value = yield* walk.valueOf(pair[1] as Mention, definition, { entry, part: 'values', key });
    walk.attempt.builder.addEntry(into, key, value === LEFT_OUT ? undefined : value);
  }
}
