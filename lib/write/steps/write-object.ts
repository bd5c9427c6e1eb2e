import type { TextDelegate, ValueDelegate } from '../../classes/spec.js';
import { refuse } from '../../errors/error.js';
import { callHook, callUserCode } from '../../errors/user-code.js';
import type { ClassWriter } from '../class-writer.js';
import { HookOutput } from '../hooks/hook-output.js';
import type { Slot } from '../markup/slot.js';
import { writeUnknown } from '../unknown/write-unknown.js';
import type { Task, WriteWalk } from '../walk.js';
import type { Definition } from '../write-state.js';
import { writeBuiltin } from './write-builtin.js';
import { annotated } from './write-contents.js';
import { writeInstance } from './write-instance.js';
import { writeQuickly } from './write-quickly.js';
import { advance } from './write-steps.js';

/** Writes an object's element, in the form that its class chose. */
export function writeDefinition(walk: WriteWalk, definition: Definition, slot: Slot): Task | undefined {
  const { classWriter } = definition;
  const { plan, form, label } = classWriter;
  if (classWriter.declaredInEpoch !== walk.state.epoch && form !== 'unknown') {
    for (const { name, suid } of plan.delegate ? [plan.delegate] : plan.sections)
      walk.state.declare(name, suid);
    classWriter.declaredInEpoch = walk.state.epoch;
  }
  try {
    if (classWriter.runsHooks) return advance(walk, definition, writeWithHooks(walk, definition, slot));
    if (walk.quickSink && classWriter.quickTag && slot.isPlain)
      return writeQuickly(walk, walk.quickSink, definition, slot);
    return (label ? writeInstance : writeBuiltin)(walk, definition, slot);
  } catch (error) {
    throw walk.reporter.locate(error, definition);
  }
}

function* writeWithHooks(walk: WriteWalk, definition: Definition, slot: Slot): Task {
  const { state, reporter } = walk;
  const { classWriter, value } = definition;
  const deferredBefore = state.deferred.length;
  // With `onError`, the walk removes this object's output if one of its hooks fails. A stream cannot recall what it
  // has sent, so it must not pause until the object is complete.
  const holds = Number(reporter.isLenient && classWriter.form !== 'unknown');
  walk.holds += holds;
  try {
    if (classWriter.form === 'sections') yield* writeInstance(walk, definition, slot) ?? [];
    else if (classWriter.form === 'unknown') yield* writeUnknown(walk, definition, slot);
    else writeCustomForm(walk, definition, slot);

    const afterXmlWrite = classWriter.plan.delegate ? undefined : classWriter.plan.hooks.afterXmlWrite;
    // If part of this object is deferred, the hook must wait: it may undo what `beforeXmlWrite` set up.
    if (afterXmlWrite && state.deferred.length > deferredBefore) state.awaitingAfterWrite.push(definition);
    else afterXmlWrite?.(value);
  } finally {
    walk.holds -= holds;
  }
  if (walk.shouldPause) yield;
}

/** Writes an object whose class has taken over its whole element. */
function writeCustomForm(walk: WriteWalk, definition: Definition, slot: Slot): void {
  const { value, id, classWriter, text } = definition;
  const { plan, form, label } = classWriter;
  walk.emitter.openDefinition('object', slot, id, label, annotated(value, [['form', form]]), text);
  if (form === 'external')
    new HookOutput(walk, definition).run((out) => plan.hooks.writeXmlExternal?.(value, out));
  else if (form === 'delegate') {
    const delegate = plan.delegate?.delegate as ValueDelegate<object>;
    const hook = `the delegate of ${label?.name}`;
    new HookOutput(walk, definition).run((out) => callHook(hook, () => delegate.write(value, out)));
  }
  walk.emitter.close();
}

/** The text of an object that is saved as one string; null if its `marshal` declines. */
export function textOf(value: object, { plan }: ClassWriter): string | null {
  const delegate = plan.delegate?.delegate as TextDelegate<object> | undefined;
  const hook = delegate ? `the toText of ${plan.delegate?.name}` : `${plan.name}.marshal`;
  const text = delegate ? callUserCode(hook, () => delegate.toText(value)) : plan.hooks.marshal?.(value);
  if (typeof text === 'string' || (text === null && !delegate)) return text;
  refuse('HOOK_MISUSE', `${hook} returned a value of type ${typeof text}`, 'Return a string.');
}

export function runAfterWrite({ reporter }: WriteWalk, definition: Definition): void {
  try {
    definition.classWriter.plan.hooks.afterXmlWrite?.(definition.value);
  } catch (error) {
    reporter.reportAt(error, definition);
  }
}
