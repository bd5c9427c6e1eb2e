import type { ClassPlan } from '../../../classes/plan.js';
import type { JavaCall } from '../model/java-object.js';
import type { Metadata } from '../model/metadata.js';
import type { JavaKind } from '../model/type-table.js';
import { type LoggedStatement, StatementLog, type Typed, valueIn } from './statement-log.js';

const NO_ITEMS: Typed[] = [];

/** An object that is being read, and what has been learnt about it so far. */
export class ObjectDraft {
  readonly target: object;
  readonly kind: JavaKind | undefined;
  /** For an instance of a class. */
  readonly plan: ClassPlan | undefined;
  readonly metadata: Metadata = {};
  /** The properties that its constructor was given. The log has the others. */
  constructorFields: Map<string, Typed> | undefined;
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
  /** The `via` for the statement that is now running on it. */
  via: LoggedStatement | undefined;
  /** A call that we cannot follow may have moved its items, so all later changes stay calls too. */
  hasUnknownContents = false;
  /** It is a plain object, which gets its metadata as the property `$java`. */
  isData = false;
  /** It stands for an object of which the file shows only the changes. */
  isPartial = false;
  /** For a stand-in: gives the object that a reference to it leads to. */
  resolve: (() => unknown) | undefined;
  /** For a stand-in: makes the real object, once its element has ended. */
  make: (() => unknown) | undefined;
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
    this.items = standIn.items;
    this.entries = standIn.entries;
    this.isHeld = standIn.isHeld;
    this.calls = standIn.calls;
    [this.log, standIn.log] = [standIn.log, this.log];
  }

  /** The properties that the file has given it, with their types. */
  get properties(): Map<string, Typed> {
    const properties = new Map(this.constructorFields);
    for (const statement of this.log.statements)
      if (statement.role === 'property') properties.set(statement.key as string, valueIn(statement));
    return properties;
  }

  setItem(index: number, item: Typed): void {
    if (this.items === NO_ITEMS) this.items = [];
    (this.items as Typed[])[index] = item;
  }

  note(table: 'fields' | 'spellings', key: string, value: string | undefined): void {
    if (value === undefined) delete this.metadata[table]?.[key];
    else this.metadata[table] = Object.assign(this.metadata[table] ?? Object.create(null), { [key]: value });
  }
}
