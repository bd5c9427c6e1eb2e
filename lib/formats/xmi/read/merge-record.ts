import { SOFA, SOFA_DATA, TOP } from '../model/builtin-types.js';
import type { CasSchema } from '../model/cas-schema.js';
import { type FeatureStructure, isPlainArray } from '../model/records.js';
import type { TypeSystem } from '../model/type-system.js';
import type { PendingRecord } from './pending-records.js';

/** Turns what a delta says of an existing record into the changes to make. `undefined` removes a feature. */
export function planChanges(schema: CasSchema, pending: PendingRecord, filter?: TypeSystem): void {
  const { type, values } = pending;
  const record = pending.record as FeatureStructure;
  if (type === SOFA) {
    keepSofa(record, values);
    return;
  }
  const present = schema.featuresIn(record);
  // A changed record is written whole, so what it omits is removed.
  for (const name of present.keys()) if (!values.has(name)) values.set(name, undefined);
  if (!filter) return;
  // But the sender never saw what the filter hid, so that keeps its old value.
  const isHidden = (value: unknown): boolean => !filter.has(schema.typeOf(value) ?? TOP);
  const restore = (value: unknown, old: unknown): unknown => (value === null && isHidden(old) ? old : value);
  for (const [name, value] of values) {
    const old = present.get(name);
    if (filter.features(type)?.has(name) === false) values.delete(name);
    else if (isPlainArray(value) && Array.isArray(old) && value.length === old.length) {
      for (const [index, item] of value.entries()) value[index] = restore(item, old[index]);
    } else values.set(name, restore(value, old));
  }
}

/** A delta cannot change a sofa's name, its number, or data that it has already. Nor can it reset any feature to null. */
function keepSofa(sofa: FeatureStructure, values: Map<string, unknown>): void {
  const hasData = SOFA_DATA.some((name) => sofa[name] !== null);
  for (const name of ['sofaID', 'sofaNum', ...(hasData ? SOFA_DATA : [])]) values.delete(name);
  for (const [name, value] of values) if (value === null) values.delete(name);
}
