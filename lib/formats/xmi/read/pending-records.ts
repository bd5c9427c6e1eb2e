import type { ClassPlan } from '../../../classes/plan.js';
import { isAssignable } from '../../../classes/section.js';
import { type ErrorDetails, pathStep } from '../../../errors/error.js';
import { writeState } from '../../java/model/object-state.js';
import { creationFields, instantiate, unclosableCycle } from '../model/record-classes.js';
import { createCollection } from '../model/records.js';
import { type OnError, report } from '../problems.js';
import type { XmlElement } from './xmi-source.js';

/** A record as a document gives it. Until all is known to be sound, the CAS itself is not touched. */
export class Draft {
  readonly type: string;
  readonly id: number | undefined;
  readonly element: XmlElement;
  /** By feature. Records of the same document are Drafts here, alone or in arrays. */
  readonly values = new Map<string, unknown>();
  plan: ClassPlan | undefined;
  /** Set from the start where a delta changes a record; null where its class would not be built. */
  record: object | null | undefined;
  isNew = true;

  constructor(type: string, id: number | undefined, element: XmlElement) {
    this.type = type;
    this.id = id;
    this.element = element;
  }

  place(feature?: string): ErrorDetails {
    const name = this.id === undefined ? this.type : `${this.type}#${this.id}`;
    return { action: 'read', path: feature ? name + pathStep(feature) : name, ...this.element.position };
  }
}

/** Items that a document spells out where the type system asks for a record of its own. */
export class SpelledOut {
  readonly type: string;
  readonly items: unknown[];

  constructor(type: string, items: unknown[]) {
    this.type = type;
    this.items = items;
  }
}

/** A draft's value, with records in place of drafts. */
export function resolve(value: unknown): unknown {
  if (typeof value !== 'object') return value;
  if (value instanceof Draft) return value.record ?? null;
  if (value instanceof SpelledOut) return createCollection(value.type, value.items.map(resolve));
  return Array.isArray(value) && !('$type' in value) ? value.map(resolve) : value;
}

/** Makes and fills the records. Existing ones change last, once users' constructors can no longer fail. */
export function buildRecords(drafts: readonly Draft[], onError: OnError | undefined): void {
  const fresh = drafts.filter(({ isNew }) => isNew);
  const needsValues = ({ plan, values }: Draft): boolean => creationFields(plan, values.keys()).length > 0;
  for (const draft of fresh) if (!needsValues(draft)) create(draft, onError);

  const late = fresh.filter((draft) => draft.record === undefined);
  // Filling what we can first gives constructors records that are complete.
  const waiting = new Set(
    late.length === 0 ? [] : fresh.filter((draft) => missing(draft, draft.values.keys()).length > 0),
  );
  for (const draft of fresh) if (!waiting.has(draft)) fill(draft, onError);
  for (const draft of late) createAfterArguments(draft, waiting, onError);
  for (const draft of waiting) fill(draft, onError);
  for (const draft of drafts) if (!draft.isNew) fill(draft, onError);
}

/** The drafts among these features that have no record yet. */
function missing({ values }: Draft, features: Iterable<string>): Draft[] {
  const held = [...features].map((name) => values.get(name));
  return held
    .flatMap((value) => (value instanceof SpelledOut ? value.items : value))
    .filter((value): value is Draft => value instanceof Draft && value.record === undefined);
}

/** Depth first, on a stack of its own, since a chain of records can be of any length. */
function createAfterArguments(start: Draft, waiting: Set<Draft>, onError: OnError | undefined): void {
  const entered = new Set<Draft>();
  const stack = [start];
  for (let draft = stack.at(-1); draft; draft = stack.at(-1)) {
    if (draft.record !== undefined) {
      stack.pop();
      continue;
    }
    const needed = missing(draft, creationFields(draft.plan, draft.values.keys()));
    entered.add(draft);
    if (needed.length === 0) {
      create(draft, onError);
      if (missing(draft, draft.values.keys()).length === 0) {
        waiting.delete(draft);
        fill(draft, onError);
      }
    } else if (needed.some((other) => entered.has(other))) {
      draft.record = null;
      report(unclosableCycle(draft.type), draft.place(), onError);
    } else for (const other of needed) stack.push(other);
  }
}

function create(draft: Draft, onError: OnError | undefined): void {
  const { type, plan, values } = draft;
  const names = creationFields(plan, values.keys());
  try {
    draft.record = instantiate(type, plan, new Map(names.map((name) => [name, resolve(values.get(name))])));
  } catch (error) {
    draft.record = null;
    report(error, draft.place(), onError);
  }
}

function fill(draft: Draft, onError: OnError | undefined): void {
  const { record, plan, values, isNew } = draft;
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
      report(error, draft.place(name), onError);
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
export function finishRecords(drafts: readonly Draft[], onError: OnError | undefined): void {
  for (const draft of drafts) {
    try {
      if (draft.record && draft.isNew) draft.plan?.hooks.afterXmlRead?.(draft.record);
    } catch (error) {
      report(error, draft.place(), onError);
    }
  }
}
