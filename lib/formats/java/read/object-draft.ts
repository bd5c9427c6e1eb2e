import type { ClassPlan } from '../../../classes/plan.js';
import type { JavaCall, Typed } from '../model/java-object.js';
import type { Metadata } from '../model/metadata.js';
import type { JavaKind } from '../model/type-table.js';

type Tables = 'types' | 'fields' | 'spellings' | 'turns';

/** The prototype of property tables. Any key is safe in them, and they use a quarter of a Map's memory. */
const NO_PROPERTIES: Record<string, Typed> = Object.create(null);
const NO_ITEMS: Typed[] = [];

/** An object that is being read, and what has been learnt about it so far. */
export class ObjectDraft {
  readonly target: object;
  readonly kind: JavaKind | undefined;
  /** For an instance of a class. */
  readonly plan: ClassPlan | undefined;
  readonly metadata: Metadata = {};
  properties: Readonly<Record<string, Typed>> = NO_PROPERTIES;
  /** The items of a list, a set or an array, with their types. */
  items: readonly Typed[] = NO_ITEMS;
  /** The entries of a map, or the slots of a long array by index, with their types. */
  entries: Map<unknown, readonly [key: Typed, value: Typed]> | undefined;
  /** A set's items, by value. */
  members: Map<unknown, Typed> | undefined;
  calls: JavaCall[] | undefined;
  /** It is a plain object, which gets its metadata as the property `$java`. */
  isData = false;
  /** It stands for an object of which the file shows only the changes. */
  isPartial = false;
  /** For a stand-in: gives the object that a reference to it leads to. */
  resolve: (() => unknown) | undefined;
  /** For hooks: the object in whose element it is defined. */
  parent: unknown;
  /** It has been stored in a property, an item or an argument. */
  isHeld = false;

  /** Settings that a later one has taken the key from, by their turn. */
  #displaced: Map<number, JavaCall[]> | undefined;

  constructor(target: object, kind: JavaKind | undefined, plan: ClassPlan | undefined) {
    this.target = target;
    this.kind = kind;
    this.plan = plan;
    if (kind === 'map') this.entries = new Map();
  }

  /** Inherits what was learnt about the data that stood in for this object. */
  takeOver(standIn: ObjectDraft): void {
    Object.assign(this.metadata, standIn.metadata);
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
    const { calls, metadata } = this;
    if (!this.#displaced || !calls) return;
    const renumbered: number[] = [];
    for (const [turn, call] of [...calls.splice(0), undefined].entries()) {
      for (const earlier of this.#displaced.get(turn) ?? []) calls.push(earlier);
      renumbered.push(calls.length);
      if (call) calls.push(call);
    }
    for (const [key, turn] of Object.entries(metadata.turns ?? {})) this.note('turns', key, renumbered[turn]);
    if (metadata.itemsTurn) metadata.itemsTurn = renumbered[metadata.itemsTurn] as number;
  }

  note<T extends Tables>(table: T, key: string, value: NonNullable<Metadata[T]>[string] | undefined): void {
    const metadata = this.metadata as Record<Tables, Record<string, unknown> | undefined>;
    if (value === undefined) delete metadata[table]?.[key];
    else {
      metadata[table] ??= Object.create(null);
      (metadata[table] as Record<string, unknown>)[key] = value;
    }
  }
}
