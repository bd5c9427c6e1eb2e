import { annotations } from '../../classes/annotations.js';
import type { Builtin, Contents } from '../../classes/builtins/builtin.js';
import { countIndexes, entriesOf, membersOf } from '../../classes/builtins/collections.js';
import type { Attributes } from '../../classes/unknown.js';
import { messageOf, XmlArchiveError } from '../../errors/error.js';
import { limitExceeded } from '../../xml/limits.js';
import { createSlot, fieldSlot, ITEM } from '../markup/slot.js';
import type { Task, WriteWalk } from '../walk.js';
import type { Definition } from '../write-state.js';
import { andThen, closeAfter, type StepWriter, writeSteps } from './write-steps.js';

// A built-in's contents: what it holds apart from its enumerable properties, such as a Map's entries.

export function contentsOf(walk: WriteWalk, { value, classWriter }: Definition): Contents {
  const { builtin } = classWriter.plan;
  const { limits } = walk.settings;
  let contents: Contents;
  try {
    contents = builtin.describe(value, limits);
  } catch (cause) {
    if (cause instanceof XmlArchiveError) throw cause;
    throw new XmlArchiveError('UNSUPPORTED_VALUE', `it is no working ${builtin.name}: ${messageOf(cause)}`, {
      remedy: 'If it is a proxy, pass `unwrap`. Otherwise replace it or leave it out.',
      cause,
    });
  }
  if (builtin.tag === 'arrayBuffer') {
    walk.reservedBytes += Number(contents.attributes?.maxByteLength ?? 0);
    if (walk.reservedBytes > limits.size)
      throw limitExceeded('the memory that buffers reserve', 'size', limits);
  }
  return contents;
}

export function attributesOf({ variant }: Builtin, contents: Contents): Attributes | undefined {
  if (variant === undefined && !contents.attributes) return undefined;
  const attributes: Array<[string, string]> = variant === undefined ? [] : [['type', variant]];
  for (const name in contents.attributes) {
    const value = contents.attributes[name];
    if (value !== undefined) attributes.push([name, value]);
  }
  return attributes;
}

export function annotated(value: object, attributes: Attributes | undefined): Attributes | undefined {
  const annotation = annotations.get(value);
  return annotation === undefined ? attributes : [...(attributes ?? []), ['annotation', annotation]];
}

/** Whether an array has an item at each index and nothing else. Listing its keys would spell out every index. */
export function isDenseArray(array: object): array is unknown[] {
  if (!Array.isArray(array) || Object.values(array).length !== array.length) return false;
  // As many named properties as holes would give the same count.
  if (!Array.prototype.includes.call(array, undefined)) return true;
  for (let index = 0; index < array.length; index++) if (!(index in array)) return false;
  return true;
}

export function writeContents(walk: WriteWalk, definition: Definition, contents: Contents): Task | undefined {
  const { value, classWriter } = definition;
  const { tag, hiddenFields } = classWriter.plan.builtin;
  if (tag === 'array') return writeItems(walk, definition, value as unknown[]);
  if (tag === 'map') return writeSteps(walk, definition, entriesOf(value), writeEntry);
  if (tag === 'set') return writeSteps(walk, definition, membersOf(value), writeMember);
  if (hiddenFields) return writeSteps(walk, definition, hiddenFields, writeHiddenField);
  if (contents.text === undefined) return walk.writePart(contents.part, definition);
  return void walk.writePrimitive(contents.text, ITEM);
}

function writeItems(walk: WriteWalk, definition: Definition, array: unknown[]): Task | undefined {
  const keys = isDenseArray(array as object) ? undefined : Object.keys(array);
  const indexes = keys?.slice(0, countIndexes(keys)).map(Number);
  return indexes && indexes.length < array.length
    ? writeSteps(walk, definition, indexes, writeSparseItem)
    : writeSteps(walk, definition, array, writeItem);
}

const writeItem: StepWriter<unknown> = (walk, definition, item, index) =>
  walk.write(item, ITEM, definition, index);

const writeSparseItem: StepWriter<number> = (walk, definition, index) =>
  walk.write(Reflect.get(definition.value, index), createSlot({ index }), definition, index);

const writeMember: StepWriter<unknown> = (walk, definition, member, index) =>
  walk.mayDropKeys ? tryMember(walk, definition, member, index) : walk.write(member, ITEM, definition, index);

function* tryMember(walk: WriteWalk, definition: Definition, member: unknown, index: number): Task {
  yield* walk.tryWrite(member, ITEM, definition, index, true);
}

type Pair = readonly [key: unknown, value: unknown];

const writeEntry: StepWriter<Pair> = (walk, definition, pair, entry) => {
  if (walk.mayDropKeys) return tryEntry(walk, definition, pair, entry);
  walk.emitter.open('entry');
  const task = walk.write(pair[0], ITEM, definition, { entry, part: 'keys' });
  return andThen(task, () => finishEntry(walk, definition, pair, entry));
};

/** An entry whose key is filtered, or cannot be written, vanishes whole. */
function* tryEntry(walk: WriteWalk, definition: Definition, pair: Pair, entry: number): Task {
  const undo = walk.emitter.checkpoint();
  walk.emitter.open('entry');
  if (yield* walk.tryWrite(pair[0], ITEM, definition, { entry, part: 'keys' }, true))
    yield* finishEntry(walk, definition, pair, entry) ?? [];
  else undo();
}

const finishEntry: StepWriter<Pair> = (walk, definition, pair, entry) =>
  closeAfter(walk, walk.write(pair[1], ITEM, definition, { entry, part: 'values', key: pair[0] }));

const writeHiddenField: StepWriter<string> = (walk, definition, name) => {
  const isHidden = Object.getOwnPropertyDescriptor(definition.value, name)?.enumerable === false;
  if (!isHidden || definition.classWriter.plan.transient.has(name)) return undefined;
  return walk.writeProperty(definition, fieldSlot(name, 'hidden'));
};
