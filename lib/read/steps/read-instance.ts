import type { ClassPlan } from '../../classes/plan.js';
import { type Body, type FieldMention, type Mention, scanBody } from '../elements/body.js';
import { HookInput, prepareForHook } from '../hooks/hook-input.js';
import { restoreInPlace } from '../in-place/restore-in-place.js';
import { OrdinaryClass } from '../ordinary.js';
import type { Definition } from '../progress/definitions.js';
import type { Task } from '../progress/scheduler.js';
import { keepLeftovers } from '../unknown/unknown-fields.js';
import type { SavedClass } from '../versions/catalog.js';
import {
  matchSections,
  orphansOf,
  routeFields,
  type Share,
  type Stray,
  takeSurplus,
} from '../versions/match-sections.js';
import { migrate } from '../versions/migrate.js';
import type { ReadWalk } from '../walk.js';
import { construct, instantiate } from './construct.js';
import { readContents, readPart } from './read-contents.js';
import { restoreFields } from './read-fields.js';

/** Reads an instance by its properties: a built-in base's contents, then each section, base first. */
export function* readSections(walk: ReadWalk, definition: Definition, name: string, plan: ClassPlan): Task {
  const { builtin } = plan;
  const body = scanBody(walk.archive, definition.node, name, builtin);
  const shares = matchSections(walk, plan, body);
  const isBuilt = plan.isBuiltFromFields;
  // Where it can, the object exists before any value is read, so that every value may lead back to it.
  const canExist = !isBuilt && definition.state === 'constructing';
  if (definition.target) walk.publish(definition, definition.target);
  if (canExist && builtin.tag === 'object')
    begin(walk, definition, plan, instanceFor(walk, definition, plan), body);
  else if (canExist) yield* build(walk, definition, plan, body, []);

  for (const { section, saved, suid, mustMigrate } of shares) {
    if (mustMigrate) yield* migrate(walk, definition, section, saved, suid);
  }
  const orphans = orphansOf(body, shares);
  const strays = routeFields(walk, plan, shares, orphans);
  if (isBuilt) yield* build(walk, definition, plan, body, shares);
  // A live object that lacks a field of its class must not pass for restored.
  if (!definition.target) strays.push(...takeSurplus(definition.value as object, plan, shares));
  yield* readContents(walk, definition, builtin, body) ?? [];

  const consumed = plan.hasReadHook ? new Set<Mention>() : undefined;
  for (const share of shares) {
    if (consumed && share.section.readXml)
      yield* runHook(walk, definition, plan, share, { shares, strays, consumed });
    else if (share.fields.length > 0) {
      // `readResolve` must see them all, so none may be postponed.
      if (plan.hooks.readResolve) yield* prepareForHook(walk, definition, share.fields);
      yield* restoreFields(walk, definition, share.fields, plan);
    }
  }
  if (strays.length > 0 || orphans.length > 0) {
    keepLeftovers(
      walk,
      definition,
      plan,
      strays.filter(({ mention }) => !consumed?.has(mention)),
      orphans,
    );
  }
}

/** The same, for an instance to which the shortcut applies. */
export function readOrdinary(
  walk: ReadWalk,
  definition: Definition,
  saved: SavedClass,
  plan: ClassPlan,
): Task | undefined {
  if (saved.ordinary === undefined) saved.ordinary = OrdinaryClass.of(walk, saved);
  const { node, target } = definition;
  if (!saved.ordinary || target || walk.archive.tree.attribute(node, 'suid') !== undefined) return undefined;
  const instance = instanceFor(walk, definition, plan);
  begin(walk, definition, plan, instance);
  return saved.ordinary.hasRoomIn(instance)
    ? saved.ordinary.fill(definition, readSectionsAfterAll)
    : readSectionsAfterAll(walk, definition);
}

function readSectionsAfterAll(walk: ReadWalk, definition: Definition): Task {
  const name = walk.archive.classOf(definition.node) as string;
  return readSections(walk, definition, name, walk.catalog.classNamed(name).plan as ClassPlan);
}

/** A new instance, or the one that the quick reader has made for this definition. */
function instanceFor({ archive, constructed }: ReadWalk, { node }: Definition, plan: ClassPlan): object {
  return constructed?.take(archive.tree.attribute(node, 'objectID')) ?? instantiate(plan);
}

function fieldsOf(shares: readonly Share[]): FieldMention[] {
  return shares.flatMap(({ fields }) => fields);
}

function* build(
  walk: ReadWalk,
  definition: Definition,
  plan: ClassPlan,
  body: Body,
  shares: readonly Share[],
): Task {
  const { builtin } = plan;
  const hidden = builtin.hiddenFields ? (body.contents as FieldMention[]) : [];
  const fields = [...hidden, ...fieldsOf(shares)];
  const part = builtin.holds === 'part' ? yield* readPart(walk, definition, body) : undefined;
  begin(
    walk,
    definition,
    plan,
    yield* construct(walk, definition, plan, fields, { body, part, isSaved: true }),
    body,
  );
  // Lets the values that were waiting for the object have it, before its hooks look at them.
  yield definition;
}

/** Makes a new instance, or the live object that takes over its state, the definition's value. */
export function begin(
  walk: ReadWalk,
  definition: Definition,
  plan: ClassPlan,
  fresh: object,
  body?: Body,
): void {
  const value = definition.target && body ? restoreInPlace(walk, definition.target, fresh, body) : fresh;
  walk.publish(definition, value);
  plan.hooks.beforeXmlRead?.(
    value,
    definition.parent?.state === 'failed' ? undefined : definition.parent?.value,
  );
}

interface Routed {
  readonly shares: readonly Share[];
  readonly strays: readonly Stray[];
  /** The fields that hooks have asked for by name. */
  readonly consumed: Set<Mention>;
}

function* runHook(
  walk: ReadWalk,
  definition: Definition,
  plan: ClassPlan,
  share: Share,
  routed: Routed,
): Task {
  const { section, saved, suid } = share;
  const strays = routed.strays.map(({ mention }) => mention);
  // A hook finds a field by name wherever it was saved, its own section's first.
  const fields = [...saved.fields, ...fieldsOf(routed.shares), ...strays];
  const reachable = [...share.fields, ...saved.values];
  yield* prepareForHook(walk, definition, reachable, fields);

  const input = new HookInput(
    walk,
    definition,
    { node: saved.node, suid, values: saved.values, fields },
    {
      readDefault: () => restoreFields(walk, definition, share.fields, plan),
      onField: (mention) => routed.consumed.add(mention),
    },
  );
  input.run(() => section.readXml?.(definition.value as object, input));
}
