import { fits } from '../../archive/literals.js';
import type { Attributes, KeptElement, KeptPart, KeptValue, UnknownObject } from '../../classes/unknown.js';
import { createSlot, fieldSlot, ITEM, type Slot } from '../markup/slot.js';
import type { Task, WriteWalk } from '../walk.js';
import type { Definition } from '../write-state.js';

// Writes back what a reader kept for want of its class: an UnknownObject, or an unknown superclass's section.

export function* writeUnknown(walk: WriteWalk, definition: Definition, slot: Slot): Task {
  const { emitter } = walk;
  const { className, suid, text, kept, fields } = definition.value as UnknownObject;
  declareTableUpTo(walk, kept.suids, className);
  const attributes = [...versionOverride(walk, className, suid), ...keptAttributes(walk, kept.attributes)];
  emitter.openDefinition(kept.tag, slot, definition.id, emitter.label(className), attributes, text);

  const unwritten = new Set(Object.keys(fields));
  yield* writeKeptParts(walk, definition, kept.parts, { values: fields, unwritten });
  for (const name of text === undefined ? unwritten : []) {
    yield* walk.write(fields[name], fieldSlot(name), definition, name) ?? [];
  }
  emitter.close();
}

/** An element need not say `omitDefaults` where its archive does. */
function keptAttributes({ settings }: WriteWalk, attributes: Attributes): Attributes {
  return settings.layout.omitDefaults ? attributes.filter(([name]) => name !== 'omitDefaults') : attributes;
}

/** Copies the rows of its superclasses too. An empty section has no element, so only the table records it. */
function declareTableUpTo(walk: WriteWalk, table: ReadonlyMap<string, number>, className: string): void {
  if (!table.has(className) || walk.state.suids.has(className)) return;
  for (const [name, suid] of table) {
    versionOverride(walk, name, suid);
    if (name === className) return;
  }
}

/** Enters a saved version in the table. If the table has another for that name, returns a `suid` attribute instead. */
function versionOverride({ state, settings }: WriteWalk, name: string, suid: number | undefined): Attributes {
  if (suid === undefined || !settings.suidCheck) return [];
  const { registry } = settings;
  const delegate = registry.delegateNamed(name);
  const section = registry.classNamed(name)?.ownSection;
  if (delegate?.name === name) state.declare(name, delegate.suid);
  else if (section?.name === name) state.declare(name, section.suid);
  return state.declare(name, suid) ? [] : [['suid', `${suid}`]];
}

/** An UnknownObject's fields as they are now. */
interface LiveFields {
  readonly values: Record<string, unknown>;
  readonly unwritten: Set<string>;
}

export function* writeKeptParts(
  walk: WriteWalk,
  owner: Definition,
  parts: readonly KeptPart[],
  live?: LiveFields,
): Task {
  for (const [index, part] of parts.entries()) {
    if (part.is === 'comment') walk.emitter.comment(part.text);
    else if (part.is === 'foreign') walk.emitter.sink.foreign(part.element);
    else if (part.is === 'element') yield* writeKeptElement(walk, owner, part, live);
    else yield* writeKeptValue(walk, owner, part, index, live) ?? [];
    if (walk.shouldPause) yield;
  }
}

function* writeKeptElement(
  walk: WriteWalk,
  owner: Definition,
  element: KeptElement,
  live?: LiveFields,
): Task {
  const { emitter } = walk;
  const { tag, name = '', suid, attributes, parts } = element;
  if (tag === 'absent' || tag === 'endDefaultData') {
    if (tag !== 'absent' || !live?.unwritten.has(name))
      emitter.literal(tag, tag === 'absent' ? fieldSlot(name) : ITEM, '');
    return;
  }
  if (tag === 'entry') emitter.open(tag);
  else
    emitter.openSection(emitter.label(name), [
      ...versionOverride(walk, name, suid),
      ...keptAttributes(walk, attributes),
    ]);
  yield* writeKeptParts(walk, owner, parts, live);
  emitter.close();
}

function writeKeptValue(
  walk: WriteWalk,
  owner: Definition,
  part: KeptValue,
  index: number,
  live?: LiveFields,
): Task | undefined {
  const { field, isCustom, typedTag } = part;
  let { value } = part;
  if (live && field !== undefined && !isCustom) {
    if (!live.unwritten.delete(field)) return undefined;
    value = live.values[field];
  }
  const slot = createSlot(part);
  if (!typedTag || !fits(typedTag, value)) return walk.write(value, slot, owner, field ?? index);
  walk.writePrimitive(value, slot, typedTag);
  return undefined;
}
