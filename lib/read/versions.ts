import { callUserCode, refusePromise } from '../classes/hooks.js';
import { defineField, type Section } from '../classes/section.js';
import type { Fields } from '../classes/spec.js';
import { XmlArchiveError } from '../errors.js';
import type { FieldMention, SavedSection } from './body.js';
import type { Definition } from './definitions.js';
import type { Task } from './scheduler.js';
import { LEFT_OUT, type ReadWalk } from './walk.js';

/** Throws unless what was saved at one version can be read at another. */
export function assertVersion(
  walk: ReadWalk,
  name: string,
  [saved, current]: readonly [number, number],
  canReadOlder: boolean,
  remedyForOlder: string,
): void {
  if (saved === current || !walk.settings.suidCheck || (saved < current && canReadOlder)) return;
  throw mismatch(
    name,
    saved,
    current,
    saved < current ? remedyForOlder : 'Read it with the newer program that wrote it.',
  );
}

function mismatch(
  name: string,
  saved: number,
  current: number,
  remedy: string,
  detail = '',
): XmlArchiveError {
  const problem = `${name} was saved at version ${saved}, and the class is at version ${current}${detail}`;
  return new XmlArchiveError('VERSION_MISMATCH', problem, { remedy });
}

/** Throws unless a section can be read. Returns whether it must be migrated first. */
export function checkSectionVersion(walk: ReadWalk, section: Section, saved: number): boolean {
  const { name, suid, spec, readXml } = section;
  if (saved === suid) return false;
  if (spec.suid === 'computed' && walk.settings.suidCheck) {
    throw mismatch(
      name,
      saved,
      suid,
      'Its name or `fields` have changed. Restore them, or pass `suidCheck: false`.',
    );
  }
  const { migrations } = spec;
  const remedy = `Give ${name} \`migrations\` from version ${saved} on, or a readXml that looks at input.suid.`;
  assertVersion(walk, name, [saved, suid], Boolean(migrations ?? readXml), remedy);
  if (!migrations || saved > suid) return false;
  for (let from = saved; from < suid && walk.settings.suidCheck; from++) {
    if (migrations[from]) continue;
    const detail = `, with no migration from version ${from} to ${from + 1}`;
    throw mismatch(name, saved, suid, `Add the step ${from} to its \`migrations\`.`, detail);
  }
  return true;
}

/** Puts what the migrations make of a section's default data in its place. */
export function* migrate(
  walk: ReadWalk,
  definition: Definition,
  section: Section,
  saved: SavedSection,
  suid: number,
): Task {
  let fields: Fields = {};
  for (const mention of saved.fields) {
    const value =
      mention.kind === 'absent' ? LEFT_OUT : yield* walk.argumentOf(mention, definition, mention.field);
    if (value !== LEFT_OUT) defineField(fields, mention.field, value);
  }
  for (const [from, lift] of Object.entries(section.spec.migrations ?? {})) {
    if (Number(from) < suid) continue;
    const name = `the migration of ${section.name} from version ${from}`;
    const given = withCurrentNames(fields, section);
    fields = refusePromise(
      name,
      callUserCode(name, () => lift(given)),
    );
    if (typeof fields !== 'object' || fields === null) {
      throw new XmlArchiveError('HOOK_MISUSE', `${name} returned no object`, {
        remedy: 'Return the fields.',
      });
    }
    dropSuperseded(fields, given, section);
  }

  const nodes = new Map(saved.fields.map(({ field, node }) => [field, node]));
  const lifted = Object.entries(fields).map(
    ([field, value]): FieldMention => ({
      node: nodes.get(field) ?? saved.node,
      kind: 'lifted',
      field,
      isCustom: false,
      lifted: value,
    }),
  );
  saved.fields = [
    ...lifted,
    ...saved.fields.filter(({ kind, field }) => kind === 'absent' && !Object.hasOwn(fields, field)),
  ];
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
