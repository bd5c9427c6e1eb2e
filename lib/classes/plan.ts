import { hookFailure } from '../errors/user-code.js';
import type { Builtin } from './builtins/builtin.js';
import { builtinOfPrototype, classOfPrototype, isBuiltinKey, objectBuiltin } from './builtins/index.js';
import { readClassSource } from './hints/class-source.js';
import { membersExtended, membersReached, THIS } from './hints/method-source.js';
import { bindHook, type Hook, OBJECT_HOOKS } from './hooks.js';
import { findDescriptor, prototypeChain } from './properties.js';
import { Section } from './section.js';
import type { ClassEntry, DelegateEntry, Fields } from './spec.js';

export type Creation =
  | { readonly by: 'new' }
  | { readonly by: 'blank' }
  | { readonly by: 'constructor'; readonly fields: readonly string[] }
  | { readonly by: 'factory'; readonly factory: (fields: Fields) => object };

/** How the objects that share one prototype are named, taken apart and rebuilt. It sums up its chain's specs. */
export class ClassPlan {
  readonly prototype: object;
  readonly name: string;
  readonly isRegistered: boolean;
  /** The built-in that it is or extends; for most classes, Object. */
  readonly builtin: Builtin;
  /** Base first. A built-in itself has none. */
  readonly sections: readonly Section[];
  /** The most derived class's section, whose content stands directly in the object's element. */
  readonly ownSection: Section | undefined;
  /** The classes of all its sections. */
  readonly classes: ReadonlyArray<new () => object>;
  readonly delegate: DelegateEntry | undefined;
  readonly hooks: Readonly<Record<(typeof OBJECT_HOOKS)[number], Hook | undefined>>;
  readonly hasReadHook: boolean;
  readonly creation: Creation;
  /** The properties that are saved by getting them: `accessors` and `constructorFields`. */
  readonly getters: readonly string[];
  /** The names that any class of its chain lists as `transient`. `isTransient` knows the symbols too. */
  readonly transient: ReadonlySet<string>;
  /** Former field names, each with today's. */
  readonly fieldAliases: ReadonlyMap<string, string>;
  /** The inherited accessors and read-only properties. Assigning to one of these names makes no own property. */
  readonly guarded: ReadonlyMap<string, PropertyDescriptor>;
  readonly #type: (new (...parameters: unknown[]) => object) | undefined;
  readonly #transientKeys: ReadonlySet<PropertyKey>;
  /** The names in the `fields` of its chain that stand for own properties. */
  readonly listedFields: readonly string[];
  #sample: object | undefined;
  #owners: Map<string, Section> | undefined;
  #publishes: boolean | undefined;
  #extended: ReadonlySet<string> | undefined;

