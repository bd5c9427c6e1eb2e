import { unescapeText } from '../../archive/escape.js';
import { parseBoolean, parseLiteral, parseNumber } from '../../archive/literals.js';
import { type LiteralTag, MAX_DEPTH } from '../../archive/vocabulary.js';
import type { SavedContents } from '../../classes/builtins/builtin.js';
import { builtinOfTag, constructBuiltin } from '../../classes/builtins/index.js';
import { defineField } from '../../classes/properties.js';
import { resolveText } from '../../xml/scan-plain.js';
import type { ReadSettings } from '../options.js';
import { decimalAt } from './decimal-at.js';
import { Draft, Placeholder, type Properties } from './draft.js';
import { addField, type OrdinaryClass, ordinaryClass } from './ordinary-class.js';
import {
  dictionaryEntry,
  documentStart,
  HAS_SPECIAL,
  handOver,
  lastMatch,
  matches,
  matchOtherTag,
  type Place,
  type StartTag,
} from './start-tags.js';

const QUOTE = 0x22;
const SLASH = 0x2f;
const ZERO = 0x30;
const LESS = 0x3c;

/** An object with more keys than this is taken for a dictionary. */
const DICTIONARY_SIZE = 1024;

const PROLOG = /(?:<\?xml version="1\.0"(?: encoding="[A-Za-z][\w.-]*")?\?>)?[ \t\r\n]*/y;
const EMPTY_COMMENT = /<!---->/y;
const BLANKS = /[ \t\r\n]*/y;

/** One recursive pass over an archive's text. It runs no code of users', so a handover leaves no trace. */
export class Scanner {
  readonly #text: string;
  readonly #settings: ReadSettings;
  readonly #draft = new Draft();
  readonly #classes = new Map<string, OrdinaryClass>();
  /** The offset of what comes next. */
  #at = 0;
  /** The `objectID` or `objectREF` of the latest start tag. */
  #id = 0;
  /** Where that ID ends; for a tag that has none, where the content starts. */
  #restAt = 0;
  /** How many more levels of elements there may be. */
  #levelsLeft: number;
  #openInstances = 0;

  constructor(text: string, settings: ReadSettings) {
    this.#text = text;
    this.#settings = settings;
    this.#levelsLeft = Math.min(settings.limits.depth, MAX_DEPTH) - 1;
  }

  /** Reads a document that is one archive of one value. */
  scan(): Draft {
    const { name } = this.#settings;
    this.#skip(PROLOG);
    const archive = this.#next(documentStart, undefined) ?? handOver();
    if (archive.type.role !== 'archive' || archive.field !== undefined) handOver();
    if (name !== undefined && name !== archive.type.attributes.get('name')) handOver();

    const { roots } = this.#draft;
    for (let tag = this.#first(archive); tag; tag = this.#next(tag.after, archive)) {
      if (tag.field !== undefined) handOver();
      else if (tag.type.role === 'suids') this.#versions(tag);
      else if (tag.type.role === 'deferred') this.#deferred(tag);
      else this.#append(roots, tag);
    }
    this.#skip(BLANKS);
    if (this.#at !== this.#text.length || roots.length !== 1 || this.#draft.hasDanglingReferences) handOver();
    return this.#draft;
  }

  // Moving through the text

  #skip(pattern: RegExp): void {
    this.#at = matches(pattern, this.#text, this.#at) ? lastMatch.end : handOver();
  }

  #first(parent: StartTag): StartTag | undefined {
    if (parent.type.isEmpty) return undefined;
    if (--this.#levelsLeft < 0) handOver();
    return this.#next(parent.inside, parent);
  }

