import { InstanceBuilder } from '../../classes/instances/builder.js';
import { createInstance } from '../../classes/instances/create-instance.js';
import type { Path, Step } from '../../errors/path.js';
import { Reporter } from '../../errors/reporter.js';
import type { ReadSettings } from '../options.js';
import { Constructed } from './constructed.js';
import { assignAfterConstructor, isPlainInstance, type OrdinaryClass } from './ordinary-class.js';
import { handOver } from './start-tags.js';

export type Properties = Record<string, unknown>;

/** The objects through which the scan came to one, by their IDs. */
export interface Route extends Path {
  readonly id: number;
  readonly owner: Route | undefined;
}

/** Stands for an object that does not exist yet: one that users' code makes, or one whose definition is still to come. */
export class Placeholder {
  readonly id: number;
  value: unknown;
  isInIsland = false;
  /** Of an instance. */
  type: OrdinaryClass | undefined;
  /** What its constructor or factory is to be given. */
  given: Properties | undefined;
  /** Of a value that a delegate makes from its text. */
  create: (() => object) | undefined;

  constructor(id: number) {
    this.id = id;
  }
}

/** A graph that has been scanned. Its plain objects, arrays and built-ins exist, and its instances do not yet. */
export class Draft {
  readonly roots: unknown[] = [];
  /** The IDs that have had a reference and no definition, each with the route to the first reference. */
  readonly awaited = new Map<number, Route>();
  /** Whether any reference came before its definition. */
  hasForwardReferences = false;
  /** By ID: the object, or its placeholder. */
  readonly #objects: unknown[] = [undefined];
  readonly #instances: Placeholder[] = [];
  /** The fields of all instances, each as its owner's placeholder, a name and a value. */
  readonly #fields: unknown[] = [];
  /** The places that hold a placeholder, each as a container and a key. */
  readonly #links: unknown[] = [];
  /** Maps and Sets are filled last, since a key that is replaced would lose its place in the order. */
  readonly #collections: Array<{ collection: Map<unknown, unknown> | Set<unknown>; items: unknown[] }> = [];
  /** What references to the first object lead to, so that `readInto` can put a live one in its place. */
  readonly #first = new Placeholder(1);
  readonly #settings: ReadSettings;
  /** It undoes what constructors do to the objects that they are given. */
  #builder: InstanceBuilder | undefined;

  constructor(settings: ReadSettings) {
    this.#settings = settings;
  }

  get startsWithFirstObject(): boolean {
    return this.roots[0] === this.#objects[1];
  }

  /** No ID from this one on has been met. */
  get nextId(): number {
    return this.#objects.length;
  }

  /** What a reference leads to. It stands at `step` in the object that `owner` leads to. */
  lookUp(id: number, owner?: Route, step?: Step): unknown {
    if (id === 1 && this.isDefined(1)) return this.#first;
    if (this.#objects[id] === undefined) {
      this.#objects[id] = new Placeholder(id);
      this.awaited.set(id, { id, owner, step });
      this.hasForwardReferences = true;
    }
    return this.#objects[id];
  }

  /** The object itself, once it exists. */
  valueOf(id: number): unknown {
    const found = this.lookUp(id);
    return found instanceof Placeholder ? found.value : found;
  }

  isDefined(id: number): boolean {
    return this.#objects[id] !== undefined && !this.awaited.has(id);
  }

  isInIsland(id: number): boolean {
    const found = this.#objects[id];
    return found instanceof Placeholder && found.isInIsland;
  }

