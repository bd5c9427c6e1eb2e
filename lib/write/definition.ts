import type { ValueDelegate } from '../classes/spec.js';
import { callHook } from '../errors/user-code.js';
import { annotated } from './contents.js';
import { HookOutput } from './hook-output.js';
import { writeUnknown } from './kept.js';
import type { Definition } from './ledger.js';
import { writeSections } from './sections.js';
import type { Slot } from './slot.js';
import type { Task, WriteWalk } from './walk.js';

/** Writes an object's element, in the form that its class chose. */
export function writeDefinition(walk: WriteWalk, definition: Definition, slot: Slot): Task | undefined {
  const { recipe } = definition;
  recipe.declareVersions(walk.ledger);
  return recipe.runsHooks ? writeWithHooks(walk, definition, slot) : writeSections(walk, definition, slot);
}

function* writeWithHooks(walk: WriteWalk, definition: Definition, slot: Slot): Task {
  const { ledger, reporter } = walk;
  const { recipe, value } = definition;
  const deferredBefore = ledger.deferred.length;
  // If a hook fails and the work goes on, all of this object is taken back.
  const holds = Number(reporter.isLenient && recipe.form !== 'unknown');
  walk.holds += holds;
  try {
    if (recipe.form === 'sections') yield* writeSections(walk, definition, slot) ?? [];
    else if (recipe.form === 'unknown') yield* writeUnknown(walk, definition, slot);
    else writeWhole(walk, definition, slot);

    const afterXmlWrite = recipe.plan.delegate ? undefined : recipe.plan.hooks.afterXmlWrite;
    // The hook may undo what the deferred part of this object still needs.
    if (afterXmlWrite && ledger.deferred.length > deferredBefore) ledger.awaitingAfterWrite.push(definition);
    else afterXmlWrite?.(value);
  } catch (error) {
    throw reporter.locate(error, definition);
  } finally {
    walk.holds -= holds;
  }
  if (walk.shouldPause) yield;
}

function writeWhole(walk: WriteWalk, definition: Definition, slot: Slot): void {
  const { value, id, recipe, text } = definition;
  const { plan, form, label } = recipe;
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
