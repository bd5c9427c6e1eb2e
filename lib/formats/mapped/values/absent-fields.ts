// What a field is read as where a document lacks it, and so whether writing may leave it out.

import { refuse } from '../../../errors/error.js';
import type { ObjectOrigin } from '../document/origin.js';
import { layoutOf } from '../model/layout.js';
import type { Field, Model } from '../model/model.js';
import { isSameState, NOTHING, stateOfField } from './field-state.js';
import { isEmpty, isNothing } from './field-values.js';

/** What the field is read as where a document lacks it. */
export function fallbackOf(model: Model, field: Field): unknown {
  if (field.default !== undefined || layoutOf(model).isNeverAbsent(field)) return field.default;
  return model.initialValue(field);
}

/** Records what absent or unread fields hold. `readInto` passes no `object`, whose values are not the document's. */
export function recordAbsence(origin: ObjectOrigin, fields: Iterable<Field>, object?: object): void {
  const { model } = origin;
  for (const field of fields) {
    const state = stateOfField(model, field, object ? field.get(object) : fallbackOf(model, field));
    if (state === NOTHING) continue;
    origin.absent ??= new Map();
    origin.absent.set(field, state);
  }
}

/** An object that is being written, and what it was read from. */
export interface Owner {
  readonly model: Model;
  readonly object: object;
  readonly origin: ObjectOrigin | undefined;
}

/** Whether the field failed to read, with `onError`, and has not been changed since. */
export function isStillUnread(owner: Owner, field: Field, value: unknown): boolean {
  return (owner.origin?.unread.includes(field) ?? false) && isImplied(owner, field, value);
}

/** Whether to write the field. Refuses a value that would not come back, whether it is written or left out. */
export function isWritten(owner: Owner, field: Field, value: unknown, isPresent: boolean): boolean {
  const { model } = owner;
  if (!isPresent && !field.required && isImplied(owner, field, value)) return false;
  if (!isNothing(model, field, value)) return true;

  const fallback = fallbackOf(model, field);
  const comesBack = isNothing(model, field, fallback);
  if (value !== undefined && field.emptyAsNull && !layoutOf(model).isNeverAbsent(field))
    return isPresent || field.required || !comesBack;
  if (field.required) {
    const problem = `it is required, but it is ${value == null ? value : 'empty'}`;
    refuse('MISSING_FIELD', problem, 'Give it a value, or drop `required` from the field.');
  }
  if (comesBack || (value === undefined && mayBeUnset(owner, field, fallback))) return false;
  refuseLeavingOut(model, field, value);
}

/** Whether `undefined` may be left out: it would be read as a `default` or as empty, or was deleted. */
function mayBeUnset({ object }: Owner, field: Field, fallback: unknown): boolean {
  return field.default !== undefined || fallback === null || isEmpty(fallback) || !(field.name in object);
}

function refuseLeavingOut({ type }: Model, field: Field, value: unknown): never {
  const given = field.default === undefined ? `the value that ${type.name} starts with` : 'its default';
  let cure = 'Drop the `default`';
  if (value === null) cure = 'Make the field `nillable` or `emptyAsNull`';
  if (value === undefined) cure = 'Drop that initial value';
  refuse(
    'STATE_LOSS',
    `the document has no way to say ${value == null ? value : 'that it is empty'}, so it would be read back as ${given}`,
    `${cure}, or \`delete\` the property to leave it out all the same.`,
  );
}

function isImplied({ model, origin }: Owner, field: Field, value: unknown): boolean {
  const matches = (state: readonly unknown[]): boolean =>
    isSameState(state, stateOfField(model, field, value));
  if (origin) {
    const state = origin.absent?.get(field);
    return state ? matches(state) : isNothing(model, field, value);
  }
  // Other programs do not know the class's initial values. So new content leaves out only defaults and empty wrappers.
  const mayBeImplied = field.default !== undefined || (field.shape !== 'single' && isEmpty(value));
  return mayBeImplied && matches(stateOfField(model, field, fallbackOf(model, field)));
}
