import { unescapeText } from '../../../archive/escape.js';
import { resolveText } from '../../../xml/scan-plain.js';
import { handOver } from '../hand-over.js';
import {
  ANY_START_TAG,
  type ElementType,
  elementType,
  type Group,
  groupOf,
  literally,
  type Role,
  roleOf,
} from './element-types.js';

// The start tags that the quick reader knows. An archive repeats a few of them in much the same order, so each
// frequent one gets a regular expression of its own, and remembers which tags came next. Reading an element then
// takes one test of the likely expression. What is learned is only markup, and serves every later call.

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

/** An element type, with what has been learned of its tags. */
interface KnownType extends ElementType {
  readonly byField: Map<string | undefined, StartTag>;
  /** For tags that are too rare to have places of their own. */
  readonly inside: Place;
  readonly after: Place;
}

export interface StartTag {
  readonly type: KnownType;
  /** These three are its type's, but see `asIsland`. */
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

const types = new Map<string, KnownType>();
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
  return Object.assign(newTag(newType(spelling, 'island'), undefined, true), { group: undefined });
}

function newPlace(): Place {
  return { latest: undefined, known: [] };
}

/** Where the last match ended: after the start tag, or after the whole element if it had its usual content. */
export const lastMatch = { end: 0 };

/** The start tag at an offset, which is not the latest one of its place. Unless it `learns`, a new tag is not kept. */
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
  // These places last for ever, and through them so would the forgotten tags.
  for (const place of [documentStart, OTHER.element.after]) {
    place.latest = undefined;
    place.known.length = 0;
  }
  tagCount = characterCount = 0;
}

/** A slice would keep the whole archive in memory. This is the engine's own copy, which is also quickest as a key. */
function keep(slice: string): string {
  tagCount++;
  characterCount += slice.length;
  return Object.keys({ __proto__: null, [slice]: 0 })[0] as string;
}

function learnType(found: string): KnownType | undefined {
  const role = roleOf(found);
  if (!role) return undefined;
  const spelling = keep(found);
  return types.set(spelling, newType(spelling, role)).get(spelling);
}

function newType(spelling: string, role: Role): KnownType {
  return Object.assign(elementType(spelling, role), {
    byField: new Map(),
    inside: newPlace(),
    after: newPlace(),
  });
}

function newTag(type: KnownType, rawField: string | undefined, isPlain: boolean): StartTag {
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
  // A copy by spreading would have another layout in the engine, which would slow each loop over tags.
  return Object.assign(newTag(tag.type, undefined, true), tag, { role: 'island', isSurveyed: true });
}

function compile(tag: StartTag, rawField: string | undefined): void {
  const field = rawField === undefined ? '' : ` field="${literally(rawField)}"`;
  tag.pattern = new RegExp(`<${tag.type.name}${field}${tag.type.rest}`, 'y');
  tag.inside = newPlace();
  tag.after = newPlace();
}
