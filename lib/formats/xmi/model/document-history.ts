import type { XmlVersion } from '../xml11.js';
import { splitWords } from './feature-values.js';
import type { Feature } from './type-system.js';

export type UimaVersion = 2 | 3;

/** The fields that an archive holds, after the IDs. */
const ARCHIVED = [
  'lastId',
  'mergePoint',
  'isInStep',
  'xmlVersion',
  'tolerated',
  'uimaVersion',
  'schemaLocations',
] as const;

/** What a CAS remembers of the documents that it has read and written. */
export class DocumentHistory {
  readonly records = new Map<number, object>();
  /** The same the other way round. */
  readonly ids = new Map<object, number>();
  /** A removed record gets its ID back if it is added again. The others stay out of here, since a large WeakMap is slow. */
  readonly #removedIds = new WeakMap<object, number>();
  /** No ID above this one was ever in use, and none is used twice. */
  lastId = 0;
  /** The highest ID that the other side knows. Its new records have higher ones. */
  mergePoint = 0;
  /** False once a merge gave a record another ID than its sender uses for it. No further delta fits then. */
  isInStep = true;
  xmlVersion: XmlVersion = '1.0';
  /** Known once a document has held a feature that the two versions write differently. */
  uimaVersion: UimaVersion | undefined;
  schemaLocations = new Map<string, string>();
  /**
   * What documents held although the type system does not allow it. The writer accepts these, and so can
   * still refuse a name that the program has misspelt. Keys are `type`, `type:feature`, `type:feature=type of its value`,
   * and `type in view`.
   */
  tolerated = new Set<string>();

  idOf(record: object): number | undefined {
    return this.ids.get(record) ?? this.#removedIds.get(record);
  }

  enter(record: object, id: number): void {
    this.records.set(id, record);
    this.ids.set(record, id);
    this.lastId = Math.max(this.lastId, id);
  }

  enterAll(ids: ReadonlyMap<object, number>): void {
    for (const [record, id] of ids) this.enter(record, id);
  }

  /** Lets go of every record but `kept`, all of which must have been entered. */
  keepOnly(kept: ReadonlyArray<{ readonly record: object }>): void {
    if (this.records.size === kept.length) return;
    const records = new Set(kept.map(({ record }) => record));
    for (const [id, record] of this.records) {
      if (records.has(record)) continue;
      this.records.delete(id);
      this.ids.delete(record);
      this.#removedIds.set(record, id);
    }
  }

  /** The ID of each record, or else the next unused one. It enters none of them. */
  proposeIds(records: Iterable<object>): Map<object, number> {
    let { lastId } = this;
    return new Map(Array.from(records, (record) => [record, this.idOf(record) ?? ++lastId]));
  }

  /** The records that an undeclared feature may refer to: without its range, every number could be an ID. */
  mentionedBy(value: unknown): object[] {
    return possibleIds(value)
      .map((id) => this.records.get(id))
      .filter((record) => record !== undefined);
  }

  /** What an archive of these records holds of the history. */
  stateFor(records: Iterable<object>): object {
    const numbered = [...records].filter((record) => this.idOf(record) !== undefined);
    const state: Record<string, unknown> = { ids: this.proposeIds(numbered) };
    for (const name of ARCHIVED) if (this[name] !== undefined) state[name] = this[name];
    if (this.schemaLocations.size === 0) delete state.schemaLocations;
    return state;
  }

  /** Takes back what `stateFor` gave. Returns false if `state` is anything else. */
  restore(state: unknown): boolean {
    const saved = { schemaLocations: new Map(), ...Object(state) };
    const isSound =
      [saved.ids, saved.schemaLocations].every((each) => each instanceof Map) &&
      [saved.lastId, saved.mergePoint].every(Number.isInteger) &&
      saved.tolerated instanceof Set;
    if (!isSound) return false;
    for (const name of ARCHIVED) Reflect.set(this, name, saved[name]);
    this.enterAll(saved.ids);
    return true;
  }
}

/** The numbers in the text of an undeclared feature, if it holds nothing else. */
export function possibleIds(value: unknown): number[] {
  const texts = (Array.isArray(value) ? value : [value]).filter((item) => typeof item === 'string');
  return texts.flatMap((text) => (/[^\d \t\r\n]/.test(text) ? [] : splitWords(text).map(Number)));
}

/** Whether a feature's items stand in the element of its holder, in the documents of that version of UIMA. */
export function isInlineIn(
  version: UimaVersion | undefined,
  { isInline, dependsOnVersion }: Feature,
): boolean {
  return isInline && !(dependsOnVersion && version === 3);
}
