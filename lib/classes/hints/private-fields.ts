import type { ClassPlan } from '../plan.js';
import { findDescriptor } from '../properties.js';
import type { Section } from '../section.js';
import { readClassSource } from './class-source.js';
import { functionsOf, membersChanged, membersUsed, THIS } from './method-source.js';

/** The private fields of a section that, for all its source shows, reading would not restore. */
export function unsavedPrivateFields(
  { creation, getters, prototype }: ClassPlan,
  section: Section,
): string[] {
  const sources = section.classes.map(readClassSource);
  const fields = sources.flatMap(({ privateFields }) => privateFields);
  if (fields.length === 0 || section.writeXml || creation.by === 'factory') return [];
  if (getters.length === 0 && creation.by !== 'constructor') return fields;

  const restored = [...getters, 'readXml', 'afterXmlRead']
    .flatMap((name) => functionsOf(findDescriptor(prototype, name)))
    .flatMap(membersUsed)
    .concat(creation.by === 'constructor' ? sources.flatMap(({ constructorUses }) => constructorUses) : []);
  const isIndirect = (member: string): boolean =>
    member === THIS || member in prototype || (member[0] === '#' && !fields.includes(member));
  if (restored.some(isIndirect)) return [];

  // A field that no method changes keeps its initial value.
  const changed = section.prototypes
    .flatMap((one) => Object.values(Object.getOwnPropertyDescriptors(one)).flatMap(functionsOf))
    .filter((method) => !section.classes.includes(method as never))
    .flatMap(membersChanged);
  return fields.filter((field) => !restored.includes(field) && changed.includes(field));
}
