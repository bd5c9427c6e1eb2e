// Whether a field is written at all.

import { XmlArchiveError } from '../errors.js';
import { isSameState, NOTHING, stateOfField } from './compare.js';
import type { Field } from './model/field.js';
import type { Model } from './model/model.js';
import type { Origin } from './origin.js';
import type { Survey } from './survey.js';
import { describeValue, isEmpty, isNothing } from './values.js';

/** What the field is read as where a document lacks it. */
function fallbackOf(model: Model, field: Field): unknown {
  if (field.default !== undefined || model.layout.isNeverAbsent(field)) return field.default;
  return model.initialValue(field);
}

/** Notes what the absent fields hold in a new `object`. An existing one may hold more than reading gave it. */
export function recordAbsence(origin: Origin, fields: readonly Field[], object: object | undefined): void {
  const { model } = origin;
  for (const field of fields) {
    const state = stateOfField(model, field, object ? field.get(object) : fallbackOf(model, field));
    if (state === NOTHING) continue;
    origin.absent ??= new Map();
    origin.absent.set(field, state);
  }
}

/** Refuses a value that neither writing nor leaving out would bring back. */
export function isWritten(
  model: Model,
  field: Field,
  value: unknown,
  survey: Survey,
  origin: Origin | undefined,
): boolean {
  if (value === undefined) return field.required && refuseMissing(value);
  const isPresent = survey.has(field);
  if (!isPresent && !field.required && goesWithoutSaying(model, field, value, origin)) return false;
  if (!isNothing(model, field, value)) return true;

  const comesBack = isNothing(model, field, fallbackOf(model, field));
  if (field.emptyAsNull && !model.layout.isNeverAbsent(field))
    return isPresent || field.required || !comesBack;
  if (field.required) refuseMissing(value);
  if (comesBack) return false;
  const given = field.default === undefined ? `the value that ${model.type.name} starts with` : 'its default';
  throw new XmlArchiveError(
    'STATE_LOSS',
    `the document has no way to say ${value === null ? 'null' : 'that it is empty'}, so it would be read back as ${given}`,
    {
      remedy: `${value === null ? 'Make the field `nillable` or `emptyAsNull`' : 'Drop the `default`'}, or set it to undefined to leave it out.`,
    },
  );
}

function goesWithoutSaying(model: Model, field: Field, value: unknown, origin: Origin | undefined): boolean {
  const matches = (state: readonly unknown[]): boolean =>
    isSameState(state, stateOfField(model, field, value));
  if (origin) {
    const state = origin.absent?.get(field);
    return state ? matches(state) : isNothing(model, field, value);
  }
  // A class's initial values are no concern of the format, so new content spells them out, bar empty wrappers.
  const mayBeImplied = field.default !== undefined || (field.shape !== 'single' && isEmpty(value));
  return mayBeImplied && matches(stateOfField(model, field, fallbackOf(model, field)));
}

function refuseMissing(value: unknown): never {
  const found = value == null ? describeValue(value) : 'empty';
  throw new XmlArchiveError('MISSING_FIELD', `it is required, but it is ${found}`, {
    remedy: 'Give it a value, or drop `required` from the field.',
  });
}
