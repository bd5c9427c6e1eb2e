import { callUserCode } from '../errors/user-code.js';
import { classOfPrototype } from './builtins/index.js';
import { bindHook, type Hook } from './hooks.js';
import { findDescriptor } from './properties.js';
import { badRegistration, type ClassEntry, type ClassSpec } from './spec.js';

/** One registered class's part of an object: its fields, hooks and version. Its unregistered bases count as part of it. */
export class Section {
  readonly name: string;
  readonly spec: ClassSpec;
  /** The class's own prototype first. */
  readonly prototypes: readonly object[];
  readonly classes: ReadonlyArray<new () => object>;
  readonly base: Section | undefined;
  readonly accessors: readonly string[];
  readonly writeXml: Hook | undefined;
  readonly readXml: Hook | undefined;
  readonly #isRegistered: boolean;
  #fields: readonly string[] | undefined;
  #suid: number | undefined;

  /** A class with no entry is unregistered. Only `ignoreSerializable` writes it, and it has no hooks. */
  constructor(prototypes: readonly object[], entry: ClassEntry | undefined, base: Section | undefined) {
    this.prototypes = prototypes;
    this.classes = prototypes.flatMap((prototype) => classOfPrototype(prototype) ?? []);
    this.base = base;
    this.#isRegistered = entry !== undefined;
    this.name = entry?.name ?? this.classes[0]?.name ?? '';
    this.spec = entry?.spec ?? {};
    this.accessors = this.#findAccessors();
    this.writeXml = bindHook(this.name, 'writeXml', this.methods('writeXml')[0]);
    this.readXml = bindHook(this.name, 'readXml', this.methods('readXml')[0]);
  }

  /** The fields that it lists. Without a list, it takes the properties that no other section lists. */
  get fields(): readonly string[] | undefined {
    const { fields } = this.spec;
    if (fields !== 'infer') return fields;
    this.#fields ??= this.#inferFields();
    return this.#fields;
  }

  get suid(): number {
    const { suid = 1 } = this.spec;
    this.#suid ??= suid === 'computed' ? hash(JSON.stringify([this.name, this.fields?.toSorted()])) : suid;
    return this.#suid;
  }

  /** Its own definitions of a method, the most derived first. */
  methods(name: string): object[] {
    if (!this.#isRegistered) return [];
    const values = this.prototypes.map(
      (prototype) => Object.getOwnPropertyDescriptor(prototype, name)?.value,
    );
    return values.filter((value) => typeof value === 'function');
  }

  #findAccessors(): string[] {
    const { accessors, fields, create } = this.spec;
    const describe = (name: string): PropertyDescriptor =>
      findDescriptor(this.prototypes[0] as object, name) ?? {};
    const isPair = (name: string): boolean => Boolean(describe(name).get && describe(name).set);
    const all = (): string[] =>
      this.prototypes.toReversed().flatMap((prototype) => Object.getOwnPropertyNames(prototype));
    // Whoever lists an accessor among the `fields` means it to be saved.
    const listed = (Array.isArray(fields) ? fields : []).filter(
      (name) =>
        name !== '__proto__' &&
        (isPair(name) || (typeof create === 'function' && create.length > 0 && describe(name).get)),
    );
    return [...new Set([...(accessors === true ? all().filter(isPair) : accessors || []), ...listed])];
  }

  #inferFields(): string[] {
    const inherited = new Set<string>();
    for (let base = this.base; base; base = base.base) {
      for (const name of base.fields ?? base.#keysIfConstructible()) inherited.add(name);
    }
    const [type] = this.classes;
    if (!type) throw badRegistration(this.name, 'its prototype names no constructor', 'List its `fields`.');
    const instance = callUserCode(`new ${this.name}(), called for \`fields: 'infer'\`,`, () => new type());
    return Object.keys(instance).filter(
      (name) => !inherited.has(name) && !this.spec.transient?.includes(name),
    );
  }

  #keysIfConstructible(): string[] {
    try {
      return Object.keys(new (this.classes[0] as new () => object)());
    } catch {
      // An abstract base: its fields go to the subclass that infers them.
      return [];
    }
  }
}

/** FNV-1a, cut to 31 bits. Archives store it, so it can never change. */
function hash(text: string): number {
  let value = 0x811c9dc5;
  for (let index = 0; index < text.length; index++)
    value = Math.imul(value ^ text.charCodeAt(index), 0x01000193);
  return value >>> 1;
}
