// What an instance shows to be wrong with its mapping. Each check runs on the first instance that a call meets.

import type { Locator } from '../../../classes/instances/builder.js';
import { type ErrorCode, quote, XmlArchiveError } from '../../../errors/error.js';
import type { Reporter } from '../../../errors/reporter.js';
import { nearMissOf } from '../../../errors/spelling.js';
import type { Field, Model } from '../model/model.js';

/** Warns of a field whose name the instance lacks, although it has an unmapped property of nearly that name. */
export function warnOfMisspeltFields(model: Model, object: object, warn: Warn): void {
  const names = model.fields.map(({ name }) => name);
  const unmapped = Object.keys(object).filter((key) => !names.includes(key));
  for (const field of model.fields) {
    const meant = field.name in object ? undefined : nearMissOf(field.name, unmapped);
    if (meant === undefined) continue;
    warn(
      field,
      'BAD_REGISTRATION',
      `the mapping of ${model.type.name} has the field ${quote(field.name)}, but the property is ${quote(meant)}`,
      'Correct the name in `fields`. If the class has both properties, declare both in it.',
    );
  }
}

/** Only the constructor or a read hook can make an instance's own getters and setters again, as for MobX. */
export function warnOfOwnAccessors(model: Model, object: object, warn: Warn): void {
  if (model.constructible.creation.by !== 'blank' || hasReadHook(object)) return;
  const accessors = model.fields.filter(({ name }) => Object.getOwnPropertyDescriptor(object, name)?.get);
  if (accessors.length === 0) return;
  const names = accessors.map(({ name }) => name).join(', ');
  warn(
    model,
    'STATE_LOSS',
    `${model.type.name} is read without its constructor, so its own getters and setters would come back as plain values: ${names}`,
    "Give its mapping `create`: 'new', or a function that calls the constructor.",
  );
}

/** Warns of the fields that the document lacks, and that only the constructor would have filled. */
export function warnOfUnsetFields(model: Model, object: object, absent: readonly Field[], warn: Warn): void {
  if (!model.isBlankByDefault) return;
  for (const field of absent) {
    if (field.required || field.name in object || field.get(object) !== undefined) continue;
    warn(
      field,
      'MISSING_FIELD',
      `the document lacks ${field.name}, and ${model.type.name} is read without its constructor, so it stays undefined`,
      "Give the field a `default`, or the mapping a `create` function. If undefined is right, say `create: 'blank'`.",
    );
  }
}

export function hasReadHook(object: object): boolean {
  return 'beforeXmlRead' in object || 'afterXmlRead' in object;
}

/** Gives a warning at the current place, once for each `subject` and `remedy`. */
export type Warn = (subject: Field | Model, code: ErrorCode, problem: string, remedy: string) => void;

export function warner(reporter: Reporter, locate: Locator): Warn {
  return (subject, code, problem, remedy) => {
    const { owner, step, position } = locate();
    const describe = () => new XmlArchiveError(code, problem, { remedy });
    reporter.warn(subject, remedy, describe, owner, step, position);
  };
}
