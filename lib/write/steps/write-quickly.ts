import { isPlainText, textNeedsEscape } from '../../archive/escape.js';
import { SAFE_TEXT_LENGTH } from '../../archive/long-text.js';
import { MAX_DEFINITION_DEPTH } from '../../archive/vocabulary.js';
import { annotations } from '../../classes/annotations.js';
import { entriesOf, membersOf } from '../../classes/builtins/collections.js';
import { leftovers } from '../../classes/unknown.js';
import type { Step } from '../../errors/path.js';
import { printNumber } from '../../xml/decimal.js';
import { isBuiltFromObjects } from '../cycles/constructor-cycles.js';
import type { ClassLabel } from '../markup/emitter.js';
import { ITEM, printedSlot, printStart, type QuickTag, type Slot } from '../markup/slot.js';
import { printLegalText, type TextSink } from '../sinks/text-sink.js';
import type { WriteWalk } from '../walk.js';
import type { Definition } from '../write-state.js';
import { END_OF_SECTION, type ShapeStep } from './shapes.js';
import { writeBuiltin } from './write-builtin.js';
import { contentsOf, isDenseArray } from './write-contents.js';
import { checkedShape, writeInstance } from './write-instance.js';

// The quick writer prints ordinary objects straight into a text sink, in the bytes that the other steps would give.
// It hands any other value back to the walk. Those steps take a dozen calls for each element, which costs most in a
// program's first write, before the engine has inlined them.
//
// A start tag's `tail` is what follows the digits of its ID. In each function, `line` is what goes before a tag at that
// depth: a line break and blanks, or else nothing.

/** For short arrays, by length. */
const ARRAY_TAILS = Array.from({ length: 32 }, (_, length) => arrayTail(length));

function arrayTail(length: number): string {
  return ['" length="', length, '">'].join('');
}

/** Writes an object whose class has a `quickTag`, in a slot that `isPlain`. */
export function writeQuickly(walk: WriteWalk, sink: TextSink, definition: Definition, slot: Slot): undefined {
  walk.emitter.startContent();
  sink.endStartTag();
  writeObject(walk, sink, definition, slot, sink.lineBreak);
}

function writeValue(
  walk: WriteWalk,
  sink: TextSink,
  value: unknown,
  slot: Slot,
  owner: Definition,
  step: Step,
  line: string,
): undefined {
  try {
    const printed = slot.printed ?? printedSlot(slot);
    let text: string | undefined;
    if (!slot.isPlain || (walk.hasNames && walk.isNamed(value))) text = undefined;
    else if (typeof value === 'number') {
      printed.number ??= printStart('number', slot, '>');
      text = `${printed.number + printNumber(value)}</number>`;
    } else if (typeof value === 'string') {
      printed.string ??= printStart('string', slot, '>');
      if (value === '') text = printed.empty ??= printStart('string', slot, '/>');
      else if (value.length > SAFE_TEXT_LENGTH) text = undefined;
      else if (isPlainText(value)) text = `${printed.string + value}</string>`;
      else if (!textNeedsEscape(value)) text = `${printed.string + printLegalText(value)}</string>`;
    } else if (typeof value === 'object' && value !== null) {
      const id = walk.state.ids.get(value);
      if (id !== undefined) {
        printed.reference ??= printStart('object', slot, ' objectREF="');
        text = `${printed.reference + id}"/>`;
      } else {
        const definition = defineIfOrdinary(walk, value, owner, step);
        if (definition) return writeObject(walk, sink, definition, slot, line);
      }
    } else if (value === true) text = printed.true ??= printStart('boolean', slot, '>true</boolean>');
    else if (value === false) text = printed.false ??= printStart('boolean', slot, '>false</boolean>');
    else if (value === null) text = printed.null ??= printStart('null', slot, '/>');

    if (text === undefined) walk.write(value, slot, owner, step);
    else sink.append(line, text);
  } catch (error) {
    throw walk.reporter.locate(error, owner, step);
  }
}

/** The first object of each class goes through the walk, which checks the class. */
function defineIfOrdinary(
  { classWriters, state, emitter }: WriteWalk,
  value: object,
  owner: Definition,
  step: Step,
): Definition | undefined {
  const classWriter = classWriters.get(Object.getPrototypeOf(value));
  const isOrdinary =
    classWriter?.quickTag !== undefined &&
    classWriter.declaredInEpoch === state.epoch &&
    classWriter.isArray === Array.isArray(value);
  if (!isOrdinary || emitter.depth >= MAX_DEFINITION_DEPTH) return undefined;
  return state.define(value, state.ids.size + 1, classWriter, owner, step);
}