  define(id: number, value: object): void {
    if (this.#objects[id] === undefined) this.#objects[id] = value;
    else if (this.awaited.has(id)) this.#definePlaceholder(id).value = value;
    else handOver();
  }

  /** Returns the list to put its members in, or its keys and values in turn. */
  defineCollection(id: number, collection: Map<unknown, unknown> | Set<unknown>): unknown[] {
    const items: unknown[] = [];
    this.define(id, collection);
    this.#collections.push({ collection, items });
    return items;
  }

  /** One that users' code is going to make. */
  defineInstance(id: number): Placeholder {
    const placeholder = this.#definePlaceholder(id);
    this.#instances.push(placeholder);
    return placeholder;
  }

  /** Forgets what has been scanned of an island: its root, and the objects from `firstInnerId` on. */
  redefineInIsland(id: number, firstInnerId: number): Placeholder {
    const isWithin = (last: unknown): boolean =>
      last instanceof Placeholder && (last.id === id || last.id >= firstInnerId);
    while (isWithin(this.#instances.at(-1))) this.#instances.pop();
    while (isWithin(this.#fields.at(-3))) this.#fields.length -= 3;
    if (this.nextId > firstInnerId) this.#objects.length = firstInnerId;
    const root = this.#definePlaceholder(id);
    root.isInIsland = true;
    return root;
  }

  defineInIsland(id: number): void {
    if (id < this.nextId) handOver();
    this.#definePlaceholder(id).isInIsland = true;
  }

  #definePlaceholder(id: number): Placeholder {
    const found = this.#objects[id];
    const placeholder = found instanceof Placeholder ? found : new Placeholder(id);
    if (placeholder === found) this.awaited.delete(id);
    this.#objects[id] = placeholder;
    return placeholder;
  }

  /** Says that a constructor is to be given the objects from this ID on. They must be complete already. */
  guardFrom(firstId: number): void {
    this.#builder ??= new InstanceBuilder(new Reporter('read', this.#settings), this.#settings.registry);
    for (let id = firstId; id < this.nextId; id++) {
      const object = this.#objects[id] ?? handOver();
      if (object instanceof Placeholder || object instanceof Map || object instanceof Set) handOver();
      this.#builder.track(object);
    }
  }

  addField(owner: Placeholder, name: string, value: unknown): void {
    this.#fields.push(owner, name, value);
  }

  /** Once it is complete: its instances, for a full reader that starts afresh. */
  get constructed(): Constructed {
    return new Constructed(this.#instances);
  }

  /** Notes that `container[key]` holds a placeholder. */
  link(container: object, key: string | number): void {
    this.#links.push(container, key);
  }

  /**
   * Makes the instances and gives them their fields. No field is assigned until the last constructor has run, so none
   * can overwrite a saved value. If an instance needs the full reader, this returns what has been constructed.
   */
  construct(live?: object): Constructed | undefined {
    this.#builder?.beforeConstructor();
    for (const instance of this.#instances) {
      const { type, given, create } = instance;
      try {
        instance.value = type ? createInstance(type.plan, given) : create?.();
      } catch (error) {
        return new Constructed(this.#instances, { id: instance.id, error });
      }
      if (type && !given && !isPlainInstance(type, instance.value as object)) return this.constructed;
    }
    const first = this.#objects[1];
    this.#first.value = live ?? (first instanceof Placeholder ? first.value : first);
    try {
      this.#assignFields();
    } catch {
      return this.constructed;
    }
    this.#builder?.finish();
    return undefined;
  }

  #assignFields(): void {
    const fields = this.#fields;
    for (let index = 0; index < fields.length; index += 3) {
      const owner = fields[index] as Placeholder;
      const instance = owner.value as Properties;
      const name = fields[index + 1] as string;
      let value = fields[index + 2];
      if (value instanceof Placeholder) {
        if (value.isInIsland) this.link(instance, name);
        else value = value.value;
      }
      if (owner.given) assignAfterConstructor(instance, name, value);
      else instance[name] = value;
    }
  }

  /** Completes the graph, once every placeholder has its value. */
  replacePlaceholders(): void {
    const links = this.#links;
    for (let index = 0; index < links.length; index += 2) {
      const container = links[index] as Record<string, unknown>;
      const key = links[index + 1] as string;
      container[key] = (container[key] as Placeholder).value;
    }
    for (const { collection, items } of this.#collections) {
      if (collection instanceof Set) for (const member of items) collection.add(member);
      else
        for (let index = 0; index < items.length; index += 2) collection.set(items[index], items[index + 1]);
    }
  }
}
