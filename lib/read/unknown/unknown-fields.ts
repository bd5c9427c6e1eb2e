import type { ClassPlan } from '../../classes/plan.js';
import { type Leftovers, leftovers } from '../../classes/unknown.js';
import { quote, XmlArchiveError } from '../../errors/error.js';
import type { SavedSection } from '../elements/body.js';
import type { Definition, ReadTask } from '../progress/definition-state.js';
import type { UnknownField } from '../versions/match-sections.js';
import { LEFT_OUT, type ReadWalk } from '../walk.js';
import { keepSection } from './unknown-classes.js';

/** Deals with the fields and the superclass sections that an object's class has no place for. */
export function keepLeftovers(
  walk: ReadWalk,
  definition: Definition,
  plan: ClassPlan,
  fields: readonly UnknownField[],
  unknownSections: readonly SavedSection[],
): void {
  const { unknownFields } = walk.settings;
  const holdsData = (section: SavedSection): boolean =>
    section.values.length > 0 || fields.some(({ savedIn }) => savedIn === section);
  const sections = unknownSections.filter(holdsData);
  if (unknownFields === 'keep' && fields.length + sections.length > 0) {
    const task = readLeftovers(walk, definition, definition.value as object, fields, sections);
    walk.attempt.leftovers.push({ owner: definition, task });
  }
  if (unknownFields !== 'error') return;

  const refuse = (what: string, node: unknown, field?: string): void => {
    const error = new XmlArchiveError('UNKNOWN_FIELD', `${plan.name} has no ${what}`, {
      remedy: "Add it, list its former name as an alias, or pass `unknownFields: 'keep'`.",
    });
    walk.leaveOut(error, node, definition, field);
  };
  for (const { mention } of fields) refuse(`field ${quote(mention.field)}`, mention.node, mention.field);
  for (const { name = '', node, values } of sections)
    if (values.length > 0) refuse(`superclass ${quote(name)}`, node);
}

function* readLeftovers(
  walk: ReadWalk,
  definition: Definition,
  instance: object,
  fields: readonly UnknownField[],
  sections: readonly SavedSection[],
): ReadTask {
  const kept: Leftovers = { fields: [], sections: [] };
  for (const section of sections) {
    const unowned = new Set(
      fields.filter(({ savedIn }) => savedIn === section).map(({ mention }) => mention.node),
    );
    const restored = section.fields.filter(({ node }) => !unowned.has(node)).map(({ node }) => node);
    kept.sections.push(yield* keepSection(walk, definition, section.node, new Set(restored)));
  }
  for (const { mention, savedIn } of fields) {
    if (sections.includes(savedIn)) continue;
    const value = yield* walk.valueOf(mention, definition, mention.field);
    const section = walk.catalog.classNamed(savedIn.name as string).currentName;
    if (value !== LEFT_OUT) kept.fields.push({ section, name: mention.field, value });
  }
  // If `readResolve` gave another object, that is the one that will be saved again.
  const isSameClass = Object.getPrototypeOf(Object(definition.value)) === Object.getPrototypeOf(instance);
  leftovers.set(walk.attempt.builder.resolve(isSameClass ? (definition.value as object) : instance), kept);
}
