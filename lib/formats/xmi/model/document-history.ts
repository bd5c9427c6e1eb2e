import type { XmlVersion } from '../xml11.js';
import { splitWords } from './feature-values.js';

/** A history as an archive holds it. */
export interface HistoryState {
  readonly ids: Map<object, number>;
  readonly lastId: number;
  readonly mergePoint: number;
  readonly isInStep: boolean;
  readonly xmlVersion: XmlVersion;
  readonly tolerated: Set<string>;
}

export function isHistoryState(value: unknown): value is HistoryState {
  const { ids, lastId, mergePoint, tolerated } = Object(value) as Partial<HistoryState>;
  return ids instanceof Map && tolerated instanceof Set && [lastId, mergePoint].every(Number.isInteger);
}

/** What a CAS remembers of the documents that it has read and written. */
export class DocumentHistory {
  readonly records = new Map<number, object>();
  readonly #ids = new WeakMap<object, number>();
  /** No ID above this one was ever in use, and none is used twice. */
  lastId = 0;
  /** The highest ID that the other side knows. Its new records have higher ones. */
  mergePoint = 0;
  /** False once a merge gave a record another ID than its sender uses for it. No further delta fits then. */
  isInStep = true;
  xmlVersion: XmlVersion = '1.0';
  /**
   * What documents held although the type system does not allow it. The writer accepts these, and so can
   * still refuse a name that the program has misspelt. Keys are `type`, `type:feature`, `type:feature=type of its value`,
   * and `type in view`.
   */
  tolerated = new Set<string>();

  idOf(record: object): number | undefined {
    return this.#ids.get(record);
  }

  enter(record: object, id: number): void {
    this.records.set(id, record);
    this.#ids.set(record, id);
    this.lastId = Math.max(this.lastId, id);
  }

  enterAll(ids: ReadonlyMap<object, number>): void {
    for (const [record, id] of ids) this.enter(record, id);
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

  stateFor(records: Iterable<object>): HistoryState {
    const ids = new Map<object, number>();
    for (const record of records) {
      const id = this.idOf(record);
      if (id !== undefined) ids.set(record, id);
    }
    const { lastId, mergePoint, isInStep, xmlVersion, tolerated } = this;
    return { ids, lastId, mergePoint, isInStep, xmlVersion, tolerated };
  }

  restore({ ids, lastId, mergePoint, isInStep, xmlVersion, tolerated }: HistoryState): void {
    Object.assign(this, { lastId, mergePoint, isInStep, xmlVersion, tolerated });
    this.enterAll(ids);
  }
}

/** The numbers in the text of an undeclared feature, if it holds nothing else. */
export function possibleIds(value: unknown): number[] {
  const texts = (Array.isArray(value) ? value : [value]).filter((item) => typeof item === 'string');
  return texts.flatMap((text) => (/[^\d \t\r\n]/.test(text) ? [] : splitWords(text).map(Number)));
}