  /** The start tag of the next child. If there is none, it passes the parent's end tag. */
  #next(place: Place, parent: StartTag | undefined): StartTag | undefined {
    const text = this.#text;
    if (text.charCodeAt(this.#at) !== LESS) this.#skip(BLANKS);
    const at = this.#at;
    if (text.charCodeAt(at + 1) === SLASH) {
      const endTag = parent?.type.endTag ?? handOver();
      endTag.lastIndex = at;
      this.#at = endTag.test(text) ? endTag.lastIndex : handOver();
      this.#levelsLeft++;
      return undefined;
    }

    let tag = place.latest;
    const likely = tag?.pattern;
    if (likely) likely.lastIndex = at;
    if (tag && likely?.test(text)) this.#at = likely.lastIndex;
    else {
      tag = matchOtherTag(text, at, place);
      this.#at = lastMatch.end;
    }

    let next = at + tag.fixedLength;
    if (tag.type.hasId) {
      // The tag's expression has checked the digits.
      let id = 0;
      for (let code = text.charCodeAt(next); code !== QUOTE; code = text.charCodeAt(++next))
        id = id * 10 + code - ZERO;
      this.#id = id;
    }
    this.#restAt = next;
    return tag;
  }

  /** The text of an element that holds nothing else. The writer cuts a very long one up with empty comments. */
  #content({ type }: StartTag): string {
    if (type.isEmpty) return '';
    // The decoder of Base64 refuses all special characters anyway.
    const isBase64 = type.name === 'arrayBuffer' || type.name === 'buffer';
    for (let text = ''; ; this.#skip(EMPTY_COMMENT)) {
      const end = this.#text.indexOf('<', this.#at);
      const piece = end < 0 ? handOver() : this.#text.slice(this.#at, end);
      text +=
        (isBase64 && !type.isEscaped) || !HAS_SPECIAL.test(piece)
          ? piece
          : (resolveText(piece) ?? handOver());
      this.#at = end;
      if (!matches(type.endTag, this.#text, end)) continue;
      this.#at = lastMatch.end;
      return type.isEscaped ? unescapeText(text) : text;
    }
  }

  // Values

  #value(tag: StartTag): unknown {
    // Where `end > start`, the tag's expression has taken in the content and the end tag too.
    const start = this.#restAt;
    const end = this.#at;
    switch (tag.type.role) {
      case 'string':
        return end > start ? this.#text.slice(start, end - '</string>'.length) : this.#content(tag);
      case 'number':
        return end > start
          ? decimalAt(this.#text, start, end - '</number>'.length)
          : parseNumber(this.#content(tag));
      case 'boolean':
        return end > start ? end - start === 'true</boolean>'.length : parseBoolean(this.#content(tag));
      case 'null':
        return null;
      case 'reference':
        return this.#draft.lookUp(this.#id);
      case 'object':
        return this.#object(tag);
      case 'instance':
        return this.#instance(tag);
      case 'array':
        return this.#array(tag);
      default:
        return this.#rarerValue(tag);
    }
  }

  #rarerValue(tag: StartTag): unknown {
    const { role, name, attributes } = tag.type;
    if (role === 'textual' || role === 'view') return this.#builtin(tag);
    if (role === 'map' || role === 'set') return this.#collection(tag);
    if (role === 'named') return this.#named(name, attributes.get('name') as string) ?? handOver();
    return role === 'literal' ? parseLiteral(name as LiteralTag, this.#content(tag)) : handOver();
  }

  #named(tag: string, name: string): unknown {
    const { registry, externals } = this.#settings;
    if (tag === 'constant') return registry.constantNamed(name);
    // A getter is users' code.
    return Object.getOwnPropertyDescriptor(externals, name)?.value;
  }

  #append(items: unknown[], tag: StartTag): void {
    const value = tag.field === undefined ? this.#value(tag) : handOver();
    if (value instanceof Placeholder) this.#draft.link(items, items.length);
    items.push(value);
  }

  #assign(target: Properties, tag: StartTag): void {
    const field = tag.field ?? handOver();
    const value = this.#value(tag);
    if (value instanceof Placeholder) this.#draft.link(target, field);
    if (!(field in target)) target[field] = value;
    else if (Object.hasOwn(target, field)) handOver();
    else defineField(target, field, value);
  }

  #object(tag: StartTag): object {
    const object = tag.type.attributes.size === 0 ? {} : Object.create(null);
    this.#draft.define(this.#id, object);
    for (let child = this.#first(tag), count = 1; child; count++) {
      this.#assign(object, child);
      child = this.#next(count < DICTIONARY_SIZE ? child.after : dictionaryEntry, tag);
    }
    return object;
  }

