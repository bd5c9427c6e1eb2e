import type { ValueDelegate } from '../../classes/spec.js';
import { callHook } from '../../errors/user-code.js';
import { HookOutput } from '../hooks/hook-output.js';
import type { Slot } from '../markup/slot.js';
import { writeUnknown } from '../unknown/write-unknown.js';
import type { Task, WriteWalk } from '../walk.js';
import type { Definition } from '../write-state.js';
import { writeBuiltin } from './write-builtin.js';
import { annotated } from './write-contents.js';
import { writeInstance } from './write-instance.js';
import { advance } from './write-steps.js';

/** Writes an object's element, in the form that its class chose. */
export function writeDefinition(walk: WriteWalk, definition: Definition, slot: Slot): Task | undefined {
  const { classWriter } = definition;
  walk.state.declareVersions(classWriter);
  try {
    if (classWriter.runsHooks) return advance(writeWithHooks(walk, definition, slot));
    return classWriter.label ? writeInstance(walk, definition, slot) : writeBuiltin(walk, definition, slot);
  } catch (error) {
    throw walk.reporter.locate(error, definition);
  }
}

function* writeWithHooks(walk: WriteWalk, definition: Definition, slot: Slot): Task {
  const { state, reporter } = walk;
  const { classWriter, value } = definition;
  const deferredBefore = state.deferred.length;
  // If a hook fails and the work goes on, all of this object is taken back.
  const holds = Number(reporter.isLenient && classWriter.form !== 'unknown');
  walk.holds += holds;
  try {
    if (classWriter.form === 'sections') yield* writeInstance(walk, definition, slot) ?? [];
    else if (classWriter.form === 'unknown') yield* writeUnknown(walk, definition, slot);
    else writeWhole(walk, definition, slot);

    const afterXmlWrite = classWriter.plan.delegate ? undefined : classWriter.plan.hooks.afterXmlWrite;
    // The hook may undo what the deferred part of this object still needs.
    if (afterXmlWrite && state.deferred.length > deferredBefore) state.awaitingAfterWrite.push(definition);
    else afterXmlWrite?.(value);
  } catch (error) {
    throw reporter.locate(error, definition);
  } finally {
    walk.holds -= holds;
  }
  if (walk.shouldPause) yield;
}

function writeWhole(walk: WriteWalk, definition: Definition, slot: Slot): void {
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
