import type { ClassPlan } from '../plan.js';
import { findDescriptor, type Section } from '../section.js';
import { membersChanged, membersUsed, readClassSource } from './source.js';

/** The private fields of a section that, for all its source shows, reading would not restore. */
export function unsavedPrivateFields(plan: ClassPlan, section: Section): string[] {
  const { creation, getters, prototype, transient } = plan;
  const sources = section.classes.map(readClassSource);
  const fields = sources
    .flatMap(({ privateFields }) => privateFields)
    .filter((field) => !transient.has(field));
  if (fields.length === 0 || section.writeXml || creation.by === 'factory') return [];
  if (getters.length === 0 && creation.by !== 'constructor') return fields;

  const restorers = [...getters, 'readXml', 'afterXmlRead'].flatMap((name) =>
    codeOf(findDescriptor(prototype, name)),
  );
  const restored = new Set([
    ...restorers.flatMap(membersUsed),
    ...(creation.by === 'constructor' ? sources.flatMap(({ constructorUses }) => constructorUses) : []),
  ]);
  const isField = (member: string): boolean =>
    sources.some(({ privateFields }) => privateFields.includes(member));
  const isIndirect = (member: string): boolean =>
    member === 'this' || member in prototype || (member[0] === '#' && !isField(member));
  if ([...restored].some(isIndirect)) return [];

  // A field that no method changes keeps its initial value.
  const methods = section.prototypes.flatMap((one) =>
    Object.values(Object.getOwnPropertyDescriptors(one)).flatMap(codeOf),
  );
  const changed = new Set(
    methods.filter((method) => !section.classes.includes(method as never)).flatMap(membersChanged),
  );
  return fields.filter((field) => !restored.has(field) && changed.has(field));
}

function codeOf(descriptor: PropertyDescriptor | undefined): object[] {
  return [descriptor?.get, descriptor?.set, descriptor?.value].filter((code) => typeof code === 'function');
}
