import { parseBoolean, parseLiteral, parseNumber } from '../../archive/literals.js';
import { type LiteralTag, MAX_DEPTH } from '../../archive/vocabulary.js';
import type { SavedContents } from '../../classes/builtins/builtin.js';
import { builtinOfTag, constructBuiltin } from '../../classes/builtins/index.js';
import { callCreator } from '../../classes/instances/create-instance.js';
import { defineField } from '../../classes/properties.js';
import type { Step } from '../../errors/path.js';
import type { ReadSettings } from '../options.js';
import { decimalAt } from './decimal-at.js';
import { Draft, Placeholder, type Properties, type Route } from './draft.js';
import { Islands } from './islands.js';
import { addField, type OrdinaryClass, type OrdinaryField, ordinaryClass } from './ordinary-class.js';
import { dictionaryEntry, documentStart, handOver, type StartTag } from './start-tags.js';
import { BLANKS, TagReader } from './tag-reader.js';

/** An object with more keys than this is taken for a dictionary. */
const DICTIONARY_SIZE = 1024;

const PROLOG = /(?:<\?xml version="1\.0"(?: encoding="[A-Za-z][\w.-]*")?\?>)?[ \t\r\n]*/y;

/** One recursive pass over an archive's text. It runs no code of users', so a handover leaves no trace. */
export class Scanner extends TagReader {
  readonly draft: Draft;
  readonly islands: Islands;
  readonly #settings: ReadSettings;
  readonly #allowsIslands: boolean;
  readonly #classes = new Map<string, OrdinaryClass | undefined>();
  #openInstances = 0;
  #referenceCount = 0;
  /** To the innermost open object. */
  #route: Route | undefined;

  constructor(text: string, settings: ReadSettings, allowsIslands = false) {
    super(text, Math.min(settings.limits.depth, MAX_DEPTH) - 1);
    this.#settings = settings;
    this.#allowsIslands = allowsIslands;
    this.draft = new Draft(settings);
    this.islands = new Islands(text, settings, this.draft);
  }

  /** Reads a document that is one archive of one value. */
  scan(): this {
    const { name } = this.#settings;
    this.skip(PROLOG);
    const archive = this.next(documentStart, undefined) ?? handOver();
    if (archive.type.role !== 'archive' || archive.field !== undefined) handOver();
    if (name !== undefined && name !== archive.type.attributes.get('name')) handOver();
    this.islands.show(this.tagStart, this.at);

    const { roots } = this.draft;
    for (let tag = this.first(archive); tag; tag = this.next(tag.after, archive)) {
      if (tag.field !== undefined) handOver();
      else if (tag.type.role === 'suids') this.#versions(tag);
      else if (tag.type.role === 'deferred') this.#deferred(tag);
      else this.#append(roots, tag, undefined);
    }
    this.islands.show(this.at - '</archive>'.length, this.at);
    this.skip(BLANKS);
    if (this.at !== this.text.length || roots.length !== 1 || this.draft.awaited.size > 0) handOver();
    if (!this.islands.isEmpty)
      this.islands.open([...this.#classes.values()].flatMap((type) => type?.plan ?? []));
    return this;
  }

  // Values

  #value(tag: StartTag, step: Step): unknown {
    if (tag.type.hasId) return tag.type.isDefinition ? this.#definition(tag, step) : this.#reference(step);
    // Where `end > start`, the tag's expression has taken in the content and the end tag too.
    const start = this.restAt;
    const end = this.at;
    switch (tag.type.role) {
      case 'string':
        return end > start ? this.text.slice(start, end - '</string>'.length) : this.content(tag);
      case 'number':
        return end > start
          ? decimalAt(this.text, start, end - '</number>'.length)
          : parseNumber(this.content(tag));
      case 'boolean':
        return end > start ? end - start === 'true</boolean>'.length : parseBoolean(this.content(tag));
      case 'null':
        return null;
      case 'named':
        return this.#named(tag.type.name, tag.type.attributes.get('name') as string) ?? handOver();
      case 'literal':
        return parseLiteral(tag.type.name as LiteralTag, this.content(tag));
      default:
        return handOver();
    }
  }

  #reference(step: Step): unknown {
    this.#referenceCount++;
    const found = this.draft.lookUp(this.id, this.#route, step);
    // A hook need not read all that is in its element.
    if (found instanceof Placeholder && found.isInIsland)
      this.islands.addJob(found, { id: found.id, owner: this.#route, step }, this.tagStart);
    return found;
  }

  /** One that is not ordinary becomes an island. If it cannot be one, the object around it tries, and so on. */
  #definition(tag: StartTag, step: Step): unknown {
    const id = this.id;
    const start = this.tagStart;
    const owner = this.#route;
    const route = (this.draft.hasForwardReferences && this.draft.awaited.get(id)) || { id, owner, step };
    const levelsLeft = this.levelsLeft;
    const openInstances = this.#openInstances;
    const firstInnerId = Math.max(this.draft.nextId, id + 1);
    if (this.draft.isDefined(id)) handOver();
    this.#route = route;
    let object: object | undefined;
    try {
      object = this.#ordinaryObject(tag);
    } catch {
      this.levelsLeft = levelsLeft;
      this.#openInstances = openInstances;
    }
    this.#route = owner;
    if (object) return object;
    if (id === 1 || !this.#allowsIslands) handOver();
    this.at = this.islands.add(route, start, firstInnerId, levelsLeft);
    return this.draft.lookUp(id);
  }

  #ordinaryObject(tag: StartTag): object | undefined {
    switch (tag.type.role) {
      case 'object':
        return this.#object(tag);
      case 'instance':
        return this.#instance(tag);
      case 'array':
        return this.#array(tag);
      case 'map':
      case 'set':
        return this.#collection(tag);
      case 'textual':
      case 'view':
        return this.#builtin(tag);
      case 'text':
        return this.#delegated(tag);
      default:
        return undefined;
    }
  }

  #named(tag: string, name: string): unknown {
    const { registry, externals } = this.#settings;
    if (tag === 'constant') return registry.constantNamed(name);
    // A getter is users' code.
    return Object.getOwnPropertyDescriptor(externals, name)?.value;
  }

  #append(items: unknown[], tag: StartTag, step: Step): void {
    const value = tag.field === undefined ? this.#value(tag, step) : handOver();
    if (value instanceof Placeholder) this.draft.link(items, items.length);
    items.push(value);
  }

