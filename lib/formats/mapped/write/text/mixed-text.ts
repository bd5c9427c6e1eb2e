// Changes the text of an element that has child elements too, and leaves each child where it stands in the text.

import { isBlank } from '../../../../xml/characters.js';
import type { SourceDocument, SourceElement } from '../../document/source-document.js';
import type { ScalarType } from '../../model/model.js';
import { continueText, isData, type NewText, tokenize } from './gaps.js';
import { splitLike } from './split-text.js';

/** A reference, a line end, a placeholder, plain words, or any other character. Each keeps its spelling. */
const ATOM = /&[^;]+;|\r\n?|\$\{[^${}]+\}|[\w ,.]+|./gsu;
/** ISO-2022-JP shifts into and out of each run beyond ASCII, so only a whole run can be copied. */
const ISO_2022_ATOM = new RegExp(`\\P{ASCII}+|${ATOM.source}`, 'gsu');

/**
 * The gaps of `template` with `text` as their character data. Only what has changed is written anew.
 * Returns nothing where the whole text may as well be replaced.
 */
export function editMixedText(
  template: SourceElement,
  text: string,
  print: (text: string) => NewText,
  { keepsBlanks, collection }: Pick<ScalarType, 'keepsBlanks' | 'collection'>,
): string[] | undefined {
  if (template.children.length === 0 || !(keepsBlanks || collection)) return undefined;
  const { document } = template;
  const rows = template.gaps().map((gap) => (gap === '' ? [''] : tokenize(gap)));
  const data = rows.flat().filter(isData);
  const parts = data.map((token) => document.textOf(token));
  // The two differ if an entity holds a comment or a CDATA section.
  if (parts.join('') !== template.text) return undefined;
  if (collection && (text === '' || parts.filter((part) => !isBlank(part)).length < 2)) return undefined;

  const filled = parts.map(document.filled);
  const newParts = splitLike(filled, collection ? withBlanksOf(template.text, text) : text);
  const edited = data.map((token, index) => {
    const part = newParts[index] as string;
    if (part === filled[index]) return token;
    if (token.startsWith('<![')) return print(part).section ?? print(part).printed;
    return editToken(token, part, document, (changed) => print(changed).printed);
  });
  let next = 0;
  return rows.map((row) =>
    joinText(row.map((token) => (isData(token) ? (edited[next++] as string) : token))),
  );
}

/** Markup for `text` that spells what it has in common with `token` as that does. */
function editToken(
  token: string,
  text: string,
  document: SourceDocument,
  print: (text: string) => string,
): string {
  const atoms = token.match(document.original.encoding === 'iso-2022-jp' ? ISO_2022_ATOM : ATOM) ?? [''];
  const meanings = atoms.map((atom) => document.filled(document.textOf(atom)));
  const edited = splitLike(meanings, text).flatMap((part, index) => {
    const [atom, meaning] = [atoms[index], meanings[index]] as [string, string];
    const at = part.indexOf(meaning);
    return at < 0 ? print(part) : [print(part.slice(0, at)), atom, print(part.slice(at + meaning.length))];
  });
  return joinText(edited);
}

function joinText(pieces: readonly string[]): string {
  let tail = '';
  const sound = pieces.map((piece) => {
    const continued = continueText(tail, piece);
    tail = (tail + continued).slice(-2);
    return continued;
  });
  return sound.join('');
}

/** The text of a list, with the blanks of `old`: all of them if it has as many items, or else those at its ends. */
function withBlanksOf(old: string, text: string): string {
  const words = text.split(' ');
  let next = 0;
  const replaced = old.replace(/[^ \t\r\n]+/g, () => words[next++] ?? '');
  return next === words.length ? replaced : old.replace(/\S(.*\S)?/s, () => text);
}
