import { isObject } from '../../java/model/java-object.js';
import { isArrayType } from './builtin-types.js';
import type { Cas } from './cas.js';
import { featuresIn } from './record-classes.js';

/** The records that the views and `detached` lead to. It passes over whatever the writer would refuse. */
export function reachableRecords(cas: Cas): Set<object> {
  const found = new Set<object>();
  const follow = (value: unknown): void => {
    if (isObject(value) && cas.typeOf(value) !== undefined) found.add(value);
  };
  for (const { sofa, members } of cas.views) {
    follow(sofa);
    members.forEach(follow);
  }
  cas.detached.forEach(follow);
  for (const record of found) {
    const type = cas.typeOf(record) as string;
    if (Array.isArray(record) && isArrayType(type)) record.forEach(follow);
    else {
      const declared = cas.typeSystem.features(type);
      for (const [name, value] of featuresIn(record, cas.planOf(record))) {
        if (Array.isArray(value) && !('$type' in value)) value.forEach(follow);
        else follow(value);
        if (!declared?.has(name)) cas.ledger.mentionedBy(value).forEach(follow);
      }
    }
  }
  return found;
}
