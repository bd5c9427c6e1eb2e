import type { InstanceBuilder, Place } from '../../../classes/instances/builder.js';
import { writeState } from '../../../classes/instances/foreign-fields.js';
import type { ClassPlan } from '../../../classes/plan.js';
import type { Path, Step } from '../../../errors/path.js';
import type { Reporter } from '../../../errors/reporter.js';
import type { XmlElement } from '../../../xml/elements.js';
import { creationFields, unclosableCycle } from '../model/record-classes.js';
import { createCollection, isPlainArray, plainRecord } from '../model/records.js';

/** A record as a document gives it. Until all is known to be sound, the CAS itself is not touched. */
export class PendingRecord implements Path {
  readonly owner = undefined;
  readonly type: string;
  readonly id: number | undefined;
  readonly element: XmlElement;
  /** By feature. Records of the same document are pending ones here, alone or in arrays. */
  readonly values = new Map<string, unknown>();
  plan: ClassPlan | undefined;
  /** Set from the start where a delta changes a record; null where its class would not be built. */
  record: object | null | undefined;
  isNew = true;
  readonly #reporter: Reporter;

  constructor(type: string, id: number | undefined, element: XmlElement, reporter: Reporter) {
    this.type = type;
    this.id = id;
    this.element = element;
    this.#reporter = reporter;
  }

  get step(): Step {
    return { label: this.id === undefined ? this.type : `${this.type}#${this.id}` };
  }

  /** Makes this a change to a record that the CAS has. */
  adopt(record: object): void {
    this.record = record;
    this.isNew = false;
  }

  place(feature?: string): Place {
    return { owner: this, step: feature, position: this.element.position };
  }

  /** Runs the record's `afterXmlRead`, once the CAS is complete. A record has no parent to be told of. */
  runAfterRead(): void {
    try {
      if (this.record) this.plan?.hooks.afterXmlRead?.(this.record);
    } catch (error) {
      this.fail(error);
    }
  }

  /** Reports an error of this record, of one of its features, or of the item at an index in that. */
  fail(error: unknown, feature?: string, element = this.element, index?: number): void {
    this.#reporter.reportAt(error, { owner: this, step: feature }, index, element.position);
  }
}

/** Items that a document gives inline, although the type system asks for a record of its own. */
export class InlineItems {
  readonly type: string;
  readonly items: unknown[];

  constructor(type: string, items: unknown[]) {
    this.type = type;
    this.items = items;
  }
}

/** Makes and fills the records. Existing ones change last, once users' constructors can no longer fail. */
export class RecordBuilder {
  readonly #instances: InstanceBuilder;
  /** New records that have a feature whose record does not exist yet. */
  readonly #waiting = new Set<PendingRecord>();
  #hasClasses = false;

  constructor(instances: InstanceBuilder) {
    this.#instances = instances;
  }

  /** `commit` is called once each `record` is final, and before the classes' `afterXmlRead`. */
  build(records: readonly PendingRecord[], commit: () => void): void {
    this.#hasClasses = records.some(({ plan }) => plan);
    const fresh = records.filter(({ isNew }) => isNew);
    const late = new Set(fresh.filter(({ plan, values }) => creationFields(plan, values.keys()).length > 0));
    for (const pending of fresh) if (!late.has(pending)) this.#create(pending);
    // Filling what we can first gives constructors records that are complete.
    for (const pending of fresh) {
      if (late.size > 0 && !late.has(pending)) this.#fillOrWait(pending);
      else this.#fill(pending);
    }
    for (const pending of late) this.#createAfterArguments(pending);
    for (const pending of this.#waiting) this.#fill(pending);
    for (const pending of records) if (!pending.isNew) this.#fill(pending);
    this.#instances.finish(() => {
      for (const pending of records) pending.record = this.#instances.resolve(pending.record);
      commit();
      for (const pending of fresh) pending.runAfterRead();
    });
  }

  /** Depth first, on a stack of its own, since a chain of records can be of any length. */
  #createAfterArguments(start: PendingRecord): void {
    const entered = new Set<PendingRecord>();
    const stack = [start];
    for (let pending = stack.at(-1); pending; pending = stack.at(-1)) {
      if (pending.record !== undefined) {
        stack.pop();
        continue;
      }
      const needed = unbuilt(pending, creationFields(pending.plan, pending.values.keys()));
      entered.add(pending);
      if (needed.length === 0) {
        this.#create(pending);
        this.#fillOrWait(pending);
      } else if (needed.some((other) => entered.has(other))) {
        pending.record = null;
        pending.fail(unclosableCycle(pending.type));
      } else for (const other of needed) stack.push(other);
    }
  }

  #create(pending: PendingRecord): void {
    const { type, plan, values } = pending;
    const given = creationFields(plan, values.keys()).map((name) => [name, this.#valueOf(pending, name)]);
    try {
      pending.record = plan
        ? this.#instances.create(plan, Object.fromEntries(given), () => pending.place())
        : this.#instances.track(plainRecord(type));
    } catch (error) {
      pending.record = null;
      pending.fail(error);
    }
  }

  #fillOrWait(pending: PendingRecord): void {
    if (unbuilt(pending, pending.values.keys()).length === 0) this.#fill(pending);
    else this.#waiting.add(pending);
  }

  #fill(pending: PendingRecord): void {
    const { record, plan, values } = pending;
    if (!record) return;
    // Without the user's classes there are no side effects to undo, so the builder need not note each value.
    const isQuick = pending.isNew && !this.#hasClasses;
    if (!pending.isNew) this.#instances.reuse(record);
    for (const name of values.keys()) {
      if (plan?.isTransient(name)) continue;
      const value = this.#valueOf(pending, name);
      if (Array.isArray(record) && name === 'elements') this.#instances.replaceContents(record, value ?? []);
      else if (value === undefined && Object.hasOwn(record, name)) this.#instances.remove(record, name);
      else if (isQuick) writeState(record, undefined, name, value);
      else this.#instances.assignOrKeep(record, plan, name, value, () => pending.place(name));
    }
    this.#instances.complete(record);
  }

  /** A feature's value, with records in place of pending ones. A constructor and the property get the same array. */
  #valueOf({ values }: PendingRecord, name: string): unknown {
    const value = values.get(name);
    if (value instanceof InlineItems)
      values.set(name, createCollection(value.type, value.items.map(recordFor)));
    else if (!isPlainArray(value)) return recordFor(value);
    else if (value.some((item) => item instanceof PendingRecord)) values.set(name, value.map(recordFor));
    return this.#instances.track(values.get(name) as object);
  }
}

/** The record that has been built for a pending one. Any other value stays itself. */
export function recordFor(value: unknown): unknown {
  return value instanceof PendingRecord ? (value.record ?? null) : value;
}

/** The pending records in these features that have not been built yet. */
function unbuilt({ values }: PendingRecord, features: Iterable<string>): PendingRecord[] {
  return Array.from(features, (name) => values.get(name))
    .flatMap((value) => (value instanceof InlineItems ? value.items : value))
    .filter((value): value is PendingRecord => value instanceof PendingRecord && value.record === undefined);
}
