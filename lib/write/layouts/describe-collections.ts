import type { Layout } from '../../archive/vocabulary.js';
import type { ClassPlan } from '../../classes/plan.js';
import { callUserCode } from '../../errors/user-code.js';

const DESCRIBABLE = new Set(['object', 'array', 'map', 'set']);

/** The plain Map or array that the layout writes in place of a collection class's instance, if any. */
export function describeCollection(value: object, plan: ClassPlan, layout: Layout): object | undefined {
  const { builtin, sections, delegate, name } = plan;
  const has = (method: PropertyKey): boolean => typeof Reflect.get(value, method) === 'function';
  const isBuiltin = sections.length === 0 && builtin.tag !== 'object';
  // An object with `next` is an iterator, which listing would use up.
  if (isBuiltin || delegate || !DESCRIBABLE.has(builtin.tag) || has('next')) return undefined;

  const isMapLike =
    builtin.tag === 'map' || (builtin.tag === 'object' && has('get') && has('entries') && has('has'));
  if (isMapLike) {
    if (!layout.mapDescription) return undefined;
    return callUserCode(`${name}.entries`, () => new Map((value as Map<unknown, unknown>).entries()));
  }
  if (!layout.collectionDescription || !has(Symbol.iterator)) return undefined;
  return callUserCode(`the iterator of ${name}`, () => [...(value as Iterable<unknown>)]);
}
