import { resolveLimits } from '../xml/limits.js';
import type { Builtin } from './builtins/builtin.js';
import { entriesOf, membersOf } from './builtins/collections.js';
import { readClassSource } from './hints/class-source.js';
import type { ObjectOutput } from './hooks.js';
import type { ClassPlan } from './plan.js';
import type { Registry } from './registry.js';

const NO_LIMITS = resolveLimits({ size: Number.POSITIVE_INFINITY, length: Number.POSITIVE_INFINITY });

/**
 * Whether two values have the same classes and the same state, at any depth and around any cycle.
 * What a write hook writes is state too. An object whose state is out of sight equals only itself.
 * A property named `ignoredKey` counts nowhere.
 */
export function equalByStructure(
  first: unknown,
  second: unknown,
  registry: Registry,
  ignoredKey?: string,
): boolean {
  const assumed = new Map<object, Set<object>>();
  const pending: Array<[unknown, unknown]> = [[first, second]];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [a, b] = pair;
    if (Object.is(a, b)) continue;
    if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
    if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
    if (assumed.get(a)?.has(b)) continue;
    assumed.set(a, (assumed.get(a) ?? new Set<object>()).add(b));

    const [ours, theirs] = [stateOf(a, registry, ignoredKey), stateOf(b, registry, ignoredKey)];
    if (!ours || !theirs || ours.length !== theirs.length) return false;
    for (let index = ours.length - 1; index >= 0; index--) pending.push([ours[index], theirs[index]]);
  }
  return true;
}

function stateOf(value: object, registry: Registry, ignoredKey: string | undefined): unknown[] | undefined {
  const plan = registry.planOf(value);
  const { builtin, delegate, hooks, transient } = plan;
  if (delegate && 'toText' in delegate.delegate) return [delegate.delegate.toText(value)];
  if (hooks.marshal) return [hooks.marshal(value)];
  const written = writtenByHooks(value, plan);
  if (written && (delegate || hooks.writeXmlExternal)) return written;
  const { getters } = plan;
  const hidden = plan.sections
    .flatMap((section) => (written && section.writeXml ? [] : section.classes))
    .flatMap((type) => readClassSource(type).privateFields);
  const isUnknown = plan.sections.length > 0 && !plan.isRegistered && Object.keys(value).length === 0;
  if (isUnknown || (getters.length === 0 && plan.withoutTransient(hidden).length > 0)) return undefined;

  const keys = builtin.tag === 'array' ? Object.keys(value) : plan.keysOf(value);
  const names = [...new Set([...keys, ...getters, ...(builtin.hiddenFields ?? [])])];
  const fields = names
    .filter(
      (name) => name !== ignoredKey && !transient.has(name) && !(name === 'stack' && builtin.hiddenFields),
    )
    .sort();
  return [
    fields.length,
    ...fields,
    ...fields.map((name) => Reflect.get(value, name)),
    ...builtinContentsOf(value, builtin),
    ...(written ?? []),
  ];
}

/** The calls that an object's write hooks make, or nothing where they need a real writer. */
function writtenByHooks(value: object, { delegate, hooks, sections }: ClassPlan): unknown[] | undefined {
  const calls: unknown[] = [];
  const record =
    (name: string | symbol) =>
    (...values: unknown[]) =>
      void calls.push(name, ...values);
  const out = new Proxy({} as ObjectOutput, {
    get: (_, name) => (name === 'context' ? undefined : record(name)),
  });
  try {
    if (delegate && 'write' in delegate.delegate) delegate.delegate.write(value, out);
    else if (hooks.writeXmlExternal) hooks.writeXmlExternal(value, out);
    else for (const { writeXml } of sections) writeXml?.(value, out);
    return calls;
  } catch {
    return undefined;
  }
}

/** What an object holds outside its properties: a Map's entries, a Set's members, or a list of other values. */
export function builtinContentsOf(value: object, builtin: Builtin): unknown[] {
  if (builtin.tag === 'map') return entriesOf(value);
  if (builtin.tag === 'set') return membersOf(value);
  const { attributes = {}, text, part } = builtin.describe(value, NO_LIMITS);
  return [...Object.values(attributes), text, part];
}
