import { defineField } from '../../classes/properties.js';
import type { Section } from '../../classes/section.js';
import type { Fields } from '../../classes/spec.js';
import { XmlArchiveError } from '../../errors/error.js';
import { callHook } from '../../errors/user-code.js';
import type { FieldMention, SavedSection } from '../elements/body.js';
import type { Definition, ReadTask } from '../progress/definition-state.js';
import { LEFT_OUT, type ReadWalk } from '../walk.js';

/** Puts what the migrations make of a section's default data in its place. */
export function* migrate(
  walk: ReadWalk,
  definition: Definition,
  section: Section,
  saved: SavedSection,
  suid: number,
): ReadTask {
  const present = saved.fields.filter(({ kind }) => kind !== 'absent');
  // An object that waits for this one's constructor cannot be had. Mostly a migration only passes it on.
  const placeholders = new Map<unknown, FieldMention>();
  const gather = function* (mayStandIn: boolean): ReadTask<Fields> {
    const fields: Fields = {};
    for (const mention of present) {
      const held = mayStandIn ? walk.definitionOf(mention, definition, undefined) : undefined;
      if (held) yield held;
      const isWaiting = held?.state === 'constructing';
      const value = isWaiting ? untouchable() : yield* walk.argumentOf(mention, definition, mention.field);
      if (isWaiting) placeholders.set(value, mention);
      if (value !== LEFT_OUT) defineField(fields, mention.field, value);
    }
    return fields;
  };

  const early = yield* gather(definition.state === 'constructing');
  const fields =
    placeholders.size === 0
      ? lift(early, section, suid)
      : (liftAround(placeholders, early, section, suid) ?? lift(yield* gather(false), section, suid));

  const former = new Map(saved.fields.map((mention) => [mention.field, mention]));
  const lifted = Object.entries(fields).map(([field, value]): FieldMention => {
    const { node = saved.node, property } = former.get(field) ?? {};
    return {
      ...(placeholders.get(value) ?? { node, kind: 'migrated', isCustom: false, property, value }),
      field,
    };
  });
  saved.fields = [
    ...lifted,
    ...saved.fields.filter(({ kind, field }) => kind === 'absent' && !Object.hasOwn(fields, field)),
  ];
}

function untouchable(): object {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
}

/** The lifted fields, if the migrations have left each placeholder alone, as a field. */
function liftAround(
  placeholders: ReadonlyMap<unknown, unknown>,
  fields: Fields,
  section: Section,
  suid: number,
): Fields | undefined {
  try {
    const lifted = lift(fields, section, suid);
    const values = Object.values(lifted);
    return [...placeholders.keys()].every((placeholder) => values.includes(placeholder)) ? lifted : undefined;
  } catch {
    return undefined;
  }
}

function lift(saved: Fields, section: Section, suid: number): Fields {
  let fields = saved;
  for (const [from, step] of Object.entries(section.spec.migrations ?? {})) {
    if (Number(from) < suid) continue;
    const name = `the migration of ${section.name} from version ${from}`;
    const given = withCurrentNames(fields, section);
    fields = callHook(name, () => step(given));
    if (typeof fields !== 'object' || fields === null) {
      throw new XmlArchiveError('HOOK_MISUSE', `${name} returned no object`, {
        remedy: 'Return the fields.',
      });
    }
    dropSuperseded(fields, given, section);
  }
  return fields;
}

/** A migration may know a renamed field by either name. Only the saved one is enumerable, so a copy has it once. */
function withCurrentNames(fields: Fields, { spec }: Section): Fields {
  for (const [former, current] of Object.entries(spec.fieldAliases ?? {})) {
    if (!Object.hasOwn(fields, former) || Object.hasOwn(fields, current)) continue;
    Reflect.defineProperty(fields, current, {
      get: () => fields[former],
      set: (value) => defineField(fields, former, value),
      configurable: true,
    });
  }
  return fields;
}

/** A migration that copies all, and sets a field by today's name, has not meant to keep the former one too. */
function dropSuperseded(lifted: Fields, given: Fields, { spec }: Section): void {
  const has = (fields: Fields, name: string): boolean =>
    Object.prototype.propertyIsEnumerable.call(fields, name);
  for (const [former, current] of Object.entries(spec.fieldAliases ?? {})) {
    const isNew = has(lifted, current) && !has(given, current);
    if (isNew && Object.is(lifted[former], given[former])) Reflect.deleteProperty(lifted, former);
  }
}
