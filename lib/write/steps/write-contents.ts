import { annotations } from '../../classes/annotations.js';
import type { Builtin, Contents } from '../../classes/builtins/builtin.js';
import { countIndexes, entriesOf, membersOf } from '../../classes/builtins/collections.js';
import type { Attributes } from '../../classes/unknown.js';
import { messageOf, XmlArchiveError } from '../../errors/error.js';
import { limitExceeded } from '../../xml/limits.js';
import { createSlot, fieldSlot, ITEM } from '../markup/slot.js';
import type { Task, WriteWalk } from '../walk.js';
import type { Definition } from '../write-state.js';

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

export function attributesOf({ variant }: Builtin, contents: Contents): Attributes {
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
  for (let index = 0; index < array.length; index++)
    if (array[index] === undefined && !(index in array)) return false;
  return true;
}

export function* writeContents(walk: WriteWalk, definition: Definition, contents: Contents): Task {
  const { builtin } = definition.classWriter.plan;
  if (builtin.tag === 'array') yield* writeItems(walk, definition);
  else if (builtin.tag === 'map') yield* writeEntries(walk, definition);
  else if (builtin.tag === 'set') yield* writeMembers(walk, definition);
  else if (builtin.hiddenFields) yield* writeHiddenFields(walk, definition, builtin.hiddenFields);
  else if (contents.text === undefined) yield* walk.writePart(contents.part, definition) ?? [];
  else walk.writePrimitive(contents.text, ITEM);
}

function* writeItems(walk: WriteWalk, definition: Definition): Task {
  const array = definition.value as unknown[];
  const keys = isDenseArray(definition.value) ? undefined : Object.keys(array);
  const count = keys ? countIndexes(keys) : array.length;
  const hasHoles = count !== array.length;
  for (let at = 0; at < count; at++) {
    const index = hasHoles ? Number(keys?.[at]) : at;
    const task = walk.write(array[index], hasHoles ? createSlot({ index }) : ITEM, definition, index);
    if (task) yield* task;
    if (walk.shouldPause) yield;
  }
}

function* writeMembers(walk: WriteWalk, definition: Definition): Task {
  const mayDrop = walk.reporter.isLenient || walk.settings.filter !== undefined;
  for (const [index, member] of membersOf(definition.value).entries()) {
    const task = mayDrop
      ? walk.tryWrite(member, ITEM, definition, index, true)
      : walk.write(member, ITEM, definition, index);
    if (task) yield* task;
    if (walk.shouldPause) yield;
  }
}

function* writeEntries(walk: WriteWalk, definition: Definition): Task {
  const { emitter } = walk;
  const mayDrop = walk.reporter.isLenient || walk.settings.filter !== undefined;
  for (const [entry, [key, value]] of entriesOf(definition.value).entries()) {
    const keyStep = { entry, part: 'keys' } as const;
    const undo = mayDrop ? emitter.checkpoint() : undefined;
    emitter.open('entry');
    if (!undo) yield* walk.write(key, ITEM, definition, keyStep) ?? [];
    else if (!(yield* walk.tryWrite(key, ITEM, definition, keyStep, true))) {
      undo();
      continue;
    }
    const task = walk.write(value, ITEM, definition, { entry, part: 'values', key });
    if (task) yield* task;
    emitter.close();
    if (walk.shouldPause) yield;
  }
}

function* writeHiddenFields(walk: WriteWalk, definition: Definition, names: readonly string[]): Task {
  const { value, classWriter } = definition;
  for (const name of names) {
    const isHidden = Object.getOwnPropertyDescriptor(value, name)?.enumerable === false;
    if (isHidden && !classWriter.plan.transient.has(name))
      yield* walk.writeProperty(definition, fieldSlot(name, 'hidden')) ?? [];
  }
}
