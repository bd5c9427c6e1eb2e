import type { XmlName } from './scan.js';

interface TableName extends XmlName {
  readonly prefix: string | null;
  readonly bit: number;
}

/** The names in a `Table`. Each is kept as one string, which the engine hashes once and compares by address. */
export class NameTable {
  readonly #entries: TableName[] = [];
  readonly #ids = new Map<string | null, Map<string, number>>();

  constructor() {
    // The ID 0 serves the nodes that have no name.
    this.idOf('');
  }

  /** A name's bit, one of 32. An element that lacks this bit has no attribute of that name. */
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
}

/** The engine's own copy of a string, as used for property keys. */
function internalize(text: string): string {
  const holder: Record<string, true> = Object.create(null);
  holder[text] = true;
  return Object.keys(holder)[0] as string;
}
