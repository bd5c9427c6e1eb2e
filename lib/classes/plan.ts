import { hookFailure } from '../errors/user-code.js';
import type { Builtin } from './builtins/builtin.js';
import { builtinOfPrototype, classOfPrototype, isPlatformKey, objectBuiltin } from './builtins/index.js';
import { membersExtended, readClassSource } from './hints/source.js';
import { bindHook, type Hook, OBJECT_HOOKS } from './hooks.js';
import type { DelegateEntry, Registry } from './registry.js';
import { findDescriptor, Section } from './section.js';
import type { Fields } from './spec.js';

export type Creation =
  | { readonly by: 'new' }
  | { readonly by: 'blank' }
  | { readonly by: 'constructor'; readonly fields: readonly string[] }
  | { readonly by: 'factory'; readonly factory: (fields: Fields) => object };

/** How the objects that share one prototype are named, taken apart and rebuilt. */
export class ClassPlan {
  readonly prototype: object;
  readonly name: string;
  readonly isRegistered: boolean;
  /** The built-in that it is or extends; for most classes, Object. */
  readonly builtin: Builtin;
  /** Base first. A built-in itself has none. */
  readonly sections: readonly Section[];
  readonly delegate: DelegateEntry | undefined;
  readonly hooks: Readonly<Record<(typeof OBJECT_HOOKS)[number], Hook | undefined>>;
  readonly hasReadHook: boolean;
  /** The names that any class of its chain lists as `transient`. `isTransient` knows the symbols too. */
  readonly transient: ReadonlySet<string>;
  /** Former field names, each with today's. */
  readonly fieldAliases: ReadonlyMap<string, string>;
  /** Inherited properties that plain assignment does not shadow: accessors and read-only ones. */
  readonly guarded: ReadonlyMap<string, PropertyDescriptor>;
  readonly #type: (new (...parameters: unknown[]) => object) | undefined;
  readonly #openSection: Section | undefined;
  readonly #transientKeys: ReadonlySet<PropertyKey>;
  #sample: object | undefined;
  #listedFields: readonly string[] | undefined;
  #creation: Creation | undefined;
  #getters: readonly string[] | undefined;
  #owners: Map<string, Section> | undefined;
  #extended: ReadonlySet<string> | undefined;

  constructor(prototype: object, registry: Registry) {
    const groups: object[][] = [];
    let builtin: Builtin | undefined;
    for (let at: object | null = prototype; at; at = Object.getPrototypeOf(at)) {
      builtin = builtinOfPrototype(at);
      if (builtin) break;
      if (groups.length === 0 || registry.entryOf(at)) groups.push([]);
      groups.at(-1)?.push(at);
    }
    const sections: Section[] = [];
    for (const group of groups.reverse()) {
      sections.push(new Section(group, registry.entryOf(group[0] as object), sections.at(-1)));
    }

    const entry = registry.entryOf(prototype);
    this.prototype = prototype;
    this.builtin = builtin ?? objectBuiltin;
    this.sections = sections;
    this.#openSection = sections.findLast(({ spec }) => spec.fields === undefined);
    this.isRegistered = entry !== undefined;
    this.name = sections.at(-1)?.name ?? this.builtin.name;
    this.#type = (entry?.type as new () => object) ?? classOfPrototype(prototype);
    this.delegate = registry.delegateFor(prototype);
    this.hasReadHook = sections.some(({ readXml }) => readXml);
    this.#transientKeys = new Set(sections.flatMap(({ spec }) => spec.transient ?? []));
    this.transient = new Set([...this.#transientKeys].filter((key) => typeof key === 'string'));
    this.fieldAliases = collectAliases(sections);
    this.guarded = collectGuarded(prototype);
    this.hooks = Object.fromEntries(
      OBJECT_HOOKS.map((name) => {
        const method = entry && findDescriptor(prototype, name)?.value;
        return [name, typeof method === 'function' ? bindHook(this.name, name, method) : undefined];
      }),
    ) as ClassPlan['hooks'];
  }

  /** The most derived class's section, whose content stands directly in the object's element. */
  get ownSection(): Section | undefined {
    return this.sections.at(-1);
  }

  get classes(): Array<new () => object> {
    return this.sections.flatMap((section) => section.classes);
  }

  get creation(): Creation {
    this.#creation ??= this.#chooseCreation();
    return this.#creation;
  }

  /** Whether its objects cannot exist until some of their saved fields have been read. */
  get isBuiltFromFields(): boolean {
    const { by } = this.creation;
    return by === 'constructor' || by === 'factory';
  }

  /** Whether it is read without its constructor although its spec does not ask for that. */
  get isBlankByDefault(): boolean {
    return this.creation.by === 'blank' && this.ownSection?.spec.create === undefined;
  }

  #chooseCreation(): Creation {
    const { create, constructorFields } = this.ownSection?.spec ?? {};
    if (constructorFields) return { by: 'constructor', fields: constructorFields };
    if (typeof create === 'function') return { by: 'factory', factory: create };
    if (create) return { by: create };
    const inherited = this.#inheritedConstructorFields();
    if (inherited) return { by: 'constructor', fields: inherited };

    const { classes, builtin } = this;
    // A view or a box gets its contents through the constructor or not at all, and a buffer its size.
    const canTakeContents =
      builtin.holds === 'part' ? classes.every(forwardsArguments) : builtin.construct === undefined;
    const needsNothing = this.#type !== undefined && classes.every((type) => type.length === 0);
    return { by: needsNothing && canTakeContents ? 'new' : 'blank' };
  }

  /** A subclass with no constructor of its own takes what its base takes. */
  #inheritedConstructorFields(): readonly string[] | undefined {
    for (const section of this.sections.toReversed()) {
      if (section.spec.constructorFields) return section.spec.constructorFields;
      if (!section.classes.every(forwardsArguments)) return undefined;
    }
    return undefined;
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
    this.#listedFields ??= this.#listFields();
    const listed = this.#listedFields;
    for (let index = 0; index < listed.length; index++) {
      const field = listed[index] as string;
      if (keys[index] !== field && !keys.includes(field) && Object.hasOwn(value, field)) keys.push(field);
    }
    return keys;
  }

  #listFields(): string[] {
    const fields = this.sections.flatMap(({ spec }) => (Array.isArray(spec.fields) ? spec.fields : []));
    return fields.filter((field) => !this.getters.includes(field) && !isPlatformKey(this.builtin, field));
  }

  /** Of all classes in its chain, with their `#`. */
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

  /** Properties that are saved although they may not be own and enumerable. */
  get getters(): readonly string[] {
    this.#getters ??= this.#listGetters();
    return this.#getters;
  }

  #listGetters(): string[] {
    const { creation } = this;
    const names = this.sections.flatMap(({ accessors }) => accessors);
    return [...new Set(creation.by === 'constructor' ? [...names, ...creation.fields] : names)];
  }

  /** The collections that its read hooks add to, and so count on being new. */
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
    return this.#owners.get(field) ?? this.#openSection;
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
  const guarded = new Map<string, PropertyDescriptor>();
  for (let at: object | null = prototype; at; at = Object.getPrototypeOf(at)) {
    for (const name of Object.getOwnPropertyNames(at)) {
      const descriptor = findDescriptor(prototype, name) as PropertyDescriptor;
      if (!descriptor.writable) guarded.set(name, descriptor);
    }
  }
  return guarded;
}
