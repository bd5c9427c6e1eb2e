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
  const endings: Array<() => void> = [];
  for (const key of keys) {
    const descriptor = Object.getOwnPropertyDescriptor(object, key);
    if (!descriptor?.writable || !descriptor.configurable) continue;
    const get = (): unknown => {
      if (countsFilling && Object(descriptor.value) === descriptor.value) touched.add(key);
      return descriptor.value;
    };
    const set = (value: unknown): void => {
      touched.add(key);
      descriptor.value = value;
    };
    Object.defineProperty(object, key, { get, set });
    endings.push(() => {
      // The hook may have deleted the property, or defined it anew.
      if (Object.getOwnPropertyDescriptor(object, key)?.get === get)
        Reflect.defineProperty(object, key, descriptor);
      else touched.add(key);
    });
  }
  return () => {
    for (const end of endings.splice(0)) end();
    return touched;
  };
}
