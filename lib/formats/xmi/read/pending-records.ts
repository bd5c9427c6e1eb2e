import { writeState } from '../../../classes/instances/foreign-fields.js';
import type { ClassPlan } from '../../../classes/plan.js';
import { isAssignable } from '../../../classes/properties.js';
import type { Path, Step } from '../../../errors/path.js';
import type { Reporter } from '../../../errors/reporter.js';
import type { XmlElement } from '../../../xml/elements.js';
import { creationFields, instantiate, unclosableCycle } from '../model/record-classes.js';
import { createCollection, isPlainArray } from '../model/records.js';

/** A record as a document gives it. Until all is known to be sound, the CAS itself is not touched. */
export class PendingRecord implements Path {
  readonly owner = undefined;
  readonly type: string;
  readonly id: number | undefined;
  readonly element: XmlElement;
  /** By feature. Records of the same document are PendingRecords here, alone or in arrays. */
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

  /** Reports an error of this record, or of one of its features. */
  fail(error: unknown, feature?: string): void {
    this.#reporter.reportAt(error, this, feature, this.element.position);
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

/** A pending record's value, with the built records in place of pending ones. */
export function resolve(value: unknown): unknown {
  if (typeof value !== 'object') return value;
  if (value instanceof PendingRecord) return value.record ?? null;
  if (value instanceof InlineItems) return createCollection(value.type, value.items.map(resolve));
  return isPlainArray(value) ? value.map(resolve) : value;
}

/** Makes and fills the records. Existing ones change last, once users' constructors can no longer fail. */
export function buildRecords(records: readonly PendingRecord[]): void {
  const fresh = records.filter(({ isNew }) => isNew);
  const needsValues = ({ plan, values }: PendingRecord): boolean =>
    creationFields(plan, values.keys()).length > 0;
  for (const pending of fresh) if (!needsValues(pending)) create(pending);

  const late = fresh.filter((pending) => pending.record === undefined);
  // Filling what we can first gives constructors records that are complete.
  const waiting = new Set(
    late.length === 0 ? [] : fresh.filter((pending) => missing(pending, pending.values.keys()).length > 0),
  );
  for (const pending of fresh) if (!waiting.has(pending)) fill(pending);
  for (const pending of late) createAfterArguments(pending, waiting);
  for (const pending of waiting) fill(pending);
  for (const pending of records) if (!pending.isNew) fill(pending);
}

/** The records among these features that have no record yet. */
function missing({ values }: PendingRecord, features: Iterable<string>): PendingRecord[] {
  const held = [...features].map((name) => values.get(name));
  return held
    .flatMap((value) => (value instanceof InlineItems ? value.items : value))
    .filter((value): value is PendingRecord => value instanceof PendingRecord && value.record === undefined);
}

/** Depth first, on a stack of its own, since a chain of records can be of any length. */
function createAfterArguments(start: PendingRecord, waiting: Set<PendingRecord>): void {
  const entered = new Set<PendingRecord>();
  const stack = [start];
  for (let pending = stack.at(-1); pending; pending = stack.at(-1)) {
    if (pending.record !== undefined) {
      stack.pop();
      continue;
    }
    const needed = missing(pending, creationFields(pending.plan, pending.values.keys()));
    entered.add(pending);
    if (needed.length === 0) {
      create(pending);
      if (missing(pending, pending.values.keys()).length === 0) {
        waiting.delete(pending);
        fill(pending);
      }
    } else if (needed.some((other) => entered.has(other))) {
      pending.record = null;
      pending.fail(unclosableCycle(pending.type));
    } else for (const other of needed) stack.push(other);
  }
}

function create(pending: PendingRecord): void {
  const { type, plan, values } = pending;
  const names = creationFields(plan, values.keys());
  try {
    pending.record = instantiate(type, plan, new Map(names.map((name) => [name, resolve(values.get(name))])));
  } catch (error) {
    pending.record = null;
    pending.fail(error);
  }
}

function fill(pending: PendingRecord): void {
  const { record, plan, values, isNew } = pending;
  if (!record) return;
  const given = isNew && plan?.creation.by === 'constructor' ? plan.creation.fields : [];
  for (const [name, value] of values) {
    if (given.includes(name) || plan?.transient.has(name)) continue;
    try {
      if (name === 'elements' && Array.isArray(record) && !plan) replaceItems(record, resolve(value ?? []));
      else if (value === undefined) removeFeature(record, plan, name);
      else if (!(isNew && isSettledByFactory(record, plan, name)))
        writeState(record, plan, name, resolve(value));
    } catch (error) {
      pending.fail(error, name);
    }
  }
}

function removeFeature(record: object, plan: ClassPlan | undefined, name: string): void {
  if (Object.hasOwn(record, name)) Reflect.deleteProperty(record, name);
  else writeState(record, plan, name, undefined);
}

/** A factory has had its chance at what cannot be set. */
function isSettledByFactory(record: object, plan: ClassPlan | undefined, name: string): boolean {
  if (plan?.creation.by !== 'factory') return false;
  if (Object.hasOwn(record, name)) return !isAssignable(record, name);
  return plan.getters.includes(name) && !plan.guarded.get(name)?.set;
}

function replaceItems(array: unknown[], items: unknown): void {
  array.length = 0;
  for (const item of items as unknown[]) array.push(item);
}

/** Runs the `afterXmlRead` of new records, once the CAS is complete. A record has no parent to be told of. */
export function finishRecords(records: readonly PendingRecord[]): void {
  for (const pending of records) {
    try {
      if (pending.record && pending.isNew) pending.plan?.hooks.afterXmlRead?.(pending.record);
    } catch (error) {
      pending.fail(error);
    }
  }
}
