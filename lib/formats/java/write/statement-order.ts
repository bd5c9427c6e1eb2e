import { decapitalize, entryIn, keyOfName } from '../model/java-object.js';
import type { Metadata, Timing } from '../model/metadata.js';
import {
  CREATION_LABEL,
  entryLabels,
  isContentLabel,
  isPropertyLabel,
  propertyLabel,
} from '../model/order-labels.js';
import type { Bean, Statement } from './statement-model.js';

// Puts one object's statements back into the order of the file that it was read from.

export interface StatementGroups {
  readonly members: readonly Statement[];
  readonly calls: readonly Statement[];
  readonly contents: readonly Statement[];
}

export function arrangeStatements(
  bean: Bean,
  groups: StatementGroups,
  metadata: Metadata,
  contentsGoFirst: boolean,
): Statement[] {
  const { members, calls, contents } = groups;
  if (metadata.order) return byOrder(bean, groups, metadata, contentsGoFirst && calls.length === 0);
  if (calls.length > 0) return byTurns(groups, metadata);
  // A collection with `types` and no `order` was stored before orders were recorded, and is written as it was then.
  return contentsGoFirst && !metadata.types ? contents.concat(members) : members.concat(contents);
}

/** The user may have edited the object. A statement that `order` does not know follows the others of its kind. */
function byOrder(
  bean: Bean,
  { members, calls, contents }: StatementGroups,
  { order = [], passedAt }: Metadata,
  contentsGoFirst: boolean,
): Statement[] {
  const indexes = new Map<string | undefined, number>(order.map(([label], index) => [label, index]));
  const timingOf = (label: string | undefined): Timing | undefined => order[indexes.get(label) ?? -1];
  const timesOf = (isOfKind: (label: string) => boolean): number[] =>
    order
      .filter(([label]) => isOfKind(label))
      .map(([, time]) => time)
      .sort((a, b) => a - b);
  const justAfter = (time: number | undefined) => (time === undefined ? undefined : time + 0.5);
  const contentTimes = timesOf(isContentLabel);
  const end = justAfter(timesOf(() => true).at(-1));
  const place = (statement: Statement, timing: Timing | undefined, otherwise: number | undefined): void => {
    statement.time = timing?.[1] ?? otherwise;
    statement.via = timing?.[2];
  };

  // If the user has deleted a property or an entry, the calls that gave it its earlier values go too.
  const present = new Set([...members, ...contents].map(({ label }) => label));
  const isDeleted = (call: Statement): boolean =>
    labelsSetBy(call).some(
      (label) => !present.has(label) && (timingOf(label)?.[1] ?? -1) > (call.time ?? Infinity),
    );

  const afterMembers = timesOf(isPropertyLabel).at(-1) ?? justAfter(contentTimes.at(-1));
  for (const member of members) place(member, timingOf(member.label), afterMembers);
  for (const call of calls) place(call, timingOf(call.label), end);
  let latest = contentTimes[0] ?? (contentsGoFirst ? undefined : end);
  let latestIndex = -1;
  for (const statement of contents) {
    // An entry that has moved ahead of others has lost its time, and each `add` must follow the one before.
    const index = indexes.get(statement.label) ?? -1;
    const timing = index > latestIndex ? order[index] : undefined;
    place(
      statement,
      statement.name === 'add' && timing && timing[1] < (latest ?? 0) ? undefined : timing,
      latest,
    );
    if (latest !== undefined) latest = Math.max(latest, statement.time as number);
    latestIndex = Math.max(latestIndex, index);
  }

  const statements = [...contents, ...members, ...calls.filter((call) => !isDeleted(call))].sort(
    (a, b) => (a.time ?? -1) - (b.time ?? -1),
  );
  bean.passedAt = passedAt;
  if (!passedAt || order.length === 0) for (const statement of statements) statement.time = undefined;
  else if ('call' in bean.creation)
    bean.creation = {
      ...bean.creation,
      call: { ...bean.creation.call, time: timingOf(CREATION_LABEL)?.[1] },
    };
  return statements;
}

/** If `call` sets a property or an entry, the labels that this may have. */
function labelsSetBy({ verb, name, values, isStatic }: Statement): string[] {
  const [key] = values;
  if (isStatic) return [];
  if (name === 'put' && values.length === 2) return key?.is === 'literal' ? entryLabels([key.value]) : [];
  const spelling = name.slice('set'.length);
  const names = verb === 'field' ? [name] : name.startsWith('set') ? [decapitalize(spelling), spelling] : [];
  return values.length === 1 ? names.map((each) => propertyLabel(keyOfName(each))) : [];
}

/** Properties, calls and contents; or as `turns` and `itemsTurn` say, in a graph that was stored with those. */
function byTurns(
  { members, calls, contents }: StatementGroups,
  { turns, itemsTurn = calls.length }: Metadata,
): Statement[] {
  const byTurn: Statement[][] = [[], ...calls.map(() => [])];
  const statementsOf = (turn: number): Statement[] => byTurn[turn] ?? (byTurn.at(-1) as Statement[]);
  for (const member of members) statementsOf(entryIn(turns, member.step as string) ?? 0).push(member);
  for (const statement of contents) statementsOf(itemsTurn).push(statement);
  for (const [turn, call] of calls.entries()) statementsOf(turn).push(call);
  return byTurn.flat();
}

/** Each pause splits a getter's result's statements. Those after it are to follow one of its holder's `$calls`. */
export function applyPauses(bean: Bean, pauses: NonNullable<Metadata['pauses']>): void {
  for (const [count, turn] of pauses.toReversed()) {
    const call = bean.origin?.holder.calls[turn];
    if (!call) continue;
    call.sequels ??= [];
    call.sequels.push({ bean, statements: bean.statements.splice(count) });
  }
}
