import type { JavaCall } from '../model/java-object.js';
import type { GraphBuilder } from './graph-builder.js';
import type { ObjectDraft } from './object-draft.js';
import { CLEAR, type LoggedStatement } from './statement-log.js';
import { accessorCall } from './statement-runner.js';

// A value shows only the last thing that a file put into a property or an entry. Java also runs the earlier
// statements, and another call may see their effect. So those that can matter are added to `$calls`.

/** Leaves no overwritten statement in any log, and each log in the order of time. */
export function settleOverwritten(builder: GraphBuilder): void {
  // Backwards, since a getter's result may add a statement to its holder, which is older.
  for (const draft of [...builder.drafts.values()].reverse()) if (draft.log.isMixed) settle(builder, draft);
}

/**
 * In Unidata's format, only an object's own calls can see a value that is later overwritten.
 * So in an object without calls, the last value simply takes the place of the first.
 */
export function forgetUnseen({ drafts }: GraphBuilder): void {
  for (const { log, calls, metadata } of drafts.values()) {
    if (!log.isMixed || calls || metadata.fields) continue;
    log.keepsOverwritten = false;
    const firstTimes = new Map(log.statements.toReversed().map(({ key, time }) => [key, time]));
    for (const statement of log.statements) statement.time = firstTimes.get(statement.key) as number;
  }
}

function settle(builder: GraphBuilder, draft: ObjectDraft): void {
  const { log } = draft;
  const isOverwritten = ({ role }: LoggedStatement): boolean => role === 'overwritten';

  const kept = log.statements.filter(
    (it) => isOverwritten(it) && log.keepsOverwritten && it.name !== undefined,
  );
  log.statements = log.statements.filter((it) => !isOverwritten(it));
  for (const statement of kept) {
    statement.role = 'call';
    statement.call = callFor(builder, statement);
  }
  const keeper = (kept.length > 0 && repeatGetter(builder, draft)) || draft;
  keeper.log.statements = keeper.log.statements.concat(kept);
  for (const each of new Set([draft, keeper])) {
    const calls = each.log.statements.sort((a, b) => a.time - b.time).flatMap(({ call }) => call ?? []);
    if (calls.length > 0) Object.assign(builder.callsOf(each), calls);
  }
}

/**
 * A getter's list that the file gets again and empties stays a plain Array. What it held before goes into a call
 * of the same getter on its holder. Returns the result of that call.
 */
function repeatGetter(builder: GraphBuilder, { origin, log, isHeld }: ObjectDraft): ObjectDraft | undefined {
  const clear = log.current('content').get(CLEAR);
  if (typeof origin?.[1].name !== 'object' || clear?.via !== origin[1] || !clear.name || isHeld)
    return undefined;
  const [holder, getter] = origin;
  const result = builder.unnamed(undefined);
  holder.log.add({ ...getter, role: 'overwritten', result });
  getter.time = clear.time - 0.5;
  holder.log.keepsOverwritten = holder.log.isMixed = true;
  return builder.drafts.get(result.value);
}

function callFor(builder: GraphBuilder, { name, values, result }: LoggedStatement): JavaCall {
  const call =
    typeof name === 'object' ? accessorCall(result ? 'get' : 'set', name) : { method: name as string };
  return { ...call, arguments: builder.argumentList(values), ...(result && { result: result.value }) };
}
