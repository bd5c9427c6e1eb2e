import { unescapeText } from '../../archive/escape.js';
import { resolveText } from '../../xml/scan-plain.js';

// The start tags that the quick reader knows. An archive repeats a few of them in much the same order, so each
// frequent one gets a regular expression of its own, and remembers which tags came next. Reading an element then
// takes one test of the likely expression. What is learned is only markup, and serves every later call.

/** Thrown at anything that the quick reader does not take. It says nothing about the archive. */
const HAND_OVER = Symbol('hand over');

export function handOver(): never {
  throw HAND_OVER;
}

/**
 * What the writer spells most often, without the `field` attribute and the numbers that vary.
 * The first match wins. Any other start tag is the full reader's.
 */
const SPELLINGS = {
  string: /^string>$/,
  number: /^number>$/,
  boolean: /^boolean>$/,
  nothing: /^(null|undefined)\/>$/,
  literal: /^(bigint|(string|symbol)( escaped="true")?\/?)>$/,
  named: /^(constant|external) name="[^"]*"\/>$/,
  reference: /^object objectREF\/>$/,
  object: /^object objectID( prototype="null")?\/?>$/,
  instance: /^object objectID class="[^"]*"\/?>$/,
  text: /^object objectID class="[^"]*" form="text">$/,
  array: /^array objectID length\/?>$/,
  map: /^map objectID\/?>$/,
  set: /^set objectID\/?>$/,
  textual:
    /^(date|regexp|arrayBuffer|buffer|url|urlSearchParams) objectID( escaped="true")?( flags="\w+")?( lastIndex="\d+")?\/?>$/,
  view: /^typedArray objectID type="\w+"( byteOffset="\d{1,9}")? length="\d{1,9}">$/,
  island: /^(object|error|array|map|set) objectID( length)?( (class|form|type)="[^"]*")+\/?>$/,
  entry: /^entry>$/,
  superclass: /^superclass name="[^"]*">$/,
  deferred: /^deferred>$/,
  suids: /^suids\/?>$/,
  suid: /^suid name="[^"]*" value="\d{1,10}"\/>$/,
  archive:
    /^archive objectArchive="true" format="1"( name="[^"]*")?( ignoreSerializable="true")?( omitDefaults="true")?>$/,
};
export type Role = keyof typeof SPELLINGS;

/** Each element takes children of one group. */
export type Group = 'fields' | 'items' | 'entries' | 'suids';

/** The group that an element holds, and how many children it must have. An array's `length` says that itself. */
const CONTAINERS: Partial<Record<Role, readonly [Group, number?]>> = {
  object: ['fields'],
  instance: ['fields'],
  superclass: ['fields'],
  array: ['items', 0],
  set: ['items'],
  map: ['entries'],
  entry: ['items', 2],
  view: ['items', 1],
  deferred: ['items'],
  suids: ['suids'],
};

/** The elements that stand for no value, each with the group that it belongs to. */
const STRUCTURE: Partial<Record<Role, Group | undefined>> = {
  superclass: 'fields',
  entry: 'entries',
  suid: 'suids',
  suids: undefined,
  deferred: undefined,
  archive: undefined,
};

/** The roles for which there is more to do than the scanner does. */
const SURVEYED = ['instance', 'text', 'object', 'array', 'map', 'set', 'view', 'deferred', 'island'] as const;
export type SurveyedRole = (typeof SURVEYED)[number];

/** The characters that may not stand for themselves in text. */
const SPECIAL = '<>&\\0-\\x08\\x0B-\\x1F\\uD800-\\uDFFF\\uFFFE\\uFFFF';
export const HAS_SPECIAL = new RegExp(`[${SPECIAL}]`);
/** An attribute's value that stands for itself. */
const PLAIN_VALUE = '[^<"&\\0-\\x1F\\uD800-\\uDFFF\\uFFFE\\uFFFF]*';
const ID = '="[1-9]\\d{0,8}"';
const LENGTH = '="\\d{1,9}"';

/** The usual content of the commonest elements. Their expressions take it in, with the end tag, if it is there. */
const USUAL_CONTENT: Partial<Record<Role, string>> = {
  // A longer text is found sooner by a search for its end.
  string: `[^${SPECIAL}]{0,256}`,
  number: '-?\\d+(?:\\.\\d+)?',
  boolean: '(?:true|false)',
};

const ANY_START_TAG = new RegExp(
  `<(\\w+)(?: field="(?:(${PLAIN_VALUE})|([^<"\\0-\\x1F]*))")?` +
    `(?:( objectID| objectREF)${ID}(?:( length)${LENGTH})?)?((?: \\w+="${PLAIN_VALUE}")*/?>)`,
  'y',
);

