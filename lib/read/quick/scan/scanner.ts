import { MAX_DEPTH } from '../../../archive/vocabulary.js';
import type { ReadSettings } from '../../options.js';
import { handOver } from '../hand-over.js';
import { assertCurrentVersions } from '../ordinary-class.js';
import { childrenOf, type Outline } from '../outline.js';
import { ELEMENT_READERS } from './elements.js';
import { newScan, type Scan, setAside } from './scan-state.js';
import { after, documentStart, lastMatch, matchOtherTag, type StartTag } from './start-tags.js';

const QUOTE = 0x22;
const SLASH = 0x2f;
const ZERO = 0x30;
const LESS = 0x3c;

/** The keys of a larger object do not come again, and so are not worth learning. */
const DICTIONARY_SIZE = 1024;

const PROLOG = /(?:<\?xml version="1\.0"(?: encoding="[A-Za-z][\w.-]*")?\?>)?[ \t\r\n]*/y;
const BLANKS = /[ \t\r\n]*/y;

/** Goes once through a document that is one archive of one value. It runs no code of users'. */
export function scanArchive(text: string, settings: ReadSettings, allowsIslands: boolean): Outline {
  const { name, registry, limits } = settings;
  const start = after(PROLOG, text, 0);
  const archive = matchOtherTag(text, start, documentStart, true);
  // The archive and its children take two levels.
  const levelsLeft = Math.min(limits.depth, MAX_DEPTH) - 2;
  if (archive.role !== 'archive' || archive.field !== undefined || levelsLeft < 0) handOver();
  if (name !== undefined && name !== archive.type.attributes.get('name')) handOver();
  const scan = newScan(text, settings, allowsIslands, levelsLeft);
  const { tags, values, nexts, envelope } = scan;
  envelope.push({ start, end: lastMatch.end });

  let at = after(BLANKS, text, lastMatch.end);
  let row = 0;
  for (; text.charCodeAt(at + 1) !== SLASH; row = nexts[row] as number) {
    scan.place = archive.inside;
    const end = scanElement(scan, at, row);
    const { role, group, field, hasId } = tags[row] as StartTag;
    if (field !== undefined || role === 'reference') handOver();
    if (role === 'suids') {
      assertCurrentVersions(
        childrenOf(scan, row).map((suid) => tags[suid] as StartTag),
        registry,
      );
      envelope.push({ start: at, end });
    } else if (group === 'items' && scan.root < 0) {
      scan.root = row;
      scan.rootId = hasId ? (values[row] as number) : 0;
    } else if (role !== 'deferred') handOver();
    at = after(BLANKS, text, end);
  }
  const end = after(archive.type.endTag, text, at);
  envelope.push({ start: at, end });
  tags.length = row;
  const isWhole = after(BLANKS, text, end) === text.length && scan.root >= 0;
  return isWhole && scan.arrivals === scan.forwardIds.size ? scan : handOver();
}

/**
 * Scans an element and all that is in it, and returns its end. What differs from role to role is called through a
 * table. So the engine compiles this loop early in a first read, and need not start again when a new role turns up.
 */
function scanElement(scan: Scan, start: number, firstRow: number): number {
  const { text, tags, values, nexts } = scan;
  let at = start;
  let row = firstRow;
  do {
    if (text.charCodeAt(at) !== LESS) at = afterText(scan, at);
    if (text.charCodeAt(at + 1) === SLASH) {
      at = closeElement(scan, at, row);
      continue;
    }

    const { place } = scan;
    let tag = place.latest;
    let end = at;
    if (tag !== undefined) {
      const { pattern } = tag;
      pattern.lastIndex = at;
      if (pattern.test(text)) end = pattern.lastIndex;
    }
    if (tag === undefined || end === at) {
      tag = matchOtherTag(text, at, place, scan.lacking > -DICTIONARY_SIZE || scan.holds !== 'fields');
      end = lastMatch.end;
    }
    tags[row] = tag;
    nexts[row] = row + 1;
    if (tag.group !== scan.holds) setAside(scan, scan.open);
    scan.lacking--;
    scan.place = tag.after;

    let rest = at + tag.fixedLength;
    if (tag.hasId) {
      // The tag's expression has checked the digits.
      let id = 0;
      for (let code = text.charCodeAt(rest); code !== QUOTE; code = text.charCodeAt(++rest))
        id = id * 10 + code - ZERO;
      values[row] = id;
    }
    at = ELEMENT_READERS[tag.role](scan, tag, row, at, rest, end);
    row = nexts[row] as number;
  } while (scan.open >= 0);
  return at;
}

/** Passes the end tag of the open element, whose last row comes before `row`. */
function closeElement(scan: Scan, at: number, row: number): number {
  const { open, outer, tags } = scan;
  const { type, after: place } = tags[open] as StartTag;
  scan.nexts[open] = row;
  if (scan.lacking !== 0 && type.childCount !== undefined) setAside(scan, open);
  scan.lacking = outer.pop() as number;
  scan.open = outer.pop() as number;
  scan.holds = scan.open < 0 ? 'items' : (tags[scan.open] as StartTag).type.holds;
  scan.place = place;
  const { endTag } = type;
  endTag.lastIndex = at;
  return endTag.test(scan.text) ? endTag.lastIndex : handOver();
}

/** Only blanks may stand between the children of an ordinary element. Returns where the next tag starts. */
function afterText(scan: Scan, start: number): number {
  const end = after(BLANKS, scan.text, start);
  if (scan.text.charCodeAt(end) === LESS) return end;
  const next = scan.text.indexOf('<', end);
  if (next < 0 || scan.open < 0) handOver();
  setAside(scan, scan.open);
  return next;
}
