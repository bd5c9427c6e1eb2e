import type { ClassPlan } from '../../classes/plan.js';
import type { Section } from '../../classes/section.js';
import type { Body, FieldMention, SavedSection } from '../elements/body.js';
import type { ReadWalk } from '../walk.js';
import { checkSectionVersion } from './check-version.js';

/** One of today's sections, with what the archive has for it. */
export interface Share {
  readonly section: Section;
  /** What was saved under its name. */
  readonly saved: SavedSection;
  readonly suid: number;
  readonly mustMigrate: boolean;
  /** The fields that it owns, wherever they were saved. */
  readonly fields: FieldMention[];
}

/** A field that no class in the chain can own. */
export interface Stray {
  readonly mention: FieldMention;
  readonly savedIn: SavedSection;
}

/** Pairs today's sections with the saved ones, and checks their versions. */
export function matchSections(walk: ReadWalk, plan: ClassPlan, body: Body): Share[] {
  const { catalog } = walk;
  const { sections } = plan;
  const shares: Share[] = [];
  for (let index = 0; index < sections.length; index++) {
    const section = sections[index] as Section;
    const found = index === sections.length - 1 ? body : savedAs(walk, section, body);
    const savedSuid = found
      ? catalog.suidAt(found.node, found.name as string)
      : catalog.suidOfEmpty(section.name);
    const suid = savedSuid ?? section.suid;
    const saved = found ?? { node: body.node, name: section.name, fields: [], values: [] };
    shares.push({ section, saved, suid, mustMigrate: checkSectionVersion(walk, section, suid), fields: [] });
  }
  return shares;
}

function savedAs({ catalog }: ReadWalk, section: Section, { superclasses }: Body): SavedSection | undefined {
  for (const saved of superclasses) {
    if (saved.name === section.name || catalog.classNamed(saved.name as string).currentName === section.name)
      return saved;
  }
  return undefined;
}

/** The saved sections of classes that are no longer, or not yet, in the chain. */
export function orphansOf(body: Body, shares: readonly Share[]): readonly SavedSection[] {
  const isOrphan = (section: SavedSection): boolean => !shares.some(({ saved }) => saved === section);
  return body.superclasses.some(isOrphan) ? body.superclasses.filter(isOrphan) : [];
}

/** Hands each saved field to the section that owns its name today. Returns the rest, less the transient ones. */
export function routeFields(
  walk: ReadWalk,
  plan: ClassPlan,
  shares: readonly Share[],
  orphans: readonly SavedSection[],
): Stray[] {
  const strays: Stray[] = [];
  const count = orphans.length + shares.length;
  const sectionAt = (index: number): SavedSection =>
    orphans[index] ?? (shares[index - orphans.length] as Share).saved;
  const isSaved = (name: string): boolean =>
    Array.from({ length: count }, (_, index) => sectionAt(index)).some(({ fields }) =>
      fields.some(({ field }) => field === name),
    );

  for (let index = 0; index < count; index++) {
    const savedIn = sectionAt(index);
    for (const saved of savedIn.fields) {
      const current = plan.fieldAliases.size > 0 ? plan.fieldAliases.get(saved.field) : undefined;
      const mention = current === undefined || isSaved(current) ? saved : { ...saved, field: current };
      if (plan.transient.has(mention.field)) continue;
      const owner = isOnlyGetter(walk, plan, mention) ? undefined : plan.ownerOf(mention.field);
      if (owner) shares[plan.sections.indexOf(owner)]?.fields.push(mention);
      else if (mention.kind !== 'absent') strays.push({ mention, savedIn });
    }
  }
  return strays;
}

/** Takes out of the shares the fields that a frozen or sealed instance has no room for. */
export function takeSurplus(instance: object, { creation }: ClassPlan, shares: readonly Share[]): Stray[] {
  // A factory may have put any field anywhere.
  if (creation.by === 'factory' || Object.isExtensible(instance)) return [];
  const hasRoom = ({ field, kind }: FieldMention): boolean =>
    field in instance ||
    kind === 'absent' ||
    (creation.by === 'constructor' && creation.fields.includes(field));
  return shares.flatMap(({ fields, saved }) => {
    const all = fields.splice(0);
    fields.push(...all.filter(hasRoom));
    return all.filter((mention) => !hasRoom(mention)).map((mention) => ({ mention, savedIn: saved }));
  });
}

/** Whether a field has become a value that the class works out for itself. */
function isOnlyGetter({ archive }: ReadWalk, plan: ClassPlan, { node, field }: FieldMention): boolean {
  const descriptor = plan.guarded.get(field);
  if (!descriptor?.get || descriptor.set) return false;
  return archive.tree.attribute(node, 'property') === undefined && !plan.getters.includes(field);
}
