import type { ClassPlan } from '../../classes/plan.js';
import type { Registry } from '../../classes/registry.js';

/** A class whose reading runs no code but a constructor without arguments. It lasts for one call. */
export interface OrdinaryClass {
  readonly plan: ClassPlan;
  /** The fields that the archive has for it, each with the index of the section that owns it. */
  readonly sectionsByField: Map<string, number>;
  /** The fields that the full reader warns of if they are missing, since no constructor supplies them. */
  readonly required: readonly string[];
  hasCheckedAnInstance: boolean;
}

/** The class that was saved under this name, if it still has that name and is ordinary. */
export function ordinaryClass(name: string, registry: Registry): OrdinaryClass | undefined {
  const plan = registry.classNamed(name);
  if (plan?.name !== name || plan.builtin.tag !== 'object' || plan.isBuiltFromFields) return undefined;
  const { beforeXmlRead, afterXmlRead, readResolve } = plan.hooks;
  if (plan.hasReadHook || beforeXmlRead || afterXmlRead || readResolve) return undefined;
  const listed = plan.creation.by === 'blank' ? plan.sections.flatMap(({ fields }) => fields ?? []) : [];
  const required = listed.filter((field) => !plan.transient.has(field));
  return { plan, sectionsByField: new Map(), required, hasCheckedAnInstance: false };
}

/** The index of the section that owns a field; `undefined` unless a plain assignment restores that field. */
export function sectionOf({ plan, sectionsByField }: OrdinaryClass, field: string): number | undefined {
  const known = sectionsByField.get(field);
  if (known !== undefined) return known;
  const owner = plan.ownerOf(field);
  if (!owner || plan.transient.has(field) || plan.guarded.has(field) || plan.fieldAliases.has(field))
    return undefined;
  sectionsByField.set(field, plan.sections.indexOf(owner));
  return sectionsByField.get(field);
}

/** Whether a new instance holds the saved fields as plain data. Descriptors are slow, so the first speaks for all. */
export function isPlainInstance(type: OrdinaryClass, instance: object): boolean {
  if (!Object.isExtensible(instance)) return false;
  if (type.hasCheckedAnInstance) return true;
  type.hasCheckedAnInstance = true;
  if (Object.getPrototypeOf(instance) !== type.plan.prototype) return false;
  for (const field of type.sectionsByField.keys()) {
    const descriptor = Object.getOwnPropertyDescriptor(instance, field);
    if (descriptor && !descriptor.writable) return false;
  }
  return true;
}