  #assign(target: Properties, tag: StartTag): void {
    const field = tag.field ?? handOver();
    const value = this.#value(tag, field);
    if (value instanceof Placeholder) this.draft.link(target, field);
    if (!(field in target)) target[field] = value;
    else if (Object.hasOwn(target, field)) handOver();
    else defineField(target, field, value);
  }

  #object(tag: StartTag): object {
    const object = tag.type.attributes.size === 0 ? {} : Object.create(null);
    this.draft.define(this.id, object);
    for (let child = this.first(tag), count = 1; child; count++) {
      this.#assign(object, child);
      child = this.next(count < DICTIONARY_SIZE ? child.after : dictionaryEntry, tag);
    }
    return object;
  }

  #array(tag: StartTag): unknown[] {
    const array: unknown[] = [];
    this.draft.define(this.id, array);
    const lengthEnd = this.at - (tag.type.isEmpty ? '"/>' : '">').length;
    const length = decimalAt(this.text, this.restAt + '" length="'.length, lengthEnd);
    for (let child = this.first(tag); child; child = this.next(child.after, tag))
      this.#append(array, child, array.length);
    return array.length === length && length <= this.#settings.limits.length ? array : handOver();
  }

  #collection(tag: StartTag): object {
    const isMap = tag.type.role === 'map';
    const collection = isMap ? new Map() : new Set();
    const items = this.draft.defineCollection(this.id, collection);
    for (let child = this.first(tag); child; child = this.next(child.after, tag)) {
      if (!isMap) this.#append(items, child, items.length);
      else if (child.type.role === 'entry' && child.field === undefined)
        this.#appendChildren(items, child, 2);
      else handOver();
    }
    return collection;
  }

  #appendChildren(items: unknown[], parent: StartTag, count: number): void {
    const expected = items.length + count;
    for (let child = this.first(parent); child; child = this.next(child.after, parent))
      this.#append(items, child, child.type.hasId ? entryStep(items) : undefined);
    if (items.length !== expected) handOver();
  }

  /** One that is made from its text, such as a Date, or a typed array, which is made from its buffer. */
  #builtin(tag: StartTag): object {
    const { role, name, attributes } = tag.type;
    const id = this.id;
    const builtin = builtinOfTag(name, attributes.get('type')) ?? handOver();
    const contents: unknown[] = [];
    if (role === 'view') this.#appendChildren(contents, tag, 1);
    else contents.push(this.content(tag));
    if (Number(attributes.get('length') ?? 0) > this.#settings.limits.length) handOver();

    const saved: SavedContents = {
      attribute: (key) => attributes.get(key),
      count: (key) => (attributes.has(key) ? Number(attributes.get(key)) : undefined),
      text: () => contents[0] as string,
      part: () => contents[0],
      reserve: handOver,
    };
    const value = constructBuiltin(builtin, builtin.argumentsFor(saved), saved);
    this.draft.define(id, value);
    return value;
  }

  // Instances

  #delegated(tag: StartTag): Placeholder | undefined {
    const { name, delegate } = this.#settings.registry.delegateNamed(tag.type.className as string) ?? {};
    if (!delegate || !('fromText' in delegate)) return undefined;
    const instance = this.draft.defineInstance(this.id);
    const text = this.content(tag);
    instance.create = () => callCreator(`the delegate of ${name}`, () => delegate.fromText(text));
    return instance;
  }

  #instance(tag: StartTag): Placeholder | undefined {
    const type = this.#classNamed(tag.type.className as string);
    if (!type) return undefined;
    const { sections, hooks, isBuiltFromFields } = type.plan;
    const start = this.tagStart;
    const instance = this.draft.defineInstance(this.id);
    instance.type = type;
    if (isBuiltFromFields) instance.given = {};
    const level = this.#openInstances++;

    // The sections must come as today's class would write them, base first, each with the fields that it owns.
    const own = sections.length - 1;
    let section = -1;
    for (let child = this.first(tag); child; child = this.next(child.after, tag)) {
      if (child.type.role !== 'superclass') {
        section = own;
        this.#field(instance, child, own, level);
        continue;
      }
      const name = child.type.attributes.get('name');
      do section++;
      while (section < own && sections[section]?.name !== name);
      if (section >= own || child.field !== undefined) handOver();
      for (let field = this.first(child); field; field = this.next(field.after, child)) {
        this.#field(instance, field, section, level);
      }
    }
    for (const name of type.required)
      if (type.fields.get(name)?.latestOwners[level] !== instance.id) handOver();
    this.#openInstances--;
    if (hooks.afterXmlRead && !this.#allowsIslands) handOver();
    if (hooks.afterXmlRead) this.islands.addJob(instance, this.#route as Route, start);
    return instance;
  }

  #field(instance: Placeholder, tag: StartTag, section: number, level: number): void {
    const name = tag.field ?? handOver();
    const type = instance.type as OrdinaryClass;
    const field = type.fields.get(name) ?? addField(type, name);
    if (field?.section !== section || field.latestOwners[level] === instance.id) handOver();
    field.latestOwners[level] = instance.id;
    const value = field.isGiven && tag.type.hasId ? this.#argument(tag, field) : this.#value(tag, name);
    if (field.isGiven) (instance.given as Properties)[name] = value;
    this.draft.addField(instance, name, value);
  }

  /** An object for a constructor must be complete before any has run, so it can only be plain data of its own. */
  #argument(tag: StartTag, { takesObjects }: OrdinaryField): unknown {
    const [id, references] = [this.id, this.#referenceCount];
    if (!takesObjects || id < this.draft.nextId) handOver();
    const value = this.#value(tag, tag.field);
    if (this.#referenceCount > references) handOver();
    this.draft.guardFrom(id);
    return value;
  }

  #classNamed(name: string): OrdinaryClass | undefined {
    const known = this.#classes.get(name);
    if (known || this.#classes.has(name)) return known;
    return this.#classes.set(name, ordinaryClass(name, this.#settings.registry)).get(name);
  }

  // What stands around the value

  /** Every class in the table must be at today's version. */
  #versions(table: StartTag): void {
    const { registry } = this.#settings;
    const start = this.tagStart;
    for (let row = this.first(table); row; row = this.next(row.after, table)) {
      const { role, attributes } = row.type;
      if (role !== 'suid' || row.field !== undefined) handOver();
      const [name, saved] = [attributes.get('name') as string, Number(attributes.get('value'))];
      const [plan, delegate] = [registry.classNamed(name), registry.delegateNamed(name)];
      if ((plan?.ownSection ?? delegate)?.suid !== saved || (delegate?.suid ?? saved) !== saved) handOver();
      // The table comes first, so this spares a scan that is bound to fail.
      if (!this.#allowsIslands && (plan?.hasReadHook || plan?.hooks.afterXmlRead)) handOver();
    }
    this.islands.show(start, this.at);
  }

  /** The full reader builds only what the value leads to, so a reference must have come before each definition. */
  #deferred(list: StartTag): void {
    for (let tag = this.first(list); tag; tag = this.next(tag.after, list)) {
      if (!tag.type.isDefinition || !this.draft.awaited.has(this.id)) handOver();
      this.#definition(tag, undefined);
    }
  }
}

/** The step to the key or the value that comes after these. */
function entryStep(items: readonly unknown[]): Step {
  const entry = items.length >> 1;
  return items.length % 2 === 0 ? { entry, part: 'keys' } : { entry, part: 'values', key: items.at(-1) };
}