const NEVER = /(?!)/y;

/** Compiling an expression costs as much as reading a tag this often without one. */
const SIGHTINGS_TO_COMPILE = 200;
const MAX_TAGS_PER_PLACE = 32;
/** Past this many tags, or this many characters of them, all is forgotten and learned anew. */
const MAX_TAGS = 8192;
const MAX_CHARACTERS = 512 * 1024;

/** A place in an archive, with the tags that were found there. */
export interface Place {
  latest: StartTag | undefined;
  readonly known: StartTag[];
}

/** What the start tags that differ only in their `field` have in common. */
export interface ElementType {
  readonly role: Role;
  readonly name: string;
  /** Those that do not vary. */
  readonly attributes: ReadonlyMap<string, string>;
  readonly className: string | undefined;
  readonly hasId: boolean;
  readonly isDefinition: boolean;
  /** Absent if it holds only text. */
  readonly holds: Group | undefined;
  readonly childCount: number | undefined;
  readonly isSurveyed: boolean;
  readonly isEmpty: boolean;
  readonly isEscaped: boolean;
  readonly endTag: RegExp;
  readonly usualContent: RegExp | undefined;
  /** The source of an expression for all that follows the field. */
  readonly rest: string;
  /** From the end of the field to the first thing that varies: an ID, or else the content. */
  readonly gap: number;
  readonly byField: Map<string | undefined, StartTag>;
  /** For tags that are too rare to have places of their own. */
  readonly inside: Place;
  readonly after: Place;
}

export interface StartTag {
  readonly type: ElementType;
  readonly role: Role;
  readonly hasId: boolean;
  readonly isSurveyed: boolean;
  readonly field: string | undefined;
  readonly group: Group | undefined;
  /** From the `<` to the first thing that varies. */
  readonly fixedLength: number;
  /** The offset and the code of one character that few other tags have there. It spares most failing tests. */
  readonly probeAt: number;
  readonly probe: number;
  sightings: number;
  /** `NEVER`, until it has been seen often enough. */
  pattern: RegExp;
  /** The places of its first child, and of its next sibling. */
  inside: Place;
  after: Place;
}

const types = new Map<string, ElementType>();
let [tagCount, characterCount] = [0, 0];
/** The place of the root element. */
export const documentStart: Place = newPlace();

/** These stand for what is spelt in any other way, and for the IDs within that. */
export const OTHER = {
  element: otherTag('other>'),
  definition: otherTag('other objectID>'),
  reference: otherTag('other objectREF>'),
};

function otherTag(spelling: string): StartTag {
  return newTag(newType(spelling, 'island'), undefined, true);
}

function newPlace(): Place {
  return { latest: undefined, known: [] };
}

/** Where the last match ended: after the start tag, or after the whole element if it had its usual content. */
export const lastMatch = { end: 0 };

/** The start tag at an offset, which is not the latest one of its place. */
export function matchOtherTag(text: string, at: number, place: Place, learns: boolean): StartTag {
  const { known } = place;
  for (let index = 0; index < known.length; index++) {
    const tag = known[index] as StartTag;
    if (text.charCodeAt(at + tag.probeAt) !== tag.probe || !matches(tag.pattern, text, at)) continue;
    place.latest = tag;
    return tag;
  }
  const tag = lookUp(text, at, learns);
  if (tag.pattern !== NEVER) {
    place.latest = tag;
    if (known.length < MAX_TAGS_PER_PLACE) known.push(tag);
  }
  return tag;
}

export function matches(pattern: RegExp, text: string, at: number): boolean {
  pattern.lastIndex = at;
  if (!pattern.test(text)) return false;
  lastMatch.end = pattern.lastIndex;
  return true;
}

/** Where a match that must be there ends. */
export function after(pattern: RegExp, text: string, at: number): number {
  return matches(pattern, text, at) ? lastMatch.end : handOver();
}

