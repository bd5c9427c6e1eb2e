/**
 * Watches which of these data properties a hook sets, since it may set one to the value that it already has.
 * With `countsFilling`, reading an object counts too, as the hook may fill it. Returns what ends the watch, and
 * gives those keys.
 */
export function watchProperties(
  object: object,
  keys: readonly string[],
  countsFilling: boolean,
): () => Set<string> {
  const touched = new Set<string>();
  const watched = keys
    .map((key) => [key, Object.getOwnPropertyDescriptor(object, key) ?? {}] as const)
    .filter(([, { writable, configurable }]) => writable && configurable);
  for (const [key, descriptor] of watched) {
    const get = (): unknown => {
      if (countsFilling && Object(descriptor.value) === descriptor.value) touched.add(key);
      return descriptor.value;
    };
    const set = (value: unknown): void => {
      touched.add(key);
      descriptor.value = value;
    };
    Object.defineProperty(object, key, { get, set });
  }
  return () => {
    for (const [key, descriptor] of watched.splice(0))
      if (Object.hasOwn(object, key)) Reflect.defineProperty(object, key, descriptor);
    return touched;
  };
}
