import type { ClassPlan } from '../../../classes/plan.js';
import { primitiveOf } from '../../java-primitives.js';
import { markOfItem, markOfKey } from '../model/item-matching.js';
import { isObject, type JavaCall, type Typed } from '../model/java-object.js';
import { attachFacts, type Facts, type Marked, printFacts } from '../model/metadata.js';
import { classOf, DEFAULT_CLASSES, isUnnamed, type Kind, STRING, UNNAMED } from '../model/type-table.js';
import { Shape } from './metadata-cache.js';

type Tables = 'types' | 'fields' | 'spellings' | 'turns';

/** Its heirs take any key, and a quarter of a Map's memory. Without a prototype, they would be as large. */
const NO_PROPERTIES: Record<string, Typed> = Object.create(null);
const NO_ITEMS: Typed[] = [];

/** An object that is being read, and what has been learnt about it so far. */
export class Draft {
  readonly target: object;
  readonly kind: Kind | undefined;
  /** For an instance of a class. */
  readonly plan: ClassPlan | undefined;
  readonly facts: Facts = {};
  properties: Readonly<Record<string, Typed>> = NO_PROPERTIES;
  /** Beside the items of a list, a set or an array. */
  items: readonly Typed[] = NO_ITEMS;
  /** Beside the entries of a map, or the slots of an array that is noted by index. */
  entries: Map<unknown, readonly [key: Typed, value: Typed]> | undefined;
  /** A set's items, by value. */
  members: Map<unknown, Typed> | undefined;
  calls: JavaCall[] | undefined;
  /** It is a plain object, and shows its facts. */
  isData = false;
  /** It stands for an object of which the file shows only the changes. */
  isPartial = false;
  /** The caller's own object, which is held in its place. */
  replacement: unknown;
  /** For hooks: the object in whose element it is defined. */
  parent: unknown;
  /** Something holds it already. */
  isHeld = false;

  /** Settings that a later one has taken the key from, by their turn. */
  #displaced: Map<number, JavaCall[]> | undefined;

  constructor(target: object, kind: Kind | undefined, plan: ClassPlan | undefined) {
    this.target = target;
    this.kind = kind;
    this.plan = plan;
    if (kind === 'map') this.entries = new Map();
  }

  /** Inherits what was learnt about the data that stood in for this object. */
  takeOver(standIn: Draft): void {
    Object.assign(this.facts, standIn.facts);
    for (const [key, property] of Object.entries(standIn.properties)) this.setProperty(key, property);
    this.items = standIn.items;
    this.entries = standIn.entries;
    this.isHeld = standIn.isHeld;
  }

  setProperty(key: string, property: Typed): void {
    if (this.properties === NO_PROPERTIES) this.properties = Object.create(NO_PROPERTIES);
    (this.properties as Record<string, Typed>)[key] = property;
  }

  setItem(index: number, item: Typed): void {
    if (this.items === NO_ITEMS) this.items = [];
    (this.items as Typed[])[index] = item;
  }