function writeObject(
  walk: WriteWalk,
  sink: TextSink,
  definition: Definition,
  slot: Slot,
  line: string,
): undefined {
  const { value, classWriter, id, construction } = definition;
  const { label } = classWriter;
  const tag = classWriter.quickTag as QuickTag;
  const shape = label && checkedShape(walk, definition);
  const children = shape ? !leftovers.has(value) && shape.steps : builtinChildren(walk, definition, tag);
  if (!children || annotations.has(value))
    return void (shape ? writeInstance(walk, definition, slot, shape) : writeBuiltin(walk, definition, slot));

  const printed = slot.printed ?? printedSlot(slot);
  printed[tag] ??= printStart(tag, slot, ' objectID="');
  const start = sink.recent + line + printed[tag] + id;
  if (tag === 'date') {
    sink.recent = start;
    return void sink.append('">', `${children[0]}</date>`);
  }
  const { length } = children;
  const tail = tag === 'array' ? (ARRAY_TAILS[length] ?? arrayTail(length)) : (label?.printedTail ?? '">');
  const opened = enter(walk, sink, start + tail);
  const inner = line + sink.indent;
  if (label) writeFields(walk, sink, definition, children as ShapeStep[], inner);
  else if (tag === 'object') writeKeys(walk, sink, definition, children as string[], inner);
  else if (tag === 'map') writeEntries(walk, sink, definition, children as Array<[unknown, unknown]>, inner);
  else for (let at = 0; at < length; at++) writeValue(walk, sink, children[at], ITEM, definition, at, inner);
  if (!leave(walk, sink, opened, line, classWriter.endTag)) sink.recent = `${start}${tail.slice(0, -1)}/>`;

  // An instance whose constructor is given only primitives need not be kept for the search for cycles.
  const { constructions } = walk.state;
  if (construction && constructions.at(-1) === definition && !isBuiltFromObjects(definition))
    constructions.pop();
}

/** Its keys, items, entries or text; or nothing, if it has more than those, such as an array's holes or a Map's fields. */
function builtinChildren(
  walk: WriteWalk,
  definition: Definition,
  tag: QuickTag,
): readonly unknown[] | undefined {
  const { value } = definition;
  if (Object.getOwnPropertySymbols(value).length > 0) return undefined;
  if (tag === 'object') return Object.keys(value);
  if (tag === 'array')
    return isDenseArray(value) && value.length <= walk.settings.limits.length ? value : undefined;
  if (Object.keys(value).length > 0) return undefined;
  const { text } = contentsOf(walk, definition);
  if (tag === 'date') return [text];
  return tag === 'map' ? entriesOf(value) : membersOf(value);
}

/** `opened` is the sink's recent text with a start tag added. */
function enter({ emitter }: WriteWalk, sink: TextSink, opened: string): string {
  emitter.depth++;
  sink.depth++;
  sink.recent = opened;
  return opened;
}

/** Adds the end tag, unless the element has stayed empty. Returns whether it has content. */
function leave(
  { emitter }: WriteWalk,
  sink: TextSink,
  opened: string,
  line: string,
  endTag: string,
): boolean {
  emitter.depth--;
  sink.depth--;
  if (sink.recent === opened) return false;
  sink.append(line, endTag);
  return true;
}

function writeFields(
  walk: WriteWalk,
  sink: TextSink,
  definition: Definition,
  steps: readonly ShapeStep[],
  line: string,
): void {
  const { construction } = definition;
  const object = definition.value as Record<string, unknown>;
  let before = '';
  let opened = '';
  let inner = line;
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index] as ShapeStep;
    if (typeof step === 'object') {
      const { field } = step;
      let value: unknown;
      try {
        value = object[field];
      } catch (error) {
        throw walk.reporter.locate(error, definition, field);
      }
      const count = construction?.length;
      writeValue(walk, sink, value, step, definition, field, inner);
      // The walk notes the values that it is handed.
      if (construction?.length === count) construction?.push({ field, value });
    } else if (step === END_OF_SECTION) {
      if (!leave(walk, sink, opened, line, '</superclass>')) sink.recent = before;
      inner = line;
    } else {
      before = sink.recent;
      const { printedSection } = definition.classWriter.sectionLabels[step] as ClassLabel;
      opened = enter(walk, sink, before + line + printedSection);
      inner = line + sink.indent;
    }
  }
}

function writeKeys(
  walk: WriteWalk,
  sink: TextSink,
  definition: Definition,
  keys: readonly string[],
  line: string,
): void {
  const { shapes } = definition.classWriter;
  const object = definition.value as Record<string, unknown>;
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as string;
    let value: unknown;
    try {
      value = object[key];
    } catch (error) {
      throw walk.reporter.locate(error, definition, key);
    }
    writeValue(walk, sink, value, shapes.slotFor(key, keys.length), definition, key, line);
  }
}

function writeEntries(
  walk: WriteWalk,
  sink: TextSink,
  definition: Definition,
  entries: ReadonlyArray<readonly [unknown, unknown]>,
  line: string,
): void {
  const inner = line + sink.indent;
  for (let entry = 0; entry < entries.length; entry++) {
    const pair = entries[entry] as readonly [unknown, unknown];
    const opened = enter(walk, sink, `${sink.recent + line}<entry>`);
    writeValue(walk, sink, pair[0], ITEM, definition, { entry, part: 'keys' }, inner);
    writeValue(walk, sink, pair[1], ITEM, definition, { entry, part: 'values', key: pair[0] }, inner);
    leave(walk, sink, opened, line, '</entry>');
  }
}
