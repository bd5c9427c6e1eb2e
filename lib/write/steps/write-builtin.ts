import type { Builtin } from '../../classes/builtins/builtin.js';
import { isPlatformKey } from '../../classes/builtins/index.js';
import { refuse } from '../../errors/error.js';
import type { Slot } from '../markup/slot.js';
import type { Task, WriteWalk } from '../walk.js';
import type { Definition } from '../write-state.js';
import { annotated, attributesOf, contentsOf, writeContents } from './write-contents.js';
import { advance, andThen, closeAfter, type StepWriter, writeSteps } from './write-steps.js';

const NULL_PROTOTYPE = [['prototype', 'null']] as const;

/** Writes a plain object, or a built-in that has no class of its own. */
export function writeBuiltin(walk: WriteWalk, definition: Definition, slot: Slot): Task | undefined {
  const { emitter } = walk;
  const { value, classWriter, id } = definition;
  const { builtin } = classWriter.plan;
  const symbols = Object.getOwnPropertySymbols(value);
  if (symbols.length > 0) assertNoSymbolState(symbols, value, builtin);
  const keys = classWriter.plan.keysOf(value);
  const writeKey: StepWriter<string> = (_walk, _definition, key) =>
    walk.writeProperty(definition, classWriter.shapes.slotFor(key, keys.length));
  if (builtin.tag === 'object') {
    const attributes = annotated(value, classWriter.hasNullPrototype ? NULL_PROTOTYPE : undefined);
    emitter.openDefinition('object', slot, id, undefined, attributes);
    return closeAfter(walk, writeSteps(walk, definition, keys, writeKey));
  }

  const contents = contentsOf(walk, definition);
  // Text cannot stand beside elements, so where there are fields, it gets an element of its own.
  const text = keys.length === 0 ? contents.text : undefined;
  emitter.openDefinition(
    builtin.tag,
    slot,
    id,
    undefined,
    annotated(value, attributesOf(builtin, contents)),
    text,
  );
  if (text !== undefined) return void emitter.close();
  const writeKeys = (): Task | undefined => closeAfter(walk, writeSteps(walk, definition, keys, writeKey));
  const task = andThen(writeContents(walk, definition, contents), writeKeys);
  return task && advance(walk, definition, task);
}

/** Refuses an enumerable symbol key, and a namespace such as `Math`, which only its `toStringTag` gives away. */
function assertNoSymbolState(symbols: symbol[], value: object, builtin: Builtin): void {
  for (const key of symbols) {
    if (Object.prototype.propertyIsEnumerable.call(value, key) && !isPlatformKey(builtin, key)) {
      const remedy = 'Use a string key, or make the property not enumerable.';
      refuse('UNSUPPORTED_VALUE', `it has the symbol key ${key.toString()}`, remedy);
    }
    const tag = key === Symbol.toStringTag ? Reflect.get(value, key) : undefined;
    if (typeof tag === 'string' && Reflect.get(globalThis, tag) === value) {
      refuse('UNSUPPORTED_VALUE', `${tag} belongs to the platform`, 'Name it with registry.constant.');
    }
  }
}
