import { entriesOf } from '../../../classes/builtins/collections.js';
import type { Timing } from '../model/metadata.js';
import {
  CLEAR_LABEL,
  CREATION_LABEL,
  callLabel,
  entryLabels,
  itemLabel,
  propertyLabel,
  removalLabel,
} from '../model/order-labels.js';
import type { ObjectDraft } from './object-draft.js';
import { CLEAR, type LoggedStatement } from './statement-log.js';

// Within an object, the writer lists properties, calls and contents in turn.
// The metadata's `order` records where a file does otherwise.

type Labelled = readonly [label: string, statement: LoggedStatement];

/** An object's `order`; `undefined` if the writer needs none. */
export function orderOf(draft: ObjectDraft): Timing[] | undefined {
  const { log, metadata, kind } = draft;
  const properties = labelProperties(draft);
  const calls = log.statements
    .filter(({ role }) => role === 'call')
    .map((call, at): Labelled => [callLabel(at), call]);
  const contents = labelContents(draft);
  const all = [...properties, ...calls, ...contents];
  if (metadata.passedAt) {
    const creation = log.statements.filter(({ role }) => role === 'creation');
    return [...creation.map((it): Labelled => [CREATION_LABEL, it]), ...all].map(([label, { time, via }]) =>
      via ? [label, time, via.time] : [label, time],
    );
  }

  const ranks = new Map(log.statements.map((statement, rank) => [statement, rank]));
  const order = all.map(([label, statement]): Timing => [label, ranks.get(statement) as number]);
  const isUsual = order.every(([, rank], at) => rank > (order[at - 1]?.[1] ?? -1));
  const isCollectionWithProperties = properties.length > 0 && kind !== undefined && kind !== 'date';
  if (isUsual && !log.keepsOverwritten && !isCollectionWithProperties) return undefined;
  // An item without a label follows the one before it, so a run of them needs only its first.
  const isAdd = (at: number): boolean => all[at]?.[1].name === 'add' && all[at][1].role === 'content';
  const followsItem = (at: number): boolean =>
    isAdd(at) && isAdd(at - 1) && order[at]?.[1] === (order[at - 1]?.[1] as number) + 1;
  return order.filter((_, at) => !followsItem(at));
}

function labelProperties({ log, target, plan }: ObjectDraft): Labelled[] {
  const current = log.current('property');
  const keys =
    current.size > 1
      ? new Set([...Object.keys(target), ...(plan?.getters ?? []), ...current.keys()])
      : current.keys();
  return [...keys]
    .filter((key) => current.has(key))
    .map((key) => [propertyLabel(key as string), current.get(key) as LoggedStatement]);
}

/** In the order in which the writer lists them: the emptying, the removals, and then the items or entries. */
function labelContents({ log, target, kind }: ObjectDraft): Labelled[] {
  const current = new Map(log.current('content'));
  const take = (key: unknown, label: string): Labelled[] => {
    const statement = current.get(key);
    current.delete(key);
    return statement ? [[label, statement]] : [];
  };
  const emptying = take(CLEAR, CLEAR_LABEL);
  if (kind !== 'map') {
    const indexes = ([...current.keys()] as number[]).sort((a, b) => a - b);
    return emptying.concat(indexes.flatMap((index) => take(index, itemLabel(index))));
  }
  const keys = entriesOf(target).map(([key]) => key);
  const entries = entryLabels(keys).flatMap((label, at) => take(keys[at], label));
  return [...emptying, ...[...current.keys()].flatMap((key) => take(key, removalLabel(key))), ...entries];
}
