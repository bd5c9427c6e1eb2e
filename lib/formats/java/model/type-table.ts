// The fixed table of Java types. A type is written as in Java source: `int`, `java.lang.String[]`,
// `java.util.TreeMap<long,float>`.

import { isPrimitive, PRIMITIVE_NAMES, PRIMITIVES, type Primitive } from '../../java-primitives.js';

export type JavaKind = 'list' | 'set' | 'map' | 'date' | 'array';

export const STRING = 'java.lang.String';
export const OBJECT = 'java.lang.Object';
export const CLASS = 'java.lang.Class';
export const COLLECTIONS = 'java.util.Collections';
/** The class of whatever a getter or a call returns, which no file names. */
export const UNNAMED = '?';
/** The same for a collection that the file emptied before it added its items. */
export const EMPTIED = '?emptied';

/** In a delegate's name, it stands between a class and the static method that makes the object. */
export const METHOD_SEPARATOR = '::';

export const DEFAULT_CLASSES = {
  list: 'java.util.ArrayList',
  set: 'java.util.LinkedHashSet',
  map: 'java.util.LinkedHashMap',
  date: 'java.util.Date',
} as const;

const BY_LETTER = new Map(PRIMITIVE_NAMES.map((name) => [PRIMITIVES[name].letter, name]));
const BY_ARRAY = new Map<unknown, Primitive>([
  ...PRIMITIVE_NAMES.map((name) => [PRIMITIVES[name].array?.name ?? name, name] as const),
  ['Uint8Array', 'byte'],
]);

/** The primitive that a typed array holds, if Java has it. */
export function primitiveOfArray(value: unknown): Primitive | undefined {
  return ArrayBuffer.isView(value) ? BY_ARRAY.get(Reflect.get(value, Symbol.toStringTag)) : undefined;
}

const inPackage = (name: string, classes: string): string[] =>
  classes.split(' ').map((simpleName) => `${name}.${simpleName}`);
const util = (classes: string): string[] => inPackage('java.util', classes);
const concurrent = (classes: string): string[] => inPackage('java.util.concurrent', classes);

const CLASSES: ReadonlyArray<readonly [JavaKind, string[]]> = [
  ['list', util('ArrayList LinkedList Vector Stack ArrayDeque PriorityQueue')],
  ['list', concurrent('CopyOnWriteArrayList ConcurrentLinkedQueue ConcurrentLinkedDeque')],
  ['list', concurrent('LinkedBlockingQueue LinkedBlockingDeque PriorityBlockingQueue')],
  ['set', util('HashSet LinkedHashSet TreeSet')],
  ['set', concurrent('CopyOnWriteArraySet ConcurrentSkipListSet')],
  ['map', util('HashMap LinkedHashMap TreeMap Hashtable Properties IdentityHashMap WeakHashMap EnumMap')],
  ['map', concurrent('ConcurrentHashMap ConcurrentSkipListMap')],
  ['date', ['java.util.Date', ...inPackage('java.sql', 'Date Time Timestamp')]],
];
const KINDS = new Map(CLASSES.flatMap(([kind, names]) => names.map((name) => [name, kind] as const)));
KINDS.set('java.util.EnumSet', 'set');

/** The class to make where only an interface is known. */
const IMPLEMENTATIONS = new Map(
  Object.entries({
    ArrayList: 'List Collection',
    LinkedList: 'Queue Deque',
    LinkedHashSet: 'Set',
    TreeSet: 'SortedSet NavigableSet',
    LinkedHashMap: 'Map',
    TreeMap: 'SortedMap NavigableMap',
  }).flatMap(([name, interfaces]) => util(interfaces).map((type) => [type, `java.util.${name}`] as const)),
);

const FULL_NAMES = new Map(
  [...KINDS.keys(), ...IMPLEMENTATIONS.keys(), ...Object.values(PRIMITIVES).map(({ box }) => box)]
    .concat(STRING, OBJECT)
    .filter((name) => name !== 'java.sql.Date')
    .map((name) => [simpleName(name), name]),
);

export function simpleName(className: string): string {
  return className.slice(className.lastIndexOf('.') + 1);
}

/** A type as a user wrote it, with the table's short names, such as `Vector`, in full. */
export function inFull(type: string): string {
  return type.replace(/\s+/g, '').replace(/[^<>,[\]]+/g, (name) => FULL_NAMES.get(name) ?? name);
}

/** A type without its type arguments, and with a class in place of an interface. */
export function classOf(type: string): string {
  const name = type.endsWith('>') ? type.slice(0, type.indexOf('<')) : type;
  return IMPLEMENTATIONS.get(name) ?? name;
}

/** The types of a collection's items, or of a map's keys and values, where `type` says them. */
export function typeArgumentsOf(type: string | undefined): Array<string | undefined> {
  if (type?.endsWith('[]')) return [type.slice(0, -2)];
  if (!type?.endsWith('>')) return [];
  const found = [''];
  let depth = 0;
  for (const character of type.slice(type.indexOf('<') + 1, -1)) {
    depth += Number(character === '<') - Number(character === '>');
    if (character === ',' && depth === 0) found.push('');
    else found[found.length - 1] += character;
  }
  return found.map((argument) => (argument === UNNAMED ? undefined : argument));
}

export function kindOf(type: string): JavaKind | undefined {
  return type.endsWith('[]') ? 'array' : KINDS.get(classOf(type));
}

/** The kind of a class that a file constructs. Interfaces have none. */
export function kindOfClass(className: string): JavaKind | undefined {
  return KINDS.get(className);
}

export function isUnnamed(type: string | undefined): boolean {
  return type?.startsWith(UNNAMED) ?? false;
}

/** Whether Java throws where a collection of this class is given null as an item or key, or as a value. */
export function refusesNull(className: string, as: 'item' | 'value'): boolean {
  if (!KINDS.has(className)) return false;
  if (/Hashtable|Properties|\.Concurrent|Blocking/.test(className)) return true;
  return as === 'item' && /Tree|Enum|ArrayDeque|Priority/.test(className);
}

/** `int[]` for `[I`, and `a.B[][]` for `[[La.B;`. Other names stay as they are. */
export function fromBinaryName(name: string, rename: (className: string) => string): string {
  const [, brackets = '', letter, className] = /^(\[+)(?:([A-Z])|L(.+);)$/.exec(name) ?? [];
  const component = className === undefined ? BY_LETTER.get(letter ?? '') : rename(className);
  if (component !== undefined) return component + '[]'.repeat(brackets.length);
  return isPrimitive(name) ? name : rename(name);
}

export function toBinaryName(type: string): string {
  let end = type.length;
  while (type.endsWith('[]', end)) end -= 2;
  const component = type.slice(0, end).replace(/<.*/s, '');
  if (end === type.length) return component;
  const brackets = '['.repeat((type.length - end) / 2);
  return brackets + (isPrimitive(component) ? PRIMITIVES[component].letter : `L${component};`);
}
