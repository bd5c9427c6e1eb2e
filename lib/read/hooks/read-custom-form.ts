import { isObject } from '../../classes/containers.js';
import { callCreator } from '../../classes/instances/create-instance.js';
import type { ClassPlan } from '../../classes/plan.js';
import type { DelegateEntry } from '../../classes/spec.js';
import { refuse } from '../../errors/error.js';
import { callHook } from '../../errors/user-code.js';
import { type Body, mentionAt, onlyText, valuesIn } from '../elements/body.js';
import type { Definition, ReadTask } from '../progress/definition-state.js';
import { begin, construct, retryWhileBlocked } from '../steps/construct.js';
import { assertVersion, ONE_STRING } from '../versions/check-version.js';
import { CustomFormVersions } from '../versions/custom-form-versions.js';
import type { ReadWalk } from '../walk.js';
import { HookInput, prepareForHook } from './hook-input.js';

// The forms in which a class takes over its whole element.

/** By `unmarshal` or `readXmlExternal`. */
export function* readByHook(
  walk: ReadWalk,
  definition: Definition,
  name: string,
  plan: ClassPlan,
  form: string,
): ReadTask {
  const { archive } = walk;
  const { node } = definition;
  const values = form === 'text' ? [] : valuesIn(archive, node);
  const text = form === 'text' ? onlyText(archive, node) : undefined;
  // The text counts as one value without a name, which may hold the fields of any class in the chain.
  const saved =
    text === undefined
      ? values
      : [mentionAt(archive, node)].map((mention) => ({ ...mention, field: undefined }));
  const body: Body = { node, name, fields: [], values: saved, superclasses: [], contents: [] };
  const versions = new CustomFormVersions(
    walk,
    definition,
    plan,
    body,
    text === undefined ? 'readXmlExternal' : 'unmarshal',
  );
  const fresh = yield* construct(walk, definition, plan, [], { body, isSaved: false });
  begin(walk, definition, plan, fresh, { fields: [], hasContents: false });
  const instance = definition.value as object;
  walk.attempt.readByHooks.push(definition);

  yield* prepareForHook(walk, definition, values);
  const input = new HookInput(walk, definition, { node, suid: versions.suid, values, versions });
  const { unmarshal, readXmlExternal } = plan.hooks;
  yield* versions.runHook(() =>
    input.run(() => (text === undefined ? readXmlExternal?.(instance, input) : unmarshal?.(instance, text))),
  );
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
    const made = walk.takeConstructed(definition) ?? callCreator(label, () => delegate.fromText(text));
    return walk.publish(definition, made);
  }
  if (!('create' in delegate)) {
    const problem = `${entry.name} was saved as values, and its delegate now reads one string`;
    refuse('WRONG_FORMAT', problem, 'Keep a delegate with `create` under that name.');
  }

  const values = valuesIn(archive, node);
  let input!: HookInput;
  let given: unknown[] = [];
  const made = yield* retryWhileBlocked(function* (onBlocked) {
    // Which values `create` takes and which `fill` does is unknown, so none is waited for.
    if (walk.isDeep) yield* prepareForHook(walk, definition, [], values);
    given = [];
    input = new HookInput(walk, definition, {
      node,
      suid,
      values,
      onBlocked,
      onValue: (value) => given.push(value),
    });
    return () => callCreator(label, () => input.run(() => delegate.create(input)));
  });
  if (given.some(isObject)) walk.attempt.builder.adoptCopiesIn(made, given);
  walk.publish(definition, made);
  yield definition;
  if (!delegate.fill) return;
  yield* prepareForHook(walk, definition, values);
  const takenByCreate = given.length;
  input.run(() => callHook(label, () => delegate.fill?.(made, input)));
  const filledWith = given.slice(takenByCreate);
  if (filledWith.some(isObject)) walk.attempt.builder.adoptCopiesIn(made, filledWith);
}
