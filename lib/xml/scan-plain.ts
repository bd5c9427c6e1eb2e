import { isLegalText } from './characters.js';
import { CDATA_NODE, COMMENT_NODE, TEXT_NODE } from './dom.js';
import { resolveNamespaces } from './resolve-namespaces.js';
import type { Table } from './table.js';

// A fast scanner for the plain XML that archives are made of: ASCII names, and no inline DTD. It never reports an
// error. On anything unusual it gives up, and the full scanner starts over.

const TAB = 0x09;
const LINE_FEED = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;
const BANG = 0x21;
const QUOTE = 0x22;
const AMPERSAND = 0x26;
const APOSTROPHE = 0x27;
const SLASH = 0x2f;
const LESS = 0x3c;
const EQUALS = 0x3d;
const GREATER = 0x3e;

const GIVE_UP = -1;
const NAME_CACHE_SIZE = 512;
const MAX_ATTRIBUTES = 32;

const DECLARATION =
  /(?:<\?xml version=(["'])1\.0\1(?: encoding=\1[A-Za-z][\w.-]*\1)?(?: standalone=\1(?:no|yes)\1)? ?\?>)?/;
const COMMENTS = /[ \t\r\n]*(?:<!--(?:-?[\n -,.-~]){0,999}-->[ \t\r\n]*){0,9}/;
/** One that only names a DTD, as many SVG files do, changes nothing: that DTD is never opened. */
const DOCTYPE = /(?:<!DOCTYPE [A-Za-z]+ (?:PUBLIC "[\w ./:-]+"|SYSTEM)[ \r\n]+"[\w./:-]+">)?/;
const PROLOG = new RegExp(
  [DECLARATION, COMMENTS, DOCTYPE, COMMENTS].map(({ source }) => source).join(''),
  'y',
);
const QUALIFIED_NAME = /^[^:]+(?::[A-Za-z_][^:]*)?$/;
const ORDINARY_TEXT = /[\t\n\x20-\x25\x27-\x3B\x3D\x3F-\uD7FF\uE000-\uFFFD]*/y;
const BEYOND_AMPERSANDS = /&(?!amp;)|\r/;
const PREDEFINED: Record<string, string> = {
  '&amp;': '&',
  '&lt;': '<',
  '&gt;': '>',
  '&quot;': '"',
  '&apos;': "'",
};

/** 2 for a character that may start a name, 1 for one that may only continue it. */
const NAME_CHARACTERS = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  return /[A-Za-z_]/.test(character) ? 2 : Number(/[\d.:-]/.test(character));
});

/** Fills `table` from its source. If that fails, the table is of no use, and the text may still be XML. */
export function scanPlainXml(table: Table, maxDepth: number): boolean {
  return new PlainScanner(table).run(maxDepth);
}

function isNameCharacter(code: number): boolean {
  return code < 128 && NAME_CHARACTERS[code] !== 0;
}

function isSpace(code: number): boolean {
  return code === SPACE || code === LINE_FEED || code === TAB || code === RETURN;
}

/** Text with its line ends and references resolved, or `undefined` if anything about it is doubtful. */
export function resolveText(raw: string): string | undefined {
  if (!isLegalText(raw) || raw.includes(']]>')) return undefined;
  if (!BEYOND_AMPERSANDS.test(raw)) return raw.replaceAll('&amp;', '&');
  let isSound = true;
  const text = raw.replace(/&(?:#\d{1,7}|#x[\da-fA-F]{1,6}|[a-z]{2,4});|&|\r\n?/g, (found) => {
    if (found.charCodeAt(0) === RETURN) return '\n';
    const code = found.startsWith('&#') ? Number(`0${found.slice(2, -1)}`) : undefined;
    const character = code === undefined || code > 0x10ffff ? PREDEFINED[found] : String.fromCodePoint(code);
    if (character === undefined || (code !== undefined && !isLegalText(character))) isSound = false;
    return character ?? '';
  });
  return isSound ? text : undefined;
}

class PlainScanner {
  readonly #text: string;
  readonly #table: Table;
  readonly #names: Uint8Array[] = [];
  readonly #recentNameIds = new Int32Array(NAME_CACHE_SIZE).fill(-1);
  /** For each name, the offset of the last tag that had it as an attribute. */
  readonly #lastTagWith: number[] = [];
  readonly #openNameIds: number[] = [];
  /** The name that `#name` last read. */
  #nameId = 0;
  #hasNamespaces = false;

  constructor(table: Table) {
    this.#text = table.source;
    this.#table = table;
  }

  run(maxDepth: number): boolean {
    const text = this.#text;
    const open = this.#openNameIds;
    PROLOG.lastIndex = 0;
    PROLOG.test(text);
    let at = PROLOG.lastIndex;
    if (text.charCodeAt(at) !== LESS || maxDepth < 1) return false;

    at = this.#startTag(at);
    while (at !== GIVE_UP && open.length > 0) {
      if (at + 1 >= text.length) return false;
      if (text.charCodeAt(at) !== LESS) at = this.#content(at);
      else {
        const kind = text.charCodeAt(at + 1);
        if (kind === SLASH) at = this.#endTag(at + 2);
        else if (kind === BANG) at = this.#commentOrCdata(at);
        else at = open.length < maxDepth ? this.#startTag(at) : GIVE_UP;
      }
    }
    if (at === GIVE_UP || this.#skipSpaces(at) !== text.length) return false;
    return !this.#hasNamespaces || resolveNamespaces(this.#table);
  }

  #skipSpaces(start: number): number {
    let at = start;
    while (at < this.#text.length && isSpace(this.#text.charCodeAt(at))) at++;
    return at;
  }

  #name(start: number): number {
    const text = this.#text;
    // These few characters tell an archive's names apart, so the guess is nearly always right.
    const hash =
      (text.charCodeAt(start) * 961 + text.charCodeAt(start + 1) * 37 + text.charCodeAt(start + 6)) &
      (NAME_CACHE_SIZE - 1);
    const guess = this.#recentNameIds[hash] as number;
    const end = guess < 0 ? GIVE_UP : this.#afterName(guess, start);
    if (end === GIVE_UP || isNameCharacter(text.charCodeAt(end))) return this.#newName(start, hash);
    this.#nameId = guess;
    return end;
  }

  #newName(start: number, hash: number): number {
    const text = this.#text;
    if (NAME_CHARACTERS[text.charCodeAt(start)] !== 2) return GIVE_UP;
    let end = start + 1;
    while (isNameCharacter(text.charCodeAt(end))) end++;
    const name = text.slice(start, end);
    if (!QUALIFIED_NAME.test(name)) return GIVE_UP;
    if (name === 'xmlns' || name.includes(':')) this.#hasNamespaces = true;
    const id = this.#table.names.idOf(name);
    this.#nameId = this.#recentNameIds[hash] = id;
    this.#names[id] ??= Uint8Array.from(name, (character) => character.charCodeAt(0));
    this.#lastTagWith[id] ??= -1;
    return end;
  }

  #afterName(id: number, start: number): number {
    const name = this.#names[id] as Uint8Array;
    const text = this.#text;
    for (let index = 0; index < name.length; index++) {
      if (name[index] !== text.charCodeAt(start + index)) return GIVE_UP;
    }
    return start + name.length;
  }

  #startTag(tagStart: number): number {
    const text = this.#text;
    let at = this.#name(tagStart + 1);
    if (at === GIVE_UP) return GIVE_UP;
    const nameId = this.#nameId;
    this.#table.open(nameId, tagStart);

    for (let count = 0; count <= MAX_ATTRIBUTES && at !== GIVE_UP; count++) {
      const previousEnd = at;
      let code = text.charCodeAt(at);
      while (isSpace(code)) code = text.charCodeAt(++at);
      if (code === GREATER) {
        this.#openNameIds.push(nameId);
        return at + 1;
      }
      if (code === SLASH) {
        this.#table.close(at + 2);
        return text.charCodeAt(at + 1) === GREATER ? at + 2 : GIVE_UP;
      }
      at = at === previousEnd ? GIVE_UP : this.#attribute(at, tagStart);
    }
    return GIVE_UP;
  }

  #attribute(nameStart: number, tagStart: number): number {
    const text = this.#text;
    const nameEnd = this.#name(nameStart);
    const nameId = this.#nameId;
    if (nameEnd === GIVE_UP || text.charCodeAt(nameEnd) !== EQUALS) return GIVE_UP;
    if (this.#lastTagWith[nameId] === tagStart) return GIVE_UP;
    this.#lastTagWith[nameId] = tagStart;

    const quote = text.charCodeAt(nameEnd + 1);
    if (quote !== QUOTE && quote !== APOSTROPHE) return GIVE_UP;
    const start = nameEnd + 2;
    let end = start;
    let isOrdinary = true;
    for (let code = text.charCodeAt(end); code !== quote; code = text.charCodeAt(++end)) {
      if (!(code >= SPACE) || code === LESS) return GIVE_UP;
      if (code === AMPERSAND || code >= 0xd800) isOrdinary = false;
    }
    if (isOrdinary) this.#table.addAttribute(nameId, start, end);
    else {
      const value = resolveText(text.slice(start, end));
      if (value === undefined) return GIVE_UP;
      this.#table.addAttribute(nameId, this.#table.keep(value), 0);
    }
    return end + 1;
  }

  #endTag(nameStart: number): number {
    const at = this.#afterName(this.#openNameIds.pop() as number, nameStart);
    if (at === GIVE_UP || this.#text.charCodeAt(at) !== GREATER) return GIVE_UP;
    this.#table.close(at + 1);
    return at + 1;
  }

  #content(at: number): number {
    const text = this.#text;
    // XML reads CR LF as LF, so indentation from Windows is a span too.
    const start = text.charCodeAt(at) === RETURN && text.charCodeAt(at + 1) === LINE_FEED ? at + 1 : at;
    let end = start;
    let code = text.charCodeAt(end);
    while (code === SPACE || code === LINE_FEED || code === TAB) code = text.charCodeAt(++end);
    if (code === LESS) {
      this.#table.addText(start, end, true);
      return end;
    }
    ORDINARY_TEXT.lastIndex = end;
    ORDINARY_TEXT.test(text);
    end = ORDINARY_TEXT.lastIndex;
    if (text.charCodeAt(end) === LESS) {
      this.#table.addText(start, end, false);
      return end;
    }
    end = text.indexOf('<', end);
    const resolved = end < 0 ? undefined : resolveText(text.slice(start, end));
    if (resolved === undefined) return GIVE_UP;
    this.#table.addLeaf(TEXT_NODE, resolved);
    return end;
  }

  #commentOrCdata(start: number): number {
    const text = this.#text;
    const isComment = text.startsWith('<!--', start);
    if (!isComment && !text.startsWith('<![CDATA[', start)) return GIVE_UP;
    const from = start + (isComment ? '<!--' : '<![CDATA[').length;
    const end = text.indexOf(isComment ? '--' : ']]>', from);
    if (end < 0 || text.charCodeAt(end + 2) !== GREATER) return GIVE_UP;
    const value = text.slice(from, end);
    if (!isLegalText(value) || value.includes('\r')) return GIVE_UP;
    this.#table.addLeaf(isComment ? COMMENT_NODE : CDATA_NODE, value);
    return end + 3;
  }
}