function lookUp(text: string, at: number, learns: boolean): StartTag {
  if (tagCount > MAX_TAGS || characterCount > MAX_CHARACTERS) forget();
  ANY_START_TAG.lastIndex = at;
  const match = ANY_START_TAG.exec(text);
  lastMatch.end = at;
  if (!match) return OTHER.element;
  const spelling = `${match[1]}${match[4] ?? ''}${match[5] ?? ''}${match[6]}`;
  const type = types.get(spelling) ?? learnType(spelling);
  if (!type) return OTHER.element;
  lastMatch.end = ANY_START_TAG.lastIndex;
  if (type.usualContent) matches(type.usualContent, text, lastMatch.end);
  const rawField = match[2] ?? match[3];
  const isPlain = match[3] === undefined;
  if (!learns) return newTag(type, rawField, isPlain);

  let tag = type.byField.get(rawField);
  if (!tag) {
    const kept = rawField && keep(rawField);
    tag = newTag(type, kept, isPlain);
    type.byField.set(kept, tag);
  }
  if (tag.pattern === NEVER && ++tag.sightings === SIGHTINGS_TO_COMPILE) compile(tag, rawField);
  return tag;
}

function forget(): void {
  types.clear();
  documentStart.latest = undefined;
  documentStart.known.length = 0;
  tagCount = characterCount = 0;
}

/** A string to keep. A slice would keep the whole archive in memory with it, so this is the engine's
 * own copy, which is also the quickest as a property key. */
function keep(slice: string): string {
  tagCount++;
  characterCount += slice.length;
  return Object.keys({ __proto__: null, [slice]: 0 })[0] as string;
}

function learnType(found: string): ElementType | undefined {
  const [role] = Object.entries(SPELLINGS).find(([, pattern]) => pattern.test(found)) ?? [];
  if (!role) return undefined;
  const spelling = keep(found);
  return types.set(spelling, newType(spelling, role as Role)).get(spelling);
}

function newType(spelling: string, role: Role): ElementType {
  const [, name = '', id = '', length = '', tail = ''] =
    /^(\w+)( objectID| objectREF)?( length(?!=))?(.*)$/s.exec(spelling) ?? [];
  const attributes = new Map(
    Array.from(tail.matchAll(/(\w+)="([^"]*)"/g), ([, key = '', value = '']) => [key, value]),
  );
  const content = USUAL_CONTENT[role] ? `(?:${USUAL_CONTENT[role]}</${name}>)?` : '';
  return {
    role,
    name,
    attributes,
    className: attributes.get(role === 'superclass' ? 'name' : 'class'),
    hasId: id !== '',
    isDefinition: id === ' objectID',
    holds: CONTAINERS[role]?.[0],
    childCount: CONTAINERS[role]?.[1],
    isSurveyed: SURVEYED.some((surveyed) => surveyed === role),
    isEscaped: attributes.has('escaped'),
    isEmpty: tail.endsWith('/>'),
    endTag: new RegExp(`</${name}>`, 'y'),
    usualContent: content ? new RegExp(content, 'y') : undefined,
    rest: `${id && id + ID}${length && length + LENGTH}${literally(tail)}${content}`,
    gap: id ? `${id}="`.length : tail.length,
    byField: new Map(),
    inside: newPlace(),
    after: newPlace(),
  };
}

function newTag(type: ElementType, rawField: string | undefined, isPlain: boolean): StartTag {
  let field = isPlain ? rawField : (resolveText(rawField as string) ?? handOver());
  if (field !== undefined && type.isEscaped) field = unescapeText(field);
  const fieldLength = rawField === undefined ? 0 : ' field=""'.length + rawField.length;
  const fixedLength = '<'.length + type.name.length + fieldLength + type.gap;
  return {
    type,
    role: type.role,
    hasId: type.hasId,
    isSurveyed: type.isSurveyed,
    field,
    group: groupOf(type, field),
    fixedLength,
    // The field's last character, or else the name's first.
    probeAt: rawField ? type.name.length + fieldLength - 1 : 1,
    probe: rawField ? rawField.charCodeAt(rawField.length - 1) : type.name.charCodeAt(0),
    sightings: 0,
    pattern: NEVER,
    inside: type.inside,
    after: type.after,
  };
}

/** The same tag, for an element that has turned out to be the full reader's. */
export function asIsland(tag: StartTag): StartTag {
  return Object.assign(newTag(tag.type, undefined, true), tag, { role: 'island', isSurveyed: true });
}

function groupOf({ role, name }: ElementType, field: string | undefined): Group | undefined {
  if (role in STRUCTURE || name === 'other') return field === undefined ? STRUCTURE[role] : undefined;
  return field === undefined ? 'items' : 'fields';
}

function compile(tag: StartTag, rawField: string | undefined): void {
  const field = rawField === undefined ? '' : ` field="${literally(rawField)}"`;
  tag.pattern = new RegExp(`<${tag.type.name}${field}${tag.type.rest}`, 'y');
  tag.inside = newPlace();
  tag.after = newPlace();
}

function literally(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}
