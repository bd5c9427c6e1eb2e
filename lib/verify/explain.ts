import { UnknownObject } from '../classes/unknown.js';
import { messageOf, quote, XmlArchiveError } from '../errors/error.js';
import { printPath } from '../errors/path.js';
import type { Difference, Holder } from './difference.js';

/** A difference between an original and its copy, as an error with a path and a remedy. */
export function explain(difference: Difference): XmlArchiveError {
  const { kind, pair } = difference;
  return new XmlArchiveError('STATE_LOSS', problemOf(difference), {
    action: 'restore',
    path: printPath(pair),
    remedy: remedyFor(difference),
    ...(kind === 'threw' && { cause: pair.copy }),
  });
}

/** A difference between the archives of an original and of its copy. It shows state that only hooks can see. */
export function explainArchived(difference: Difference): XmlArchiveError {
  const { pair } = difference;
  const name = (pair.holder?.pair.original as UnknownObject | undefined)?.className ?? 'its class';
  return new XmlArchiveError(
    'STATE_LOSS',
    `the copy is saved otherwise than the original: ${problemOf(difference)}`,
    {
      action: 'restore',
      path: printPath(pair),
      remedy: `Make the hooks or the delegate of ${name} read back all that they write, in the same order.`,
    },
  );
}

function problemOf({ kind, pair: { original, copy } }: Difference): string {
  switch (kind) {
    case 'value':
    case 'class':
      return `it is ${show(original)}, and comes back as ${show(copy)}`;
    case 'size':
      return `it holds ${original} ${original === 1 ? 'item' : 'items'}, and comes back with ${copy}`;
    case 'lookup':
      return 'the copy does not find the keys that it holds';
    case 'threw':
      return `the copy's getter throws: ${messageOf(copy)}`;
    case 'missing':
      return 'the copy lacks it';
    case 'added':
      return 'the copy has it, and the original does not';
    case 'accessor':
      return 'it is an accessor in only one of the original and the copy';
    case 'hidden':
      return 'it is enumerable in only one of the original and the copy';
    case 'split':
      return 'it is shared with another place, and comes back as two objects';
    case 'merged':
      return 'it comes back as the same object as another, which it is not in the original';
  }
}

function show(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  const name =
    value instanceof UnknownObject ? value.className : Object.getPrototypeOf(value)?.constructor?.name;
  return name ? `an instance of ${name}` : 'an object with no class';
}

function remedyFor({ kind, pair }: Difference): string {
  const { holder } = pair;
  if (kind === 'class') {
    return 'Give its class a delegate of its own, or make readResolve() return an instance of that class.';
  }
  if (holder && (holder.pair === pair.owner || !['accessor', 'hidden'].includes(kind))) {
    return remedyInClass(holder, kind);
  }
  return 'Keep it in an enumerable data property with a string key, or make the object an instance of a class whose constructor sets it up.';
}

function remedyInClass({ plan, member }: Holder, kind: Difference['kind']): string {
  const { name, delegate } = plan;
  if (delegate) {
    const orLeaveOut = member
      ? ` If it is no state, also register the class, with ${showKey(member.key)} in \`transient\`.`
      : '';
    return `Make the delegate of ${delegate.name} save and restore it.${orLeaveOut}`;
  }
  if (kind === 'lookup')
    return `Give ${name} a delegate that saves its entries, and builds it anew from them.`;
  const leaveOut = member ? ` If it is no state, list ${showKey(member.key)} in \`transient\`.` : '';
  const useHooks = `save it in the writeXml and readXml of ${name}, or give ${name} a delegate`;
  if (kind === 'accessor' || kind === 'threw') {
    return `Have the constructor of ${name} run, through \`constructorFields\` or \`create\`; or ${useHooks}.${leaveOut}`;
  }
  if (member?.kind === 'getter')
    return `List it in \`accessors\` if it has a setter; or ${useHooks}.${leaveOut}`;
  if (member?.kind === 'hidden' && !member.isAccessor && typeof member.key === 'string')
    return `List it in \`fields\`; or ${useHooks}.${leaveOut}`;
  if (member && member.kind !== 'field') return `You can ${useHooks}.${leaveOut}`;
  return `Make the hooks and setters of ${name} restore it as it was saved, or give ${name} a delegate.${leaveOut}`;
}

const showKey = (key: string | symbol): string => (typeof key === 'symbol' ? key.toString() : quote(key));