  constructor(
    prototype: object,
    entries: ReadonlyMap<object, ClassEntry>,
    delegate: DelegateEntry | undefined,
  ) {
    const groups: object[][] = [];
    let builtin: Builtin | undefined;
    for (const at of prototypeChain(prototype)) {
      builtin = builtinOfPrototype(at);
      if (builtin) break;
      if (groups.length === 0 || entries.has(at)) groups.push([]);
      groups.at(-1)?.push(at);
    }
    const sections: Section[] = [];
    for (const group of groups.reverse()) {
      sections.push(new Section(group, entries.get(group[0] as object), sections.at(-1)));
    }

    const entry = entries.get(prototype);
    this.prototype = prototype;
    this.builtin = builtin ?? objectBuiltin;
    this.sections = sections;
    this.ownSection = sections.at(-1);
    this.classes = sections.flatMap((section) => section.classes);
    this.isRegistered = entry !== undefined;
    this.name = this.ownSection?.name ?? this.builtin.name;
    this.#type = (entry?.type as new () => object) ?? classOfPrototype(prototype);
    this.delegate = delegate;
    this.hasReadHook = sections.some(({ readXml }) => readXml);
    this.creation = this.#chooseCreation();
    const given = this.creation.by === 'constructor' ? this.creation.fields : [];
    this.getters = [...new Set([...sections.flatMap(({ accessors }) => accessors), ...given])];
    this.listedFields = sections
      .flatMap(({ spec }) => (Array.isArray(spec.fields) ? spec.fields : []))
      .filter((field) => !this.getters.includes(field) && !isBuiltinKey(this.builtin, field));
    this.#transientKeys = new Set(sections.flatMap(({ spec }) => spec.transient ?? []));
    this.transient = new Set([...this.#transientKeys].filter((key) => typeof key === 'string'));
    this.fieldAliases = collectAliases(sections);
    this.guarded = collectGuarded(prototype);
    this.hooks = Object.fromEntries(
      OBJECT_HOOKS.map((name) => [
        name,
        entry && bindHook(this.name, name, findDescriptor(prototype, name)?.value),
      ]),
    ) as ClassPlan['hooks'];
  }

  #chooseCreation(): Creation {
    const { create } = this.ownSection?.spec ?? {};
    const fields =
      this.ownSection?.spec.constructorFields ?? (create ? undefined : this.#inheritedConstructorFields());
    if (fields) return { by: 'constructor', fields };
    if (typeof create === 'function') return { by: 'factory', factory: create };
    if (create) return { by: create };

    const { classes, builtin } = this;
    // A typed array, a boxed primitive or a buffer gets its contents or its size only through its constructor.
    const canTakeContents =
      builtin.holds === 'part' ? classes.every(forwardsArguments) : builtin.construct === undefined;
    const needsNothing = this.#type !== undefined && classes.every((type) => type.length === 0);
    return { by: needsNothing && canTakeContents ? 'new' : 'blank' };
  }

  /** A subclass with no constructor of its own takes what its base takes. */
  #inheritedConstructorFields(): readonly string[] | undefined {
    const index = this.sections.findLastIndex(({ spec }) => spec.constructorFields);
    const fields = this.sections[index]?.spec.constructorFields;
    const subclasses = this.sections.slice(index + 1).flatMap(({ classes }) => classes);
    return fields && subclasses.every(forwardsArguments) ? fields : undefined;
  }

  /** Whether its objects cannot exist until some of their saved fields have been read. */
  get isBuiltFromFields(): boolean {
    return this.creation.by === 'constructor' || this.creation.by === 'factory';
  }

  /** Whether it is read without its constructor although its spec does not ask for that. */
  get isBlankByDefault(): boolean {
    return this.creation.by === 'blank' && this.ownSection?.spec.create === undefined;
  }

  /** Whether `new` is to be given the built-in base's own arguments. */
  get passesBuiltinArguments(): boolean {
    return this.builtin.needsArguments === true && this.classes.every(forwardsArguments);
  }

  construct(parameters?: readonly unknown[]): object {
    const type = this.#type as new (...parameters: unknown[]) => object;
    try {
      return parameters ? new type(...parameters) : new type();
    } catch (cause) {
      throw hookFailure(`the constructor of ${this.name}`, cause);
    }
  }

  /** One instance from `new` with no arguments. It is kept, so that no later save runs the constructor again. */
  get sample(): object {
    this.#sample ??= this.construct();
    return this.#sample;
  }

  /** An object's own enumerable keys, less a built-in's indexes; then the hidden ones that `fields` lists. */
  keysOf(value: object): string[] {
    const keys = this.builtin.keys?.(value) ?? Object.keys(value);
    const listed = this.listedFields;
    for (let index = 0; index < listed.length; index++) {
      const field = listed[index] as string;
      if (keys[index] !== field && !keys.includes(field) && Object.hasOwn(value, field)) keys.push(field);
    }
    return keys;
  }

  /** The private fields that its classes' source shows, with their `#`. */
  get privateFields(): string[] {
    return this.classes.flatMap((type) => readClassSource(type).privateFields);
  }

  /** Whether any class of its chain says that this property or getter is never saved. A symbol may be spelt out. */
  isTransient(key: PropertyKey): boolean {
    return this.#transientKeys.has(key) || this.#transientKeys.has(String(key));
  }

  /**
   * Those of these `#private` fields that `transient` does not excuse. A minifier turns `#cache` into `#e` and
   * leaves the string `'#cache'` alone, so each listed name that no field has any more excuses one such field.
   */
  withoutTransient(privateFields: readonly string[]): string[] {
    const unlisted = privateFields.filter((field) => !this.transient.has(field));
    if (unlisted.length === 0) return unlisted;
    const declared = this.privateFields;
    const renamed = [...this.transient].filter((name) => name[0] === '#' && !declared.includes(name));
    // A bundler may also number a name that two classes use.
    const looksRenamed = (field: string): boolean =>
      field.length <= 3 || renamed.includes(field.replace(/\d+$/, ''));
    return unlisted.length <= renamed.length && unlisted.every(looksRenamed) ? [] : unlisted;
  }

  /** Whether its constructor may put the instance where a later constructor finds it, such as in a static field. */
  get mayPublishItself(): boolean {
    this.#publishes ??= membersReached(
      this.prototype,
      this.classes.flatMap((type) => readClassSource(type).usesBesidesFilling),
    ).has(THIS);
    return this.#publishes;
  }

  /** The collections that its read hooks add to. The hooks expect each to start empty. */
  get extendedByReadHooks(): ReadonlySet<string> {
    this.#extended ??= new Set(
      this.methods('readXml', 'readXmlExternal', 'unmarshal', 'afterXmlRead').flatMap(membersExtended),
    );
    return this.#extended;
  }

  /** Each definition of these methods in its chain. */
  methods(...names: string[]): object[] {
    return this.sections.flatMap((section) => names.flatMap((name) => section.methods(name)));
  }

  /** The section that lists a property, or else the most derived one that lists none. */
  ownerOf(field: string): Section | undefined {
    this.#owners ??= this.#listOwners();
    return this.#owners.get(field) ?? this.sections.findLast(({ spec }) => spec.fields === undefined);
  }

  #listOwners(): Map<string, Section> {
    const owners = new Map<string, Section>();
    const claim = (section: Section, fields: readonly string[] = []): void => {
      for (const field of fields) if (!owners.has(field)) owners.set(field, section);
    };
    for (const section of this.sections) claim(section, section.fields);
    for (const section of this.sections) claim(section, section.accessors);
    for (const section of this.sections) if (section.fields) claim(section, section.spec.constructorFields);
    return owners;
  }
}

function forwardsArguments(type: object): boolean {
  return readClassSource(type).forwardsArguments;
}

function collectAliases(sections: readonly Section[]): Map<string, string> {
  const direct = new Map(sections.flatMap(({ spec }) => Object.entries(spec.fieldAliases ?? {})));
  const aliases = new Map<string, string>();
  for (const former of direct.keys()) {
    let name = former;
    for (let steps = direct.size; steps > 0 && direct.has(name); steps--) name = direct.get(name) as string;
    if (name !== former) aliases.set(former, name);
  }
  return aliases;
}

function collectGuarded(prototype: object): Map<string, PropertyDescriptor> {
  const names = prototypeChain(prototype).flatMap(Object.getOwnPropertyNames);
  const inherited = names.map(
    (name) => [name, findDescriptor(prototype, name) as PropertyDescriptor] as const,
  );
  return new Map(inherited.filter(([, { writable }]) => !writable));
}
