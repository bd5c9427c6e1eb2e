import type { ClassPlan } from '../../classes/plan.js';
import type { Registry } from '../../classes/registry.js';

/** A class whose reading runs no code but a constructor without arguments. It lasts for one call. */
export interface OrdinaryClass {
  readonly plan: ClassPlan;
  /** Those that the archive has for it. */
  readonly fields: Map<string, OrdinaryField>;
  /** The fields that the full reader warns of if they are missing, since no constructor supplies them. */
  readonly required: readonly string[];
  hasCheckedAnInstance: boolean;
}

/** A field that a plain assignment restores. */
interface OrdinaryField {
  /** The index of the section that owns it. */
  readonly section: number;
  /** The ID of the latest instance that had it, for each level of nested instances. That shows a repeated field. */
  readonly latestOwners: number[];
}

/** The class that was saved under this name, if it still has that name and is ordinary. */
export function ordinaryClass(name: string, registry: Registry): OrdinaryClass | undefined {
  const plan = registry.classNamed(name);
  if (plan?.name !== name || plan.builtin.tag !== 'object' || plan.isBuiltFromFields) return undefined;
  const { beforeXmlRead, afterXmlRead, readResolve } = plan.hooks;
  if (plan.hasReadHook || beforeXmlRead || afterXmlRead || readResolve) return undefined;
  const listed = plan.creation.by === 'blank' ? plan.sections.flatMap((section) => section.fields ?? []) : [];
  const required = listed.filter((field) => !plan.transient.has(field));
  return { plan, fields: new Map(), required, hasCheckedAnInstance: false };
}

/** Notes a field that the archive has, if it is ordinary. */
export function addField({ plan, fields }: OrdinaryClass, name: string): OrdinaryField | undefined {
  const owner = plan.ownerOf(name);
  if (!owner || plan.transient.has(name) || plan.guarded.has(name) || plan.fieldAliases.has(name))
    return undefined;
  return fields.set(name, { section: plan.sections.indexOf(owner), latestOwners: [] }).get(name);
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
