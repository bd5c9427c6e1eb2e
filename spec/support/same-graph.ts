// Runs in browsers too, and shares no code with the library.

const ERROR_FIELDS = ['message', 'stack', 'cause', 'errors'];
const bytes = (buffer, start = 0, length = buffer.byteLength) => new Uint8Array(buffer, start, length).join();

/** What an object holds, as labelled values. Own keys keep their order where the object has no class. */
function partsOf(value): Array<[string, unknown]> {
  const hasClass = ![null, Object.prototype].includes(Object.getPrototypeOf(value));
  const keys = hasClass ? Object.keys(value).sort() : Object.keys(value);
  const parts: Array<[string, unknown]> = keys.map((key) => [`.${key}`, value[key]]);
  const add = (...values) => values.forEach((part, index) => void parts.push([`<${index}>`, part]));

  if (Array.isArray(value)) add(value.length);
  else if (value instanceof Map) add(...[...Map.prototype.entries.call(value)].flat());
  else if (value instanceof Set) add(...Set.prototype.values.call(value));
  else if (value instanceof Date) add(value.getTime());
  else if (value instanceof RegExp) add(value.source, value.flags, value.lastIndex);
  else if (value instanceof URL || value instanceof URLSearchParams) add(`${value}`);
  else if (value instanceof Error)
    add(...ERROR_FIELDS.flatMap((key) => [Object.hasOwn(value, key), value[key]]));
  else if (globalThis.Buffer?.isBuffer(value)) add(value.join());
  else if (ArrayBuffer.isView(value)) add(value.buffer, value.byteOffset, value.byteLength);
  else if (/ArrayBuffer$/.test(value[Symbol.toStringTag]))
    add(bytes(value), value.maxByteLength, value.resizable);
  else if ([Boolean, Number, String, BigInt, Symbol].some((type) => value instanceof type))
    add(value.valueOf());
  // A test class shows its private state through this method.
  if (typeof value.secrets === 'function') add(...value.secrets());
  return parts;
}

/** Under Jest, a typed array's own buffer has another realm's prototype than `new ArrayBuffer()` gives. */
const classOf = (value) => {
  const prototype = Object.getPrototypeOf(value);
  return prototype?.constructor?.name === 'ArrayBuffer' ? 'ArrayBuffer' : prototype;
};

/** Throws unless two graphs have the same classes, values, shared objects and cycles. */
export function assertSameGraph(actual: unknown, expected: unknown): void {
  const partners = new Map();
  const taken = new Set();
  const pending: Array<[unknown, unknown, string]> = [[actual, expected, 'root']];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [ours, theirs, path] = next;
    const differ = (what: string) => new Error(`${path} differs: ${what}`);
    if (typeof theirs !== 'object' || theirs === null || typeof ours !== 'object' || ours === null) {
      if (!Object.is(ours, theirs)) throw differ(`${typeof ours} in place of ${typeof theirs}, or in value`);
      continue;
    }
    if (partners.get(theirs) === ours) continue;
    if (partners.has(theirs) || taken.has(ours)) throw differ('in what it shares');
    partners.set(theirs, ours);
    taken.add(ours);
    if (classOf(ours) !== classOf(theirs)) throw differ('in class');

    const [ourParts, theirParts] = [partsOf(ours), partsOf(theirs)];
    const [ourKeys, theirKeys] = [ourParts, theirParts].map((parts) => parts.map(([key]) => key).join(' '));
    if (ourKeys !== theirKeys) throw differ(`[${ourKeys}] in place of [${theirKeys}]`);
    for (const [index, [key, part]] of theirParts.entries()) {
      pending.push([ourParts[index][1], part, (path + key).slice(-200)]);
    }
  }
}
