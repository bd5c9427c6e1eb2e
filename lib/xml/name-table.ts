import type { XmlName } from './scan.js';

interface TableName extends XmlName {
  readonly prefix: string | null;
  readonly bit: number;
}

const SHORT = 24;
const CACHE_SIZE = 512;

/** The names in a `Table`. Each is kept as one string, which the engine hashes once and compares by address. */
export class NameTable {
  readonly #entries: TableName[] = [];
  readonly #ids = new Map<string | null, Map<string, number>>();
  readonly #recentValues: string[] = new Array(CACHE_SIZE).fill('');

  constructor() {
    // The ID 0 serves the nodes that have no name.
    this.idOf('');
  }

  /** One of 32 bits, so that an integer can say which names a set cannot hold. */
  static bitOf(name: string): number {
    return 1 << (name.charCodeAt(0) + 2 * name.length);
  }

  /** `name` is as written, with its prefix. */
  idOf(name: string, namespace: string | null = null): number {
    const ids = this.#ids.get(namespace) ?? new Map<string, number>();
    const known = ids.get(name);
    if (known !== undefined) return known;
    const colon = name.indexOf(':');
    this.#ids.set(namespace, ids.set(name, this.#entries.length));
    this.#entries.push({
      name: internalize(name),
      localName: internalize(name.slice(colon + 1)),
      prefix: colon < 0 ? null : name.slice(0, colon),
      namespace,
      bit: NameTable.bitOf(name),
    });
    return this.#entries.length - 1;
  }

  at(id: number): TableName {
    return this.#entries[id] as TableName;
  }

  /** An attribute's value. Most are the names of fields and classes, so one that came lately is handed out again. */
  cut(source: string, start: number, end: number): string {
    const length = end - start;
    const last = source.charCodeAt(end - 1);
    // What ends in a digit is most likely an ID, which does not repeat.
    if (length > SHORT || last <= 0x39) return source.slice(start, end);
    const middle = source.charCodeAt(start + (length >> 1));
    const hash = (source.charCodeAt(start) * 961 + last * 31 + middle * 7 + length) & (CACHE_SIZE - 1);
    const recent = this.#recentValues[hash] as string;
    let same = 0;
    while (same < length && recent.charCodeAt(same) === source.charCodeAt(start + same)) same++;
    if (same === length && recent.length === length) return recent;
    const value = internalize(source.slice(start, end));
    this.#recentValues[hash] = value;
    return value;
  }
}

/** The engine's own copy of a string, as used for property keys. */
function internalize(text: string): string {
  const holder: Record<string, true> = Object.create(null);
  holder[text] = true;
  return Object.keys(holder)[0] as string;
}
