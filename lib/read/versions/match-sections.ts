import type { ClassPlan } from '../../classes/plan.js';
import type { Section } from '../../classes/section.js';
import type { Body, FieldMention, SavedSection } from '../elements/body.js';
import type { Catalog } from './catalog.js';

// A class may have changed since it was saved: a base class added or gone, a field renamed or moved.

/** One of today's sections, with what the archive has for it. */
export interface SectionMatch {
  readonly section: Section;
  /** What was saved under its name. */
  readonly saved: SavedSection;
  /** The version that it was saved at. */
  readonly suid: number;
  /** The fields that it owns today, wherever they were saved. */
  fields: FieldMention[];
}

/** A saved field that no class in the chain can own. */
export interface UnknownField {
  readonly mention: FieldMention;
  readonly savedIn: SavedSection;
}

/** Pairs today's sections with the saved ones. The writer leaves out a base class's section if it is empty. */
export function matchSections(catalog: Catalog, plan: ClassPlan, body: Body): SectionMatch[] {
  return plan.sections.map((section) => {
    const isIt = ({ name = '' }: SavedSection): boolean =>
      name === section.name || catalog.classNamed(name).currentName === section.name;
    const found = section === plan.ownSection ? body : body.superclasses.find(isIt);
    const suid = found ? catalog.suidAt(found.node, found.name as string) : catalog.suidOfEmpty(section.name);
    const saved = found ?? { node: body.node, name: section.name, fields: [], values: [] };
    const isOlder = suid !== undefined && suid < section.suid;
    const wasNoBase =
      isOlder &&
      !found &&
      !catalog.mayHaveSaved(
        section,
        [body, ...body.superclasses].flatMap(({ fields, values }) => [...fields, ...values]),
      );
    return { section, saved, suid: wasNoBase ? section.suid : (suid ?? section.suid), fields: [] };
  });
}

/** Hands each saved field to the section that owns its name today. Returns the rest, less the transient ones. */
export function distributeFields(
  plan: ClassPlan,
  matches: readonly SectionMatch[],
  unknownSections: readonly SavedSection[],
): UnknownField[] {
  const unknown: UnknownField[] = [];
  const sections = [...unknownSections, ...matches.map(({ saved }) => saved)];
  const isSaved = (name: string): boolean =>
    sections.some(({ fields }) => fields.some(({ field }) => field === name));
  for (const savedIn of sections) {
    for (const saved of savedIn.fields) {
      const current = plan.fieldAliases.get(saved.field);
      const mention = current === undefined || isSaved(current) ? saved : { ...saved, field: current };
      if (plan.transient.has(mention.field)) continue;
      const owner = isOnlyGetter(plan, mention) ? undefined : plan.ownerOf(mention.field);
      if (owner) matches[plan.sections.indexOf(owner)]?.fields.push(mention);
      else if (mention.kind !== 'absent') unknown.push({ mention, savedIn });
    }
  }
  return unknown;
}

/** Whether a field has become a value that the class works out for itself. */
function isOnlyGetter(plan: ClassPlan, { field, property }: FieldMention): boolean {
  const descriptor = plan.guarded.get(field);
  return (
    Boolean(descriptor?.get && !descriptor.set) && property === undefined && !plan.getters.includes(field)
  );
}

/** Takes away from the sections, and returns, the fields that a frozen or sealed instance has no room for. */
export function takeSurplusFields(
  instance: object,
  { creation }: ClassPlan,
  matches: readonly SectionMatch[],
): UnknownField[] {
  // A factory may have put any field anywhere.
  if (creation.by === 'factory' || Object.isExtensible(instance)) return [];
  const given = creation.by === 'constructor' ? creation.fields : [];
  const hasRoom = ({ field, kind }: FieldMention): boolean =>
    field in instance || kind === 'absent' || given.includes(field);
  return matches.flatMap((match) => {
    const surplus = match.fields.filter((mention) => !hasRoom(mention));
    match.fields = match.fields.filter(hasRoom);
    return surplus.map((mention) => ({ mention, savedIn: match.saved }));
  });
}

/** All the fields that today's sections own, base first. */
export function fieldsOf(matches: readonly SectionMatch[]): FieldMention[] {
  return matches.reduce<FieldMention[]>((all, { fields }) => all.concat(fields), []);
}
