import { isContainer, isObject, valuesWithin } from './containers.js';

/** The object, and then each of its prototypes. */
export function prototypeChain(object: object): object[] {
  const chain: object[] = [];
  for (let at: object | null = object; at; at = Object.getPrototypeOf(at)) chain.push(at);
  return chain;
}

export function findDescriptor(object: object, name: PropertyKey): PropertyDescriptor | undefined {
  for (let at: object | null = object; at; at = Object.getPrototypeOf(at)) {
    const descriptor = Object.getOwnPropertyDescriptor(at, name);
    if (descriptor) return descriptor;
  }
  return undefined;
}

/** Whether an assignment to the property would succeed. */
export function isAssignable(object: object, name: string): boolean {
  const descriptor = findDescriptor(object, name);
  if (descriptor && !('value' in descriptor)) return descriptor.set !== undefined;
  return descriptor?.writable !== false && (Object.hasOwn(object, name) || Object.isExtensible(object));
}

/** Sets an own data property, whatever setters its prototypes have: `__proto__` is a name like any other. */
export function defineField(object: object, name: string, value: unknown, enumerable = true): boolean {
  return (
    Reflect.defineProperty(object, name, { value, enumerable, writable: true, configurable: true }) ||
    // A property that cannot be configured may still be writable.
    Reflect.defineProperty(object, name, { value, enumerable })
  );
}

/** Whether `value` is what a framework such as MobX keeps behind the accessors that it has put on `instance`. */
export function isAdministration(instance: object, value: unknown): boolean {
  const isAccessor = (key: string): boolean =>
    Object.getOwnPropertyDescriptor(instance, key)?.get !== undefined;
  return (
    isObject(value) &&
    !isContainer(value) &&
    valuesWithin(value).includes(instance) &&
    Object.getOwnPropertyNames(instance).some(isAccessor)
  );
}
