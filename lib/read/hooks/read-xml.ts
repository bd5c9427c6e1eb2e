import type { ClassPlan } from '../../classes/plan.js';
import { XmlArchiveError } from '../../errors/error.js';
import type { FieldMention, Mention } from '../elements/body.js';
import type { Definition, ReadTask } from '../progress/definition-state.js';
import { readFields } from '../steps/read-fields.js';
import { fieldsOf, type SectionMatch, type UnknownField } from '../versions/match-sections.js';
import type { ReadWalk } from '../walk.js';
import { HookInput, prepareForHook } from './hook-input.js';

/** One object's saved fields, as the `readXml` hooks of its sections share them. */
export class DefaultData {
  readonly fields: readonly FieldMention[];
  /** The fields that hooks have asked for with `readField`. */
  readonly readByName = new Set<Mention>();
  /** The sections whose hooks have not called `defaultRead`. */
  readonly skipped: SectionMatch[] = [];

  constructor(matches: readonly SectionMatch[], unknownFields: readonly UnknownField[]) {
    this.fields = fieldsOf(matches).concat(unknownFields.map(({ mention }) => mention));
  }

  warnOfUnread(walk: ReadWalk, definition: Definition, { creation, prototype }: ClassPlan): void {
    if (this.skipped.length === 0 || creation.by === 'factory') return;
    // A hook may know a renamed field by its former name, which has the same element.
    const used = new Set(
      [...this.readByName].map(({ node, field, kind }) => (kind === 'migrated' ? field : node)),
    );
    const given = creation.by === 'constructor' ? creation.fields : [];
    const isLost = ({ node, field, kind }: FieldMention): boolean =>
      kind !== 'absent' && !given.includes(field) && !used.has(kind === 'migrated' ? field : node);
    for (const { section, fields } of this.skipped) {
      const lost = fields.filter(isLost).map(({ field }) => field);
      const describe = (): XmlArchiveError =>
        new XmlArchiveError(
          'STATE_LOSS',
          `${section.name}.readXml leaves saved fields unread: ${lost.join(', ')}`,
          {
            ...walk.archive.tree.position(definition.node),
            remedy:
              'Call input.defaultRead() in it, or input.readField for each; or name them in `transient`.',
          },
        );
      if (lost.length > 0) walk.reporter.warn(prototype, `unread ${section.name}`, describe, definition);
    }
  }
}

/** Hands one section to its class's `readXml`. */
export function* runReadXml(
  walk: ReadWalk,
  definition: Definition,
  plan: ClassPlan,
  match: SectionMatch,
  data: DefaultData,
): ReadTask {
  const { section, saved, suid } = match;
  const { node, values } = saved;
  // A hook finds a field by name wherever it was saved, its own section's first.
  const fields = [...saved.fields, ...data.fields];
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
  if (!input.hasReadDefault) data.skipped.push(match);
  if (values.length > 0 && walk.attempt.readByHooks.at(-1) !== definition)
    walk.attempt.readByHooks.push(definition);
}
