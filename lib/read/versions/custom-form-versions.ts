import type { ClassPlan } from '../../classes/plan.js';
import type { Body, FieldMention, Mention } from '../elements/body.js';
import { watchProperties } from '../hooks/watch-properties.js';
import type { Definition, ReadTask } from '../progress/definition-state.js';
import { readFields } from '../steps/read-fields.js';
import type { ReadWalk } from '../walk.js';
import { assertSectionVersion, assertVersion, ONE_STRING } from './check-version.js';
import { matchSections, type SectionMatch } from './match-sections.js';
import { migrate, needsMigrating } from './migrate.js';

/** The versions of an object that `unmarshal` or `readXmlExternal` reads: one for each class in its chain. */
export class CustomFormVersions {
  /** For `input.suid`: that of the class that defines the hook, if it declares one; or else the object's own class's. */
  readonly suid: number;
  readonly #walk: ReadWalk;
  readonly #definition: Definition;
  readonly #plan: ClassPlan;
  readonly #matches: SectionMatch[];
  /** The one whose version the hook can see. */
  readonly #shown: SectionMatch;
  #pending: SectionMatch[];

  constructor(walk: ReadWalk, definition: Definition, plan: ClassPlan, body: Body, hook: string) {
    this.#walk = walk;
    this.#definition = definition;
    this.#plan = plan;
    this.#matches = matchSections(walk.catalog, plan, body);
    this.#pending = this.#matches.filter(needsMigrating);
    const author = this.#matches.findLast(({ section }) => section.methods(hook).length > 0);
    // Older archives have no row for the base classes of such an object.
    const hasVersion =
      author?.section.spec.suid !== undefined && walk.catalog.suidOfEmpty(author.section.name) !== undefined;
    const shown = (hasVersion ? author : this.#matches.at(-1)) as SectionMatch;
    this.#shown = shown;
    this.suid = shown.suid;
    for (const match of walk.settings.suidCheck ? this.#matches : [])
      this.#check(match, hook === 'unmarshal');
  }

  #check(match: SectionMatch, isText: boolean): void {
    const shown = this.#shown;
    const { section, suid } = match;
    const isOwn = section === this.#plan.ownSection;
    const hookCanTell =
      !isText && section.spec.suid !== 'computed' && (match === shown || shown.suid < shown.section.suid);
    const remedy = isText
      ? ONE_STRING
      : `Give it \`migrations\`, or raise the \`suid\` of ${shown.section.name} too, for its hook to see.`;
    // A base class's `readXml` is for its own section, which such an object does not have.
    if (hookCanTell || (!isOwn && section.readXml)) assertVersion(section.name, suid, section.suid);
    else if (section.spec.migrations || section.spec.suid === 'computed') assertSectionVersion(section, suid);
    else assertVersion(section.name, suid, section.suid, remedy);
  }

  /** A hook that looks at `input.suid` converts older values itself. */
  leaveToHook(): void {
    this.#pending = this.#pending.filter((match) => match !== this.#shown);
  }

  /** If the hook wrote only named values, they are the fields that the migrations get, before the hook reads them. */
  migrateValues(values: readonly Mention[]): readonly Mention[] {
    const names = new Set(values.map(({ field }) => field));
    if (this.#pending.length === 0 || names.size === 0 || names.size < values.length || names.has(undefined))
      return values;
    this.#walk.run(this.#migrate(values as FieldMention[]));
    return this.#matches.flatMap(({ saved }) => saved.fields);
  }

  /** Runs the hook. If migrations are still due after it, they get the properties that it has set. */
  *runHook(hook: () => void): ReadTask {
    if (this.#pending.length === 0) return hook();
    const { node, value } = this.#definition;
    const plan = this.#plan;
    const instance = value as Record<string, unknown>;
    const keys = keysSetBy(hook, instance, plan).filter((key) => !plan.transient.has(key));
    this.#pending = this.#pending.filter(
      ({ section }) => section.spec.fields === undefined || keys.some((key) => plan.ownerOf(key) === section),
    );
    if (this.#pending.length === 0) return;
    yield* this.#migrate(
      keys.map((field) => ({ node, kind: 'migrated', field, isCustom: false, value: instance[field] })),
    );
    const fields = this.#matches.flatMap(({ saved }) => saved.fields);
    for (const key of keys)
      if (!fields.some(({ field }) => field === key)) this.#walk.attempt.builder.remove(instance, key);
    yield* readFields(this.#walk, this.#definition, fields, plan);
  }

  *#migrate(fields: FieldMention[]): ReadTask {
    const sections = this.#matches.map(({ saved }) => saved);
    (sections.at(-1) as SectionMatch['saved']).fields = fields;
    for (const match of this.#pending.splice(0))
      yield* migrate(this.#walk, this.#definition, this.#plan, match, sections);
  }
}

/** The properties that a hook sets or fills. */
function keysSetBy(hook: () => void, instance: Record<string, unknown>, plan: ClassPlan): string[] {
  const keysOf = (): string[] => [...new Set([...plan.keysOf(instance), ...plan.getters])];
  const before = new Map(keysOf().map((key) => [key, instance[key]]));
  const endWatch = watchProperties(instance, [...before.keys()], true);
  try {
    hook();
  } finally {
    endWatch();
  }
  const touched = endWatch();
  return keysOf().filter(
    (key) => touched.has(key) || !before.has(key) || !Object.is(before.get(key), instance[key]),
  );
}