  #array(tag: StartTag): unknown[] {
    const array: unknown[] = [];
    this.#draft.define(this.#id, array);
    const lengthEnd = this.#at - (tag.type.isEmpty ? '"/>' : '">').length;
    const length = decimalAt(this.#text, this.#restAt + '" length="'.length, lengthEnd);
    for (let child = this.#first(tag); child; child = this.#next(child.after, tag))
      this.#append(array, child);
    return array.length === length && length <= this.#settings.limits.length ? array : handOver();
  }

  #collection(tag: StartTag): object {
    const isMap = tag.type.role === 'map';
    const collection = isMap ? new Map() : new Set();
    const items = this.#draft.defineCollection(this.#id, collection);
    for (let child = this.#first(tag); child; child = this.#next(child.after, tag)) {
      if (!isMap) this.#append(items, child);
      else if (child.type.role === 'entry' && child.field === undefined)
        this.#appendChildren(items, child, 2);
      else handOver();
    }
    return collection;
  }

  #appendChildren(items: unknown[], parent: StartTag, count: number): void {
    const expected = items.length + count;
    for (let child = this.#first(parent); child; child = this.#next(child.after, parent))
      this.#append(items, child);
    if (items.length !== expected) handOver();
  }

  /** One that is made from its text, such as a Date, or a typed array, which is made from its buffer. */
  #builtin(tag: StartTag): object {
    const { role, name, attributes } = tag.type;
    const id = this.#id;
    const builtin = builtinOfTag(name, attributes.get('type')) ?? handOver();
    const contents: unknown[] = [];
    if (role === 'view') this.#appendChildren(contents, tag, 1);
    else contents.push(this.#content(tag));
    if (Number(attributes.get('length') ?? 0) > this.#settings.limits.length) handOver();

    const saved: SavedContents = {
      attribute: (key) => attributes.get(key),
      count: (key) => (attributes.has(key) ? Number(attributes.get(key)) : undefined),
      text: () => contents[0] as string,
      part: () => contents[0],
      reserve: handOver,
    };
    const value = constructBuiltin(builtin, builtin.argumentsFor(saved), saved);
    this.#draft.define(id, value);
    return value;
  }

  // Instances

  #instance(tag: StartTag): Placeholder {
    const type = this.#classNamed(tag.type.className as string);
    const { sections } = type.plan;
    const instance = this.#draft.defineInstance(this.#id, type);
    const level = this.#openInstances++;

    // The sections must come as today's class would write them, base first, each with the fields that it owns.
    const own = sections.length - 1;
    let section = -1;
    for (let child = this.#first(tag); child; child = this.#next(child.after, tag)) {
      if (child.type.role !== 'superclass') {
        section = own;
        this.#field(instance, child, own, level);
        continue;
      }
      const name = child.type.attributes.get('name');
      do section++;
      while (section < own && sections[section]?.name !== name);
      if (section >= own || child.field !== undefined) handOver();
      for (let field = this.#first(child); field; field = this.#next(field.after, child)) {
        this.#field(instance, field, section, level);
      }
    }
    for (const name of type.required)
      if (type.fields.get(name)?.latestOwners[level] !== instance.id) handOver();
    this.#openInstances--;
    return instance;
  }

  #field(instance: Placeholder, tag: StartTag, section: number, level: number): void {
    const name = tag.field ?? handOver();
    const type = instance.type as OrdinaryClass;
    const field = type.fields.get(name) ?? addField(type, name);
    if (field?.section !== section || field.latestOwners[level] === instance.id) handOver();
    field.latestOwners[level] = instance.id;
    this.#draft.addField(instance, name, this.#value(tag));
  }

  #classNamed(name: string): OrdinaryClass {
    let type = this.#classes.get(name);
    if (type === undefined) {
      type = ordinaryClass(name, this.#settings.registry) ?? handOver();
      this.#classes.set(name, type);
    }
    return type;
  }

  // What stands around the value

  /** Every class in the table must be at today's version. */
  #versions(table: StartTag): void {
    for (let row = this.#first(table); row; row = this.#next(row.after, table)) {
      const { role, attributes } = row.type;
      if (role !== 'suid' || row.field !== undefined) handOver();
      const { plan } = this.#classNamed(attributes.get('name') as string);
      if (plan.ownSection?.suid !== Number(attributes.get('value'))) handOver();
    }
  }

  /** The full reader builds only what the value leads to, so a reference must have come before each definition. */
  #deferred(list: StartTag): void {
    for (let tag = this.#first(list); tag; tag = this.#next(tag.after, list)) {
      if (!tag.type.isDefinition || !this.#draft.awaits(this.#id)) handOver();
      this.#value(tag);
    }
  }
}
