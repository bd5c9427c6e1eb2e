import { readClassSource } from '../../classes/hints/class-source.js';
import { callCreator } from '../../classes/instances/create-instance.js';
import type { ClassPlan } from '../../classes/plan.js';
import { findDescriptor } from '../../classes/properties.js';
import type { Registry } from '../../classes/registry.js';
import { handOver } from './hand-over.js';
import type { StartTag } from './scan/start-tags.js';

/** A class whose reading runs no code but its constructor or factory, and `afterXmlRead`. It lasts for one call. */
export interface OrdinaryClass {
  readonly plan: ClassPlan;
  readonly isBuiltFromFields: boolean;
  /** Those that the archive has for it. */
  readonly fields: Map<string, OrdinaryField>;
  /** The fields that the full reader warns of if they are missing, since no constructor supplies them. */
  readonly required: readonly string[];
  hasCheckedAnInstance: boolean;
}

/** A field that a plain assignment restores. */
export interface OrdinaryField {
  /** The index of the section that owns it. */
  readonly section: number;
  /** Whether the constructor or factory is given it. */
  readonly isGiven: boolean;
  /** False where a copy that the constructor made could probably not be exchanged for the saved object. */
  readonly takesObjects: boolean;
  /** The row of the latest instance that had it. That shows a repeated field. */
  latestOwner: number;
}

/** The class that was saved under this name, if it still has that name and is ordinary. */
export function ordinaryClass(name: string, registry: Registry): OrdinaryClass | undefined {
  const plan = registry.classNamed(name);
  if (plan?.name !== name || plan.builtin.tag !== 'object') return undefined;
  const { beforeXmlRead, readResolve } = plan.hooks;
  if (plan.hasReadHook || beforeXmlRead || readResolve) return undefined;
  const listed = plan.creation.by === 'blank' ? plan.sections.flatMap((section) => section.fields ?? []) : [];
  const required = listed.filter((field) => !plan.transient.has(field));
  return {
    plan,
    isBuiltFromFields: plan.isBuiltFromFields,
    fields: new Map(),
    required,
    hasCheckedAnInstance: false,
  };
}

/** What makes the values that were saved as text under this name, if a delegate does. */
export function textDelegate(className: string, registry: Registry): ((text: string) => object) | undefined {
  const { name, delegate } = registry.delegateNamed(className) ?? {};
  if (!delegate || !('fromText' in delegate)) return undefined;
  return (text) => callCreator(`the delegate of ${name}`, () => delegate.fromText(text));
}

/** Every class in the SUID table must be at today's version. */
export function assertCurrentVersions(rows: readonly StartTag[], registry: Registry): void {
  for (const { type } of rows) {
    const { attributes } = type;
    const [name, saved] = [attributes.get('name') as string, Number(attributes.get('value'))];
    const [plan, delegate] = [registry.classNamed(name), registry.delegateNamed(name)];
    if ((plan?.ownSection ?? delegate)?.suid !== saved || (delegate?.suid ?? saved) !== saved) handOver();
  }
}

/** Notes a field that the archive has, if it is ordinary. */
export function addField({ plan, fields }: OrdinaryClass, name: string): OrdinaryField | undefined {
  const owner = plan.ownerOf(name);
  if (!owner || plan.transient.has(name) || plan.fieldAliases.has(name)) return undefined;
  const { creation } = plan;
  const isArgument = creation.by === 'constructor' && creation.fields.includes(name);
  if (name === '__proto__' || (plan.guarded.has(name) && !isArgument)) return undefined;
  const isGiven = isArgument || creation.by === 'factory';
  const takesObjects =
    isGiven && !plan.guarded.has(name) && !plan.classes.some((type) => readClassSource(type).freezesItself);
  const section = plan.sections.indexOf(owner);
  return fields.set(name, { section, isGiven, takesObjects, latestOwner: -1 }).get(name);
}

/** Whether a new instance holds the saved fields as plain data. Descriptors are slow, so the first speaks for all. */
export function isPlainInstance(type: OrdinaryClass, instance: object): boolean {
  if (!Object.isExtensible(instance)) return false;
  if (type.hasCheckedAnInstance) return true;
  type.hasCheckedAnInstance = true;
  if (Object.getPrototypeOf(instance) !== type.plan.prototype) return false;
  for (const field of type.fields.keys()) {
    const descriptor = Object.getOwnPropertyDescriptor(instance, field);
    if (descriptor && !descriptor.writable) return false;
  }
  return true;
}

/** An instance that was made from its fields mostly holds them already, and may be frozen or have only getters. */
export function assignAfterConstructor(
  instance: Record<string, unknown>,
  name: string,
  value: unknown,
): void {
  if (Object.is(instance[name], value) && (value !== undefined || name in instance)) return;
  if (findDescriptor(instance, name)?.set) handOver();
  instance[name] = value;
}
