import { createInstance } from '../../classes/instances/create-instance.js';
import { Constructed } from './constructed.js';
import { isPlainInstance, type OrdinaryClass } from './ordinary-class.js';
import { handOver } from './start-tags.js';

export type Properties = Record<string, unknown>;

/** Stands for an object that does not exist yet: an instance, or one whose definition is still to come. */
export class Placeholder {
  readonly id: number;
  value: object | undefined;
  /** Of an instance. */
  type: OrdinaryClass | undefined;

  constructor(id: number) {
    this.id = id;
  }
}

/** A graph that has been scanned. Its plain objects, arrays and built-ins exist, and its instances do not yet. */
export class Draft {
  readonly roots: unknown[] = [];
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
  #undefinedCount = 0;

  get hasDanglingReferences(): boolean {
    return this.#undefinedCount > 0;
  }

  get startsWithFirstObject(): boolean {
    return this.roots[0] === this.#objects[1];
  }

  /** What a reference leads to. */
  lookUp(id: number): unknown {
    if (id === 1 && this.#objects[1] !== undefined && !this.awaits(1)) return this.#first;
    if (this.#objects[id] === undefined) {
      this.#objects[id] = new Placeholder(id);
      this.#undefinedCount++;
    }
    return this.#objects[id];
  }

  /** Whether there has been a reference to this ID, and no definition. */
  awaits(id: number): boolean {
    const found = this.#objects[id];
    return found instanceof Placeholder && found.value === undefined && found.type === undefined;
  }

  define(id: number, value: object): void {
    if (this.#objects[id] !== undefined) this.#claim(id).value = value;
    this.#objects[id] = value;
  }

  /** Returns the list to put its members in, or its keys and values in turn. */
  defineCollection(id: number, collection: Map<unknown, unknown> | Set<unknown>): unknown[] {
    const items: unknown[] = [];
    this.define(id, collection);
    this.#collections.push({ collection, items });
    return items;
  }

  defineInstance(id: number, type: OrdinaryClass): Placeholder {
    const placeholder = this.#objects[id] === undefined ? new Placeholder(id) : this.#claim(id);
    placeholder.type = type;
    this.#objects[id] = placeholder;
    this.#instances.push(placeholder);
    return placeholder;
  }

  #claim(id: number): Placeholder {
    if (!this.awaits(id)) handOver();
    this.#undefinedCount--;
    return this.#objects[id] as Placeholder;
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
   * Makes the instances and completes the graph. No field is assigned until the last constructor has run, so none
   * can overwrite a saved value. If an instance needs the full reader, this returns what has been constructed.
   */
  complete(live?: object): Constructed | undefined {
    for (const instance of this.#instances) {
      const type = instance.type as OrdinaryClass;
      try {
        instance.value = createInstance(type.plan);
      } catch (error) {
        return new Constructed(this.#instances, { id: instance.id, error });
      }
      if (!isPlainInstance(type, instance.value)) return new Constructed(this.#instances);
    }
    const first = this.#objects[1];
    this.#first.value = live ?? (first instanceof Placeholder ? first.value : (first as object));
    this.#replacePlaceholders();
    this.#fillCollections();
    try {
      this.#assignFields();
    } catch {
      return new Constructed(this.#instances);
    }
    return undefined;
  }

  #replacePlaceholders(): void {
    const links = this.#links;
    for (let index = 0; index < links.length; index += 2) {
      const container = links[index] as Record<string, unknown>;
      const key = links[index + 1] as string;
      container[key] = (container[key] as Placeholder).value;
    }
  }

  #assignFields(): void {
    const fields = this.#fields;
    for (let index = 0; index < fields.length; index += 3) {
      const instance = (fields[index] as Placeholder).value as Properties;
      const value = fields[index + 2];
      instance[fields[index + 1] as string] = value instanceof Placeholder ? value.value : value;
    }
  }

  #fillCollections(): void {
    for (const { collection, items } of this.#collections) {
      if (collection instanceof Set) for (const member of items) collection.add(member);
      else
        for (let index = 0; index < items.length; index += 2) collection.set(items[index], items[index + 1]);
    }
  }
}
