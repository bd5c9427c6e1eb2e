import { quote } from '../errors/error.js';
import { isBlank, isLegalText, isQualifiedName } from './characters.js';

/** What a DOCTYPE declares in the document itself. Nothing that it points to is ever opened. */
export interface Doctype {
  readonly name: string;
  /** The identifiers keep their quotes, as in xmldom's own nodes. */
  readonly publicId: string;
  readonly systemId: string;
  readonly internalSubset: string;
  /** Replacement text by name; `undefined` for an external entity. */
  readonly entities: Map<string, string | undefined>;
  /** The same for parameter entities, which only the DTD itself uses. */
  readonly parameters: Doctype['entities'];
  /** The declared attributes of each element. */
  readonly attributes: Map<string, Map<string, AttributeDeclaration>>;
  /** Whether declarations that we have not seen may exist. */
  isIncomplete: boolean;
}

export interface AttributeDeclaration {
  /** Whether blanks in the value collapse, as they do for every type but CDATA. */
  readonly isTokenized: boolean;
  readonly defaultValue: string | undefined;
}

/** The scanner's checks on nesting and growth. They apply to parameter entities too. */
export interface ExpansionGuard {
  expand(name: string, replacement: string, use: () => void): void;
  fail(problem: string): never;
}

const LITERAL = `"[^"]*"|'[^']*'`;
const HEADER = new RegExp(
  `^\\s+([^\\s[]+)(?:\\s+(?:PUBLIC\\s+(${LITERAL})|SYSTEM)(?:\\s*(${LITERAL}))?)?\\s*(?:\\[([^]*)\\]\\s*)?$`,
);
// The number of literals in one declaration is capped, since the regex engine uses stack for each.
const DECLARATION = `\\s+|<!--[^]*?-->|<\\?[^]*?\\?>|%([^\\s;]+);|<!(ELEMENT|ATTLIST|ENTITY|NOTATION)\\s([^"'>]*(?:(?:${LITERAL})[^"'>]*){0,65535})>`;
const EXTERNAL_ID = `(?:SYSTEM|PUBLIC\\s+(?:${LITERAL}))\\s+(?:${LITERAL})(?:\\s+NDATA\\s+\\S+)?`;
const ENTITY = new RegExp(`^\\s*(%\\s+)?(\\S+)\\s+(?:(${LITERAL})|${EXTERNAL_ID})\\s*$`);
/** A `%`, which the internal subset allows only between declarations, or an `&` that begins no reference. */
const ILLEGAL_IN_ENTITY = /%|&(?![^\s&;<]+;)/;
const ENUMERATION = '\\(\\s*[^\\s|(),%]+(?:\\s*\\|\\s*[^\\s|(),%]+)*\\s*\\)';
const ATTRIBUTE_TYPE = `CDATA|ID|IDREFS?|ENTITY|ENTITIES|NMTOKENS?|(?:NOTATION\\s+)?${ENUMERATION}`;
const ATTRIBUTE = new RegExp(
  `\\s+(\\S+)\\s+(${ATTRIBUTE_TYPE})\\s+(?:#REQUIRED|#IMPLIED|(?:#FIXED\\s+)?("[^"<]*"|'[^'<]*'))`,
  'gy',
);

/** Parses what stands between `<!DOCTYPE` and the closing `>`. */
export function parseDoctype(text: string, guard: ExpansionGuard): Doctype {
  const [, name = '', publicId = '', systemId = '', internalSubset = ''] =
    HEADER.exec(text) ?? guard.fail('the DOCTYPE is not well formed');
  if (!isQualifiedName(name)) guard.fail("the DOCTYPE's name is not valid");
  const doctype: Doctype = {
    name,
    publicId,
    systemId,
    internalSubset,
    entities: new Map(),
    parameters: new Map(),
    attributes: new Map(),
    isIncomplete: systemId !== '' || publicId !== '',
  };
  declareAll(internalSubset, doctype, guard);
  return doctype;
}

function declareAll(subset: string, doctype: Doctype, guard: ExpansionGuard): void {
  const declaration = new RegExp(DECLARATION, 'y');
  while (declaration.lastIndex < subset.length) {
    const [, parameter, keyword, body = ''] =
      declaration.exec(subset) ?? guard.fail('a declaration in the DOCTYPE is not well formed');
    if (keyword === 'ATTLIST') declareAttributes(body, doctype, guard);
    else if (keyword === 'ENTITY') declareEntity(body, doctype, guard);
    else if (parameter !== undefined) {
      const replacement = doctype.parameters.get(parameter);
      if (replacement === undefined) doctype.isIncomplete = true;
      else guard.expand(`%${parameter}`, replacement, () => declareAll(replacement, doctype, guard));
    }
  }
}

function declareEntity(body: string, doctype: Doctype, guard: ExpansionGuard): void {
  const [, isParameter, name = '', literal] = ENTITY.exec(body) ?? [];
  if (!isQualifiedName(name) || ILLEGAL_IN_ENTITY.test(literal ?? ''))
    guard.fail(`the entity declaration ${quote(body.trim())} is not well formed`);
  const table = isParameter ? doctype.parameters : doctype.entities;
  const replacement = literal?.slice(1, -1).replace(/&#[^;]*;/g, (found) => referredCharacter(found, guard));
  if (!table.has(name)) table.set(name, replacement);
}

function declareAttributes(body: string, doctype: Doctype, guard: ExpansionGuard): void {
  const [lead = '', element = ''] = /^\s*(\S+)/.exec(body) ?? [];
  const definitions = [...body.slice(lead.length).matchAll(ATTRIBUTE)];
  const rest = body.slice(definitions.reduce((end, [{ length }]) => end + length, lead.length));
  if (!isBlank(rest) || ![element, ...definitions.map(([, name = '']) => name)].every(isQualifiedName))
    guard.fail(`the ATTLIST declaration ${quote(body.trim())} is not well formed`);
  const declared = doctype.attributes.get(element) ?? new Map<string, AttributeDeclaration>();
  doctype.attributes.set(element, declared);
  for (const [, name = '', type, literal] of definitions) {
    if (!declared.has(name))
      declared.set(name, { isTokenized: type !== 'CDATA', defaultValue: literal?.slice(1, -1) });
  }
}

/** The character that a reference such as `&#xE9;` stands for. */
export function referredCharacter(reference: string, guard: Pick<ExpansionGuard, 'fail'>): string {
  const code = /^&#(\d+|x[\da-fA-F]+);$/.test(reference) ? Number(`0${reference.slice(2, -1)}`) : -1;
  const character = code >= 0 && code <= 0x10ffff && String.fromCodePoint(code);
  if (character && isLegalText(character)) return character;
  return guard.fail(`${reference.slice(0, 20)} is not a legal character`);
}
