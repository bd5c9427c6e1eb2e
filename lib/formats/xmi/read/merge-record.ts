import { isObject } from '../../java/model/java-object.js';
import { isArrayType, SOFA, SOFA_DATA } from '../model/builtin-types.js';
import type { Cas } from '../model/cas.js';
import { featuresIn } from '../model/record-classes.js';
import type { Sofa } from '../model/records.js';
import type { TypeSystem } from '../model/type-system.js';
import type { Draft } from './pending-records.js';

/** Turns what a delta says of an existing record into the changes to make. `undefined` removes a feature. */
export function planChanges(cas: Cas, { type, values }: Draft, record: object, filter?: TypeSystem): void {
  if (type === SOFA) {
    keepSofa(record as Sofa, values);
    return;
  }
  const present = isArrayType(type)
    ? new Map([['elements', record]])
    : featuresIn(record, cas.planOf(record));
  // A changed record is written whole, so what it omits is gone: unless its sender never saw it.
  for (const name of present.keys()) if (!values.has(name)) values.set(name, undefined);
  if (!filter) return;
  const isHidden = (value: unknown): boolean => {
    const valueType = isObject(value) ? cas.typeOf(value) : undefined;
    return valueType !== undefined && !filter.has(valueType);
  };
  const restore = (value: unknown, old: unknown): unknown => (value === null && isHidden(old) ? old : value);
  for (const [name, value] of values) {
    const old = present.get(name);
    if (filter.features(type)?.has(name) === false) values.delete(name);
    else if (
      Array.isArray(value) &&
      Array.isArray(old) &&
      value.length === old.length &&
      !('$type' in value)
    ) {
      values.set(
        name,
        value.map((item, index) => restore(item, old[index])),
      );
    } else values.set(name, restore(value, old));
  }
}

/** A sofa's name, its number and its data, once set, are final, and nothing of it is ever reset. */
function keepSofa(sofa: Sofa, values: Map<string, unknown>): void {
  const hasData = SOFA_DATA.some((name) => sofa[name] !== null);
  for (const name of ['sofaID', 'sofaNum', ...(hasData ? SOFA_DATA : [])]) values.delete(name);
  for (const [name, value] of values) if (value === null) values.delete(name);
}
