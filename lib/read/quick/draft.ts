import { InstanceBuilder } from '../../classes/instances/builder.js';
import { createInstance, type Ingredients } from '../../classes/instances/create-instance.js';
import { Reporter } from '../../errors/reporter.js';
import type { ReadSettings } from '../options.js';
import { Constructed, type Failure } from './constructed.js';
import { fill } from './fill.js';
import { isPlainInstance, type OrdinaryClass, textDelegate } from './ordinary-class.js';
import { classAt, type Outline, valueAt } from './outline.js';
import type { StartTag } from './scan/start-tags.js';
import type { Survey } from './survey.js';

/** A graph whose plain data exists, and whose instances do not yet. */
export class Draft {
  /** The archive's value, once it has been built. */
  value: unknown;
  readonly #outline: Outline;
  readonly #survey: Survey;
  readonly #settings: ReadSettings;
  /** The registry may change between the making of an `XmlReader` and its first read. */
  readonly #registryState: unknown;

  constructor(outline: Outline, survey: Survey, settings: ReadSettings) {
    this.#outline = outline;
    this.#survey = survey;
    this.#settings = settings;
    this.#registryState = stateOf(settings);
  }

  /** The value; or, for an instance that is not made yet, an object with its prototype. */
  get sample(): unknown {
    const outline = this.#outline;
    const { root, tags } = outline;
    return tags[root]?.role === 'instance'
      ? Object.create(classAt(outline, root).plan.prototype)
      : valueAt(outline, root);
  }

  /**
   * No field is assigned until the last constructor has run, so none can overwrite a saved value. If an instance needs
   * the full reader, this returns what has been constructed. With `live`, references to the value lead there instead.
   * With `isSampled`, the caller relies on `sample`, so a root that is made with another prototype is handed over.
   */
  build(live?: object, isSampled = false): Constructed | undefined {
    if (this.#registryState !== stateOf(this.#settings)) return new Constructed();
    const builder = this.#guardGivenObjects();
    const handedOver = this.#construct() ?? this.#complete(live, isSampled);
    builder?.finish();
    return handedOver;
  }

  #complete(live: object | undefined, isSampled: boolean): Constructed | undefined {
    const outline = this.#outline;
    this.value = valueAt(outline, outline.root);
    const prototypeOf = (value: unknown): unknown => Object.getPrototypeOf(Object(value));
    if (isSampled && prototypeOf(this.value) !== prototypeOf(this.sample)) return this.constructed();
    try {
      if (live) outline.objects[outline.rootId] = live;
      this.#fillAll();
    } catch {
      return this.constructed();
    }
    return undefined;
  }

  /** The object with this ID, once the graph has been built. */
  valueOf(id: number): unknown {
    return this.#outline.objects[id];
  }

  /** The instances so far, for a full reader that starts afresh. */
  constructed(failure?: Failure): Constructed {
    const outline = this.#outline;
    const made = (row: number): unknown => (row === outline.root && this.value) || valueAt(outline, row);
    const byId = this.#survey.unmade.map(
      (row) => [`${outline.values[row]}`, made(row) ?? undefined] as const,
    );
    const given = this.#givenIds().map((id) => [`${id}`, outline.objects[id]] as const);
    return new Constructed(new Map(byId), new Map(given), failure);
  }

  /** The objects that constructors are given, and all that are within those. */
  #givenIds(): number[] {
    const { tags, values, nexts } = this.#outline;
    const ids: number[] = [];
    for (const row of this.#survey.given) {
      for (let inner = row; inner < (nexts[row] as number); inner++)
        if (tags[inner]?.hasId) ids.push(values[inner] as number);
    }
    return ids;
  }

  /** The builder undoes what constructors do to the objects that they are given. */
  #guardGivenObjects(): InstanceBuilder | undefined {
    if (this.#survey.given.length === 0) return undefined;
    const builder = new InstanceBuilder(new Reporter('read', this.#settings), this.#settings.registry);
    for (const id of this.#givenIds()) builder.track(this.#outline.objects[id] as object);
    builder.beforeConstructor();
    return builder;
  }

  #construct(): Constructed | undefined {
    const outline = this.#outline;
    const { tags, values, objects, classes, texts } = outline;
    const { unmade } = this.#survey;
    for (let index = 0; index < unmade.length; index++) {
      const row = unmade[index] as number;
      const id = values[row] as number;
      const { role, type: element } = tags[row] as StartTag;
      const type = role === 'instance' ? classes.get(element.className) : undefined;
      let made: object | undefined;
      try {
        made = type
          ? createInstance(type.plan, type.isBuiltFromFields ? ingredientsAt(outline, row, type) : undefined)
          : textDelegate(element.className as string, this.#settings.registry)?.(texts.get(id) as string);
      } catch (error) {
        return this.constructed({ id, error });
      }
      objects[id] = made;
      if (type && !type.isBuiltFromFields && !isPlainInstance(type, made as object))
        return this.constructed();
    }
    return undefined;
  }

  /** From the last to the first, so that an object is complete when it is put in its owner. */
  #fillAll(): void {
    const outline = this.#outline;
    const { values, objects, root } = outline;
    const { unfilled } = this.#survey;
    const { value } = this;
    for (let index = unfilled.length - 1; index >= 0; index--) {
      const row = unfilled[index] as number;
      fill(outline, row, row === root ? value : objects[values[row] as number], true);
    }
  }
}

/** A registry makes new plans whenever a class or a delegate is added. */
function stateOf({ registry }: ReadSettings): unknown {
  return registry.planFor(Object.prototype);
}

/** A constructor's arguments, or a factory's fields. */
function ingredientsAt(outline: Outline, row: number, { plan }: OrdinaryClass): Ingredients {
  const { tags, nexts } = outline;
  const names = plan.creation.by === 'constructor' ? plan.creation.fields : undefined;
  const given = (names ? new Array(names.length) : {}) as Record<string | number, unknown>;
  for (let child = row + 1, end = nexts[row] as number; child < end; ) {
    const { field } = tags[child] as StartTag;
    if (field === undefined) child++;
    else {
      if (!names) given[field] = valueAt(outline, child);
      else
        for (let at = 0; at < names.length; at++)
          if (names[at] === field) given[at] = valueAt(outline, child);
      child = nexts[child] as number;
    }
  }
  return given;
}
