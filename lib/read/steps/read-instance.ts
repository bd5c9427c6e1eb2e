import type { ClassPlan } from '../../classes/plan.js';
import { type Body, type FieldMention, type Mention, scanBody } from '../elements/body.js';
import { HookInput, prepareForHook } from '../hooks/hook-input.js';
import type { Definition, ReadTask } from '../progress/definition-state.js';
import { keepLeftovers } from '../unknown/unknown-fields.js';
import { assertSectionVersion } from '../versions/check-version.js';
import {
  distributeFields,
  matchSections,
  type SectionMatch,
  takeSurplusFields,
  type UnknownField,
} from '../versions/match-sections.js';
import { migrate } from '../versions/migrate.js';
import type { ReadWalk } from '../walk.js';
import { begin, construct, instantiate } from './construct.js';
import { readContents, readPart } from './read-contents.js';
import { readFields } from './read-fields.js';

/** Reads an instance that was saved by its properties. */
export function readInstance(
  walk: ReadWalk,
  definition: Definition,
  name: string,
  plan: ClassPlan,
): ReadTask {
  const body = scanBody(walk.archive, definition.node, name, plan.builtin);
  // Most classes are as they were saved and have no hook. Their sections need not be told apart.
  const fields = definition.target ? undefined : walk.catalog.unchangedFields(body);
  if (fields) begin(walk, definition, plan, instantiate(walk, definition, plan), body);
  return fields && Object.isExtensible(definition.value)
    ? readFields(walk, definition, fields, plan)
    : readSections(walk, definition, plan, body);
}

/** Reads a built-in base's contents, and then each class's section, base first. */
function* readSections(walk: ReadWalk, definition: Definition, plan: ClassPlan, body: Body): ReadTask {
  const { builtin, isBuiltFromFields } = plan;
  const matches = matchSections(walk.catalog, plan, body);
  if (walk.settings.suidCheck) for (const { section, suid } of matches) assertSectionVersion(section, suid);
  // Where it can, the object exists before any value is read, so that every value may lead back to it.
  const canExist = !isBuiltFromFields && definition.state === 'constructing';
  if (definition.target) walk.publish(definition, definition.target);
  if (canExist && builtin.tag === 'object')
    begin(walk, definition, plan, instantiate(walk, definition, plan), body);
  else if (canExist) yield* build(walk, definition, plan, body, []);

  for (const { section, saved, suid } of matches) {
    if (section.spec.migrations && suid < section.suid)
      yield* migrate(walk, definition, section, saved, suid);
  }
  const unknownSections = body.superclasses.filter((one) => !matches.some(({ saved }) => saved === one));
  const unknownFields = distributeFields(plan, matches, unknownSections);
  if (isBuiltFromFields) yield* build(walk, definition, plan, body, fieldsOf(matches));
  // A live object that has no room for a field of its class must fail, and not pass for restored.
  if (!definition.target) unknownFields.push(...takeSurplusFields(definition.value as object, plan, matches));
  yield* readContents(walk, definition, builtin, body) ?? [];

  const readByName = new Set<Mention>();
  for (const match of matches) {
    if (match.section.readXml)
      yield* runHook(walk, definition, plan, match, { matches, unknownFields, readByName });
    else if (match.fields.length > 0) {
      // `readResolve` must see them all, so none may be postponed.
      if (plan.hooks.readResolve) yield* prepareForHook(walk, definition, match.fields);
      yield* readFields(walk, definition, match.fields, plan);
    }
  }
  const unread = unknownFields.filter(({ mention }) => !readByName.has(mention));
  if (unread.length + unknownSections.length > 0)
    keepLeftovers(walk, definition, plan, unread, unknownSections);
}

function fieldsOf(matches: readonly SectionMatch[]): FieldMention[] {
  return matches.flatMap(({ fields }) => fields);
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
  const instance = yield* construct(walk, definition, plan, given, { body, part, isSaved: true });
  begin(walk, definition, plan, instance, body);
  // Yielding lets the values that were waiting for the object have it, before its hooks look at them.
  yield definition;
}

/** What the hooks of one object's sections share. */
interface SavedData {
  readonly matches: readonly SectionMatch[];
  readonly unknownFields: readonly UnknownField[];
  /** The fields that hooks have asked for with `readField`. */
  readonly readByName: Set<Mention>;
}

function* runHook(
  walk: ReadWalk,
  definition: Definition,
  plan: ClassPlan,
  match: SectionMatch,
  data: SavedData,
): ReadTask {
  const { section, saved, suid } = match;
  const { node, values } = saved;
  // A hook finds a field by name wherever it was saved, its own section's first.
  const fields = [
    ...saved.fields,
    ...fieldsOf(data.matches),
    ...data.unknownFields.map(({ mention }) => mention),
  ];
  yield* prepareForHook(walk, definition, [...match.fields, ...values], fields);
  const input = new HookInput(walk, definition, {
    node,
    suid,
    values,
    fields,
    readDefault: () => readFields(walk, definition, match.fields, plan),
    onField: (mention) => data.readByName.add(mention),
  });
  input.run(() => section.readXml?.(definition.value as object, input));
}
