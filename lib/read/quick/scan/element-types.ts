// The part of the format that the quick reader knows: how each element is spelt, and what it may hold.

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

/** Its groups: the name, the field if it is plain and if it is not, `objectID` or `objectREF`, `length`, and the rest. */
export const ANY_START_TAG = new RegExp(
  `<(\\w+)(?: field="(?:(${PLAIN_VALUE})|([^<"\\0-\\x1F]*))")?` +
    `(?:( objectID| objectREF)${ID}(?:( length)${LENGTH})?)?((?: \\w+="${PLAIN_VALUE}")*/?>)`,
  'y',
);

/** What the start tags that differ only in their `field` have in common. */
export interface ElementType {
  readonly role: Role;
  readonly name: string;
  /** Those that do not vary. */
  readonly attributes: ReadonlyMap<string, string>;
  /** Of an instance, a delegate's value or a section. */
  readonly className: string | undefined;
  readonly hasId: boolean;
  readonly isDefinition: boolean;
  /** Absent if it holds only text. */
  readonly holds: Group | undefined;
  /** Absent if any number will do. */
  readonly childCount: number | undefined;
  readonly isSurveyed: boolean;
  readonly isEmpty: boolean;
  readonly isEscaped: boolean;
  readonly endTag: RegExp;
  /** Matches its usual content and its end tag, or else the empty string. */
  readonly usualContent: RegExp | undefined;
  /** The source of an expression for all that follows the field. */
  readonly rest: string;
  /** From the end of the field to the first thing that varies: an ID, or else the content. */
  readonly gap: number;
}

export function roleOf(spelling: string): Role | undefined {
  return (Object.keys(SPELLINGS) as Role[]).find((role) => SPELLINGS[role].test(spelling));
}

export function elementType(spelling: string, role: Role): ElementType {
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
  };
}

/** The children that an element counts among. */
export function groupOf({ role }: ElementType, field: string | undefined): Group | undefined {
  if (role in STRUCTURE) return field === undefined ? STRUCTURE[role] : undefined;
  return field === undefined ? 'items' : 'fields';
}

/** The source of an expression that matches just this text. */
export function literally(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}
