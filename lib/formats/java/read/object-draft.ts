import type { ClassPlan } from '../../../classes/plan.js';
import type { JavaCall } from '../model/java-object.js';
import type { Metadata } from '../model/metadata.js';
import type { JavaKind } from '../model/type-table.js';
import { type LoggedStatement, StatementLog, type Typed } from './statement-log.js';

type Tables = 'fields' | 'spellings';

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
  log = new StatementLog();
  /** For a getter's result: the object that it came from, and the getter. */
  origin: readonly [holder: ObjectDraft, getter: LoggedStatement] | undefined;
  /** The `via` of the statement that is running on it. */
  via: LoggedStatement | undefined;
  /** A call that we cannot follow may have moved its items, so all later changes stay calls too. */
  hasUnknownContents = false;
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
    this.calls = standIn.calls;
    [this.log, standIn.log] = [standIn.log, this.log];
  }

  setProperty(key: string, property: Typed): void {
    if (this.properties === NO_PROPERTIES) this.properties = Object.create(NO_PROPERTIES);
    (this.properties as Record<string, Typed>)[key] = property;
  }

  setItem(index: number, item: Typed): void {
    if (this.items === NO_ITEMS) this.items = [];
    (this.items as Typed[])[index] = item;
  }

  note(table: Tables, key: string, value: string | undefined): void {
    if (value === undefined) delete this.metadata[table]?.[key];
    else this.metadata[table] = Object.assign(this.metadata[table] ?? Object.create(null), { [key]: value });
  }
}
