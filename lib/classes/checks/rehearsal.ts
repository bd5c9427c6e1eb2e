import { isContainer, isObject, valuesWithin } from '../containers.js';

/**
 * Runs constructors on live values, and takes back what they commonly do to those: `child.parent = this` and
 * `parent.children.push(this)`. Otherwise saving would tie the graph to objects that were made only as a trial.
 */
export function rehearseOn<T>(values: readonly unknown[], rehearse: () => T): T {
  const given = new Set(values.filter(mayBeChanged));
  const held = [...given].flatMap(valuesWithin).filter(mayBeChanged);
  const undo = [...new Set([...given, ...held])].map(remember);
  try {
    return rehearse();
  } finally {
    for (const putBack of undo) putBack();
  }
}

const mayBeChanged = (value: unknown): value is object => isObject(value) && !ArrayBuffer.isView(value);

function remember(object: object): () => void {
  if (Array.isArray(object)) {
    const { length } = object;
    return () => object.length > length && Reflect.set(object, 'length', length);
  }
  if (isContainer(object) && (object instanceof Map || object instanceof Set)) {
    const { size } = object;
    return () => {
      for (const key of object.size > size ? [...object.keys()].slice(size) : []) object.delete(key);
    };
  }
  const before = Object.getOwnPropertyDescriptors(object);
  return () => {
    for (const key of Object.keys(object)) {
      if (!Object.hasOwn(before, key)) Reflect.deleteProperty(object, key);
      else if (!Object.is(Object.getOwnPropertyDescriptor(object, key)?.value, before[key]?.value))
        Reflect.defineProperty(object, key, before[key] as PropertyDescriptor);
    }
  };
}