  displace(turn: number, call: JavaCall): void {
    this.#displaced ??= new Map();
    if (!this.#displaced.get(turn)?.push(call)) this.#displaced.set(turn, [call]);
  }

  /** Puts what was displaced among the calls, all at once, and renumbers the turns. */
  settleCalls(): void {
    const { calls, facts } = this;
    if (!this.#displaced || !calls) return;
    const renumbered: number[] = [];
    for (const [turn, call] of [...calls.splice(0), undefined].entries()) {
      for (const earlier of this.#displaced.get(turn) ?? []) calls.push(earlier);
      renumbered.push(calls.length);
      if (call) calls.push(call);
    }
    for (const [key, turn] of Object.entries(facts.turns ?? {})) this.note('turns', key, renumbered[turn]);
    if (facts.itemsTurn) facts.itemsTurn = renumbered[facts.itemsTurn] as number;
  }

  note<T extends Tables>(table: T, key: string, value: NonNullable<Facts[T]>[string] | undefined): void {
    const facts = this.facts as Record<Tables, Record<string, unknown> | undefined>;
    if (value === undefined) delete facts[table]?.[key];
    else {
      facts[table] ??= Object.create(null);
      (facts[table] as Record<string, unknown>)[key] = value;
    }
  }
}

/** Turns what the drafts have learnt into their objects' facts. */
export function saveDrafts(drafts: ReadonlyMap<unknown, Draft>): void {
  /** Only the place that an unnamed object came from has its type: that is how the writer finds the getter. */
  const typeOf = ({ value, type }: Typed): string => {
    if (type !== undefined && type !== UNNAMED) return type;
    const own = (isObject(value) && drafts.get(value)?.facts.type) || '';
    return isUnnamed(own) && type === undefined ? '' : own;
  };
  // Without their own arguments, types cannot grow with the depth of the graph.
  const itemType = (item: Typed): string => {
    const own = typeOf(item);
    const type = own && classOf(own);
    return type === '' || isEvident(type) ? '' : (primitiveOf(type) ?? type);
  };

  for (const draft of drafts.values()) {
    if (draft.entries) noteEntries(draft, [...draft.entries.values()], itemType);
    else if (draft.items.length > 0) noteItems(draft, itemType);
  }
  const shapes = new Shape();
  for (const draft of drafts.values()) {
    const { facts, target, properties } = draft;
    let shape = hasOnlyType(facts) ? shapes.after(facts.type ?? '') : undefined;
    for (const key in properties) {
      const property = properties[key] as Typed;
      const type = typeOf(property);
      if (property.value === null ? !type : !type || isEvident(type)) continue;
      if (shape) shape = shape.after(key).after(type);
      else draft.note('types', key, type);
    }
    attachFacts(target, shape ? shape.text : printFacts(facts), draft.isData);
  }
}

function hasOnlyType(facts: Facts): boolean {
  for (const name in facts) if (name !== 'type') return false;
  return true;
}

/** Whether the writer would choose this type anyway, for any value that takes the place. */
function isEvident(type: string): boolean {
  return (
    type === 'boolean' || type === STRING || type === DEFAULT_CLASSES.list || type === DEFAULT_CLASSES.date
  );
}

/** The type that all the values have, nulls aside. */
function commonType(values: readonly Typed[], typeOf: (item: Typed) => string): string | undefined {
  let common: string | undefined;
  for (const item of values) {
    // The items that a registered class began with are holes here.
    if (item === undefined || item.value === null) continue;
    const type = typeOf(item);
    if (type === '' || isUnnamed(type) || type !== (common ?? type)) return undefined;
    common = type;
  }
  return common;
}

function noteItems({ facts, items, target }: Draft, typeOf: (item: Typed) => string): void {
  const isArray = facts.type?.endsWith('[]');
  if (isArray && primitiveOf(facts.type?.slice(0, -2))) return;
  const common = isArray || facts.type === undefined ? undefined : commonType(items, typeOf);
  if (common) facts.type += `<${common}>`;
  else if (items.some(typeOf)) {
    // A registered class may have begun with items of its own, of which the file says nothing.
    const all = Array.isArray(target) ? Array.from(target, (value, at) => items[at] ?? { value }) : items;
    facts.items = all.map((item): Marked => [markOfItem(item.value), typeOf(item)]);
  }
}

function noteEntries(
  { facts, kind }: Draft,
  entries: ReadonlyArray<readonly [Typed, Typed]>,
  typeOf: (item: Typed) => string,
): void {
  const records = entries.map(([key, value]): Marked => {
    const mark = markOfKey(key.value);
    return kind === 'map' ? [mark, typeOf(key), typeOf(value)] : [mark, typeOf(value)];
  });
  if (!records.some(([, first, second]) => first || second)) return;
  // Keys that are objects are told apart only by their order, so all of those stay.
  facts.entries = records.filter(([mark, first, second]) => first || second || mark === '');
  if (kind !== 'map' || facts.type === undefined) return;
  const common = ([0, 1] as const).map((side) =>
    commonType(
      entries.map((entry) => entry[side]),
      typeOf,
    ),
  );
  if (common.some(Boolean)) facts.type += `<${common.map((type) => type ?? UNNAMED).join()}>`;
}
