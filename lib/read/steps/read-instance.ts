import { isContainer } from '../../classes/containers.js';
import type { ClassPlan } from '../../classes/plan.js';
import { type Body, type FieldMention, scanBody } from '../elements/body.js';
import { prepareForHook } from '../hooks/hook-input.js';
import { DefaultData, runReadXml } from '../hooks/read-xml.js';
import type { Definition, ReadTask } from '../progress/definition-state.js';
import { keepLeftovers } from '../unknown/unknown-fields.js';
import { assertSectionVersion } from '../versions/check-version.js';
import { distributeFields, fieldsOf, matchSections, takeSurplusFields } from '../versions/match-sections.js';
import { migrate, needsMigrating } from '../versions/migrate.js';
import type { ReadWalk } from '../walk.js';
import { begin, construct, instantiate, partsOf } from './construct.js';
import { readContents, readPart } from './read-contents.js';
import { readFields } from './read-fields.js';

/** `begin` looks at the saved fields only when it restores a live object. A new instance gets this placeholder. */
const UNUSED_SAVED_FIELDS = { fields: [], hasContents: true };

/** Reads an instance that was saved by its properties. */
export function readInstance(
  walk: ReadWalk,
  definition: Definition,
  name: string,
  plan: ClassPlan,
): ReadTask {
  const body = scanBody(walk.archive, definition.node, name, plan.builtin);
  // Most classes are as they were saved and have no hook. Their sections need not be told apart.
  const unchanged = walk.catalog.classNamed(name).unchanged;
  const fields = definition.target ? undefined : unchanged?.fieldsOf(body);
  if (!unchanged || !fields) return readSections(walk, definition, plan, body);
  if (plan.isBuiltFromFields) return buildAndFill(walk, definition, plan, body, fields);
  const instance = instantiate(walk, definition, plan);
  begin(walk, definition, plan, instance, UNUSED_SAVED_FIELDS);
  if (!Object.isExtensible(instance)) return readSections(walk, definition, plan, body);
  const areData = unchanged.holdsPlainData(instance);
  if (areData) walk.attempt.builder.expectData(instance, unchanged.names);
  return readFields(walk, definition, fields, plan, areData);
}

function* buildAndFill(
  walk: ReadWalk,
  definition: Definition,
  plan: ClassPlan,
  body: Body,
  fields: readonly FieldMention[],
): ReadTask {
  yield* build(walk, definition, plan, body, fields);
  yield* Object.isExtensible(definition.value)
    ? readFields(walk, definition, fields, plan)
    : readSections(walk, definition, plan, body);
}

/** Reads a built-in base's contents, and then each class's section, base first. */
function* readSections(walk: ReadWalk, definition: Definition, plan: ClassPlan, body: Body): ReadTask {
  const { builtin } = plan;
  const matches = matchSections(walk.catalog, plan, body);
  if (walk.settings.suidCheck) for (const { section, suid } of matches) assertSectionVersion(section, suid);
  // Where it can, the object exists before any value is read, so that every value may lead back to it.
  const needsFields =
    (plan.isBuiltFromFields && definition.state === 'constructing') || definition.target !== undefined;
  if (definition.target) walk.publish(definition, definition.target);
  else if (!needsFields && definition.state === 'constructing') {
    if (builtin.tag === 'object')
      begin(walk, definition, plan, instantiate(walk, definition, plan), UNUSED_SAVED_FIELDS);
    else yield* build(walk, definition, plan, body, []);
  }

  const unknownSections = body.superclasses.filter((one) => !matches.some(({ saved }) => saved === one));
  for (const match of matches.filter(needsMigrating)) {
    yield* migrate(walk, definition, plan, match, [...unknownSections, ...matches.map(({ saved }) => saved)]);
  }
  const unknownFields = distributeFields(plan, matches, unknownSections);
  if (needsFields) yield* build(walk, definition, plan, body, fieldsOf(matches));
  const instance = definition.value as object;
  // If a new instance is frozen or sealed, the saved fields that it lacks count as unknown fields. Not so for a live
  // object: there the assignment must fail, or the caller would believe that the object was fully restored.
  if (!definition.target) unknownFields.push(...takeSurplusFields(instance, plan, matches));
  if (walk.archive.layout.omitDefaults && !plan.hasReadHook)
    keepOmittedDefaults(walk, instance, plan, fieldsOf(matches));
  yield* readContents(walk, definition, builtin, body) ?? [];

  const data = plan.hasReadHook ? new DefaultData(matches, unknownFields) : undefined;
  for (const match of matches) {
    if (data && match.section.readXml) yield* runReadXml(walk, definition, plan, match, data);
    else if (match.fields.length > 0) {
      // `readResolve` must see them all, so none may be postponed.
      if (plan.hooks.readResolve) yield* prepareForHook(walk, definition, match.fields);
      yield* readFields(walk, definition, match.fields, plan);
    }
  }
  data?.warnOfUnread(walk, definition, plan);
  const unread = unknownFields.filter(({ mention }) => !data?.readByName.has(mention));
  if (unread.length + unknownSections.length > 0)
    keepLeftovers(walk, definition, plan, unread, unknownSections);
}

/**
 * `omitDefaults` leaves out a field that equals its default, so the constructor's value counts as the saved one. The
 * builder is told so, and restores that value if a setter or another constructor changes it.
 */
function keepOmittedDefaults(
  walk: ReadWalk,
  instance: object,
  plan: ClassPlan,
  saved: readonly FieldMention[],
): void {
  const { builder } = walk.attempt;
  for (const key of plan.keysOf(instance)) {
    const { writable, value } = Object.getOwnPropertyDescriptor(instance, key) ?? {};
    if (!writable || plan.transient.has(key) || saved.some(({ field }) => field === key)) continue;
    builder.assign(instance, key, isContainer(value) ? builder.track(value) : value);
  }
}

/** Makes an instance whose constructor needs saved fields, or whose built-in base needs saved contents. */
function* build(
  walk: ReadWalk,
  definition: Definition,
  plan: ClassPlan,
  body: Body,
  fields: readonly FieldMention[],
): ReadTask {
  const { hiddenFields, holds } = plan.builtin;
  const given = hiddenFields ? [...(body.contents as FieldMention[]), ...fields] : fields;
  const part = holds === 'part' ? yield* readPart(walk, definition, body) : undefined;
  const saved = { fields: given, hasContents: true };
  const { target } = definition;
  const needsNew =
    !target ||
    holds !== undefined ||
    walk.inPlace?.needsNewInstance(walk.settings, target, plan, partsOf(saved));
  const instance = needsNew
    ? yield* construct(walk, definition, plan, given, { body, part, isSaved: true })
    : undefined;
  begin(walk, definition, plan, instance, saved);
  // Yielding lets the values that were waiting for the object have it, before its hooks look at them.
  yield definition;
}
