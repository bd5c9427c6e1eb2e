import { quote, XmlArchiveError } from '../../errors/error.js';
import type { Reporter } from '../../errors/reporter.js';
import { hookFailure } from '../../errors/user-code.js';
import type { ClassPlan } from '../plan.js';
import { findDescriptor } from '../properties.js';
import type { Place, SavedProperty } from './saved-properties.js';

// What a read tells of the saved values that did not come back.

/** A property would not take its value. `wasGiven` says that the object's constructor or factory has had it. */
export function reportStuckProperty(
  reporter: Reporter,
  target: object,
  className: string,
  key: string,
  { access, failure, place, wasReadOnly }: SavedProperty,
  wasGiven: boolean,
): void {
  const where = [place?.owner, place?.step, place?.position] as const;
  const setter = `the setter ${className}.${key}`;
  const problem =
    access === 'setter'
      ? `${setter} does not keep the saved value`
      : `the property ${quote(key)} is frozen or read-only, and cannot take its saved value`;
  const remedy =
    access === 'setter'
      ? 'Let it keep every value that its getter can give, convert the old values in a migration, or give its class a delegate.'
      : 'Give it a setter, pass it to the constructor by `constructorFields` or `create`, or give its class a delegate.';
  const describe = (): XmlArchiveError => new XmlArchiveError('STATE_LOSS', problem, { remedy });
  // A getter that the constructor made, or whose value it was given, works that value out for itself.
  const isDerived =
    access !== 'setter' && findDescriptor(target, key)?.get && (wasGiven || Object.hasOwn(target, key));

  if (failure) reporter.reportAt(hookFailure(setter, failure.thrown), ...where);
  else if (isDerived) return;
  else if (wasReadOnly && !wasGiven) reporter.reportAt(describe(), ...where);
  else reporter.warn(Object.getPrototypeOf(target) ?? Object.prototype, `stuck ${key}`, describe, ...where);
}

/** For an instance that no constructor has given its initial values. */
export function warnOfMissingFields(
  reporter: Reporter,
  instance: object,
  plan: ClassPlan,
  place?: Place,
): void {
  const { name, listedFields, transient } = plan;
  const missing = listedFields.filter((field) => !(field in instance) && !transient.has(field));
  if (missing.length === 0) return;
  const problem = `${name} is read without its constructor, and the file has no value for ${missing.join(', ')}`;
  const remedy = `Give ${name} \`constructorFields\` or \`create\`, so that its initial values apply; or set them in a migration or in afterXmlRead.`;
  const describe = (): XmlArchiveError =>
    new XmlArchiveError('STATE_LOSS', problem, { ...place?.position, remedy });
  reporter.warn(plan.prototype, 'missing fields', describe, place?.owner, place?.step);
}
