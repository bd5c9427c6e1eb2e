import { hexOf } from '../xml/characters.js';
import { CATEGORIES } from './vocabulary.js';

const ESCAPES: Record<string, string> = { _: '__', $: '_S', '[': '_Q', ';': '_V' };
const UNESCAPES = Object.fromEntries(Object.entries(ESCAPES).map(([character, code]) => [code, character]));
/** The suffix for a name that is also a tag of the vocabulary or of HTML. */
const CLASH = '_C';

/** Tags at which an HTML parser leaves an inline SVG, or which it runs or shows there. */
const HTML_TAGS =
  'b big blockquote body br center code dd div dl dt em embed font h1 h2 h3 h4 h5 h6 head hr i img li listing ' +
  'menu meta nobr ol p pre ruby s small span strike strong sub sup table tt u ul var ' +
  'desc foreignobject script style svg title';
const TAKEN_IN_ANY_CASE = new Set(['', 'xmlns', ...HTML_TAGS.split(' ')]);

/** Makes an XML tag of a class's name. No two names give the same tag. */
export function normalizeClassName(name: string): string {
  const tag = name.replace(/^[\d.-]|[^A-Za-z\d.-]/g, (found) => ESCAPES[found] ?? `_x${hexOf(found)}`);
  return CATEGORIES.has(tag) || TAKEN_IN_ANY_CASE.has(tag.toLowerCase()) ? tag + CLASH : tag;
}

/** @internal */
export function denormalizeClassName(tag: string): string {
  return tag.replace(/_(?:x([\dA-F]{4})|[_SQVC])/g, (found, code?: string) =>
    code ? String.fromCharCode(Number.parseInt(code, 16)) : (UNESCAPES[found] ?? ''),
  );
}
