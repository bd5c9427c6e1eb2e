import type { ClassPlan } from '../../classes/plan.js';
import { defineField } from '../../classes/properties.js';
import type { Section } from '../../classes/section.js';
import type { Fields } from '../../classes/spec.js';
import { refuse } from '../../errors/error.js';
import { callHook } from '../../errors/user-code.js';
import type { FieldMention, SavedSection } from '../elements/body.js';
import type { Definition, ReadTask } from '../progress/definition-state.js';
import { LEFT_OUT, type ReadWalk } from '../walk.js';
import type { SectionMatch } from './match-sections.js';

export function needsMigrating({ section, suid }: SectionMatch): boolean {
  return section.spec.migrations !== undefined && suid < section.suid;
}

/** Runs a section's migrations, and puts what they make in place of the saved fields among `sections`. */
export function* migrate(
  walk: ReadWalk,
  definition: Definition,
  plan: ClassPlan,
  match: SectionMatch,
  sections: readonly SavedSection[],
): ReadTask {
  const { section, saved, suid } = match;
  const borrowed = fieldsSavedElsewhere(plan, match, sections);
  const offered = [...saved.fields, ...borrowed.values()].filter(({ kind }) => kind !== 'absent');
  // An object that waits for this one's constructor does not exist yet. Most migrations only pass it on, so they
  // are first tried with a placeholder.
  const placeholders = new Map<unknown, FieldMention>();
  const gather = function* (mayStandIn: boolean): ReadTask<() => Fields> {
    const fields: Fields = {};
    for (const mention of offered) {
      const held = mayStandIn ? walk.definitionOf(mention, definition, undefined) : undefined;
      if (held) yield held;
      const isWaiting = held?.state === 'constructing';
      const value = isWaiting ? untouchable() : yield* walk.argumentOf(mention, definition, mention.field);
      if (isWaiting) placeholders.set(value, mention);
      if (value !== LEFT_OUT) defineField(fields, mention.field, value);
    }
    walk.attempt.builder.beforeHook(section.name, fields);
    return () => keepingUnread(fields, [...borrowed.keys()], (given) => lift(given, section, suid));
  };
  const early = yield* gather(definition.state === 'constructing');
  const lifted =
    placeholders.size === 0 ? early() : (liftAround(placeholders, early) ?? (yield* gather(false))());

  const former = new Map(offered.map((mention) => [mention.field, mention]));
  const mentionOf = (field: string): FieldMention => {
    const { node = saved.node, property } = former.get(field) ?? {};
    const value = lifted[field];
    return {
      ...(placeholders.get(value) ?? { node, kind: 'migrated', isCustom: false, property, value }),
      field,
    };
  };
  const isLifted = (field: string): boolean => Object.prototype.propertyIsEnumerable.call(lifted, field);
  // A borrowed field stays in the section that it was saved in, whose own migrations are yet to see it.
  for (const other of borrowed.size > 0 ? sections : []) {
    other.fields = other.fields.flatMap((mention) => {
      if (borrowed.get(mention.field) !== mention) return [mention];
      return isLifted(mention.field) ? [mentionOf(mention.field)] : [];
    });
  }
  const own = Object.keys(lifted).filter((field) => !borrowed.has(field));
  saved.fields = [
    ...own.map(mentionOf),
    ...saved.fields.filter(({ kind, field }) => kind === 'absent' && !isLifted(field)),
  ];
}

/**
 * The fields of a class that stand in other sections: those that it owns today; and, if its own section is empty,
 * those that no other class lists. A base class with no `fields` has all of its own saved in a subclass's section.
 */
function fieldsSavedElsewhere(
  plan: ClassPlan,
  { section, saved }: SectionMatch,
  sections: readonly SavedSection[],
): Map<string, FieldMention> {
  const mayBeItsOwn = ({ field, kind }: FieldMention): boolean => {
    const name = plan.fieldAliases.get(field) ?? field;
    const owner = plan.ownerOf(name);
    if (kind === 'absent' || plan.transient.has(name) || saved.fields.some((own) => own.field === field))
      return false;
    return owner === section || (saved.fields.length === 0 && owner?.spec.fields === undefined);
  };
  const mentions = sections.flatMap((other) => (other === saved ? [] : other.fields.filter(mayBeItsOwn)));
  return new Map(mentions.map((mention) => [mention.field, mention]));
}

/** A borrowed field may be another class's after all. So a migration drops it only if it has read or deleted it. */
function keepingUnread(fields: Fields, borrowed: readonly string[], run: (fields: Fields) => Fields): Fields {
  const unread = new Map(
    borrowed.filter((name) => Object.hasOwn(fields, name)).map((name) => [name, fields[name]]),
  );
  for (const [name, value] of unread) {
    const get = (): unknown => {
      unread.delete(name);
      return value;
    };
    Reflect.defineProperty(fields, name, { get, set: (next) => defineField(fields, name, next) });
  }
  const lifted = { ...run(fields) };
  for (const [name, value] of unread) {
    if (Object.hasOwn(fields, name) && !Object.hasOwn(lifted, name)) defineField(lifted, name, value);
  }
  return lifted;
}

function untouchable(): object {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
}

/** The lifted fields, if the migrations have left each placeholder alone, as a field. */
function liftAround(placeholders: ReadonlyMap<unknown, unknown>, run: () => Fields): Fields | undefined {
  try {
    const lifted = run();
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
    if (typeof fields !== 'object' || fields === null)
      refuse('HOOK_MISUSE', `${name} returned no object`, 'Return the fields.');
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
