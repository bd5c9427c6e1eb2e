import { callCreator } from '../../classes/instances/create-instance.js';
import type { ClassPlan } from '../../classes/plan.js';
import type { DelegateEntry } from '../../classes/spec.js';
import { refuse } from '../../errors/error.js';
import { callHook } from '../../errors/user-code.js';
import { type Body, onlyText, valuesIn } from '../elements/body.js';
import type { Definition, ReadTask } from '../progress/definition-state.js';
import { begin, construct, retryWhileBlocked } from '../steps/construct.js';
import { assertVersion } from '../versions/check-version.js';
import type { ReadWalk } from '../walk.js';
import { HookInput, prepareForHook } from './hook-input.js';

// The forms in which a class takes over its whole element.

const ONE_STRING = 'One string carries no version that its reader could see. Restore the `suid`.';

/** By `unmarshal` or `readXmlExternal`. */
export function* readByHook(
  walk: ReadWalk,
  definition: Definition,
  name: string,
  plan: ClassPlan,
  form: string,
): ReadTask {
  const { archive, catalog } = walk;
  const { node } = definition;
  const current = plan.ownSection?.suid ?? 1;
  const suid = catalog.suidAt(node, name) ?? current;
  const isComputed = plan.ownSection?.spec.suid === 'computed';
  const readsOlder = form === 'external' && !isComputed;
  if (walk.settings.suidCheck) assertVersion(plan.name, suid, current, readsOlder ? undefined : ONE_STRING);

  const values = form === 'text' ? [] : valuesIn(archive, node);
  const body: Body = { node, name, fields: [], values, superclasses: [], contents: [] };
  begin(walk, definition, plan, yield* construct(walk, definition, plan, [], { body, isSaved: false }), body);
  const instance = definition.value as object;
  if (form === 'text') return void plan.hooks.unmarshal?.(instance, onlyText(archive, node));

  yield* prepareForHook(walk, definition, values);
  const input = new HookInput(walk, definition, { node, suid, values });
  input.run(() => plan.hooks.readXmlExternal?.(instance, input));
}

export function* readByDelegate(
  walk: ReadWalk,
  definition: Definition,
  name: string,
  entry: DelegateEntry,
  form: string,
): ReadTask {
  const { archive, catalog } = walk;
  const { node } = definition;
  const { delegate } = entry;
  const label = `the delegate of ${entry.name}`;
  const suid = catalog.suidAt(node, name) ?? entry.suid;
  if (walk.settings.suidCheck)
    assertVersion(entry.name, suid, entry.suid, form === 'text' ? ONE_STRING : undefined);
  if (definition.target) {
    refuse('WRONG_TYPE', `${label} makes new objects, so none can be restored in place`, 'Use readObject.');
  }
  if (form === 'text' && 'fromText' in delegate) {
    const text = onlyText(archive, node);
    const made = callCreator(label, () => delegate.fromText(text));
    return walk.publish(definition, made);
  }
  if (!('create' in delegate)) {
    const problem = `${entry.name} was saved as values, and its delegate now reads one string`;
    refuse('WRONG_FORMAT', problem, 'Keep a delegate with `create` under that name.');
  }

  const values = valuesIn(archive, node);
  let input!: HookInput;
  const made = yield* retryWhileBlocked(label, function* (onBlocked) {
    // Which values `create` takes and which `fill` does is unknown, so none is waited for.
    if (walk.isDeep) yield* prepareForHook(walk, definition, [], values);
    input = new HookInput(walk, definition, { node, suid, values, onBlocked });
    return () => input.run(() => delegate.create(input));
  });
  walk.publish(definition, made);
  yield definition;
  if (!delegate.fill) return;
  yield* prepareForHook(walk, definition, values);
  input.run(() => callHook(label, () => delegate.fill?.(made, input)));
}
