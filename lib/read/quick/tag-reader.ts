import { unescapeText } from '../../archive/escape.js';
import { resolveText } from '../../xml/scan-plain.js';
import {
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

const EMPTY_COMMENT = /<!---->/y;
export const BLANKS = /[ \t\r\n]*/y;

/** Moves through an archive's text, from tag to tag. */
export class TagReader {
  protected readonly text: string;
  /** The offset of what comes next. */
  protected at = 0;
  /** That of the latest start tag. */
  protected tagStart = 0;
  /** The `objectID` or `objectREF` of the latest start tag. */
  protected id = 0;
  /** Where that ID ends; for a tag that has none, where the content starts. */
  protected restAt = 0;
  /** How many more levels of elements there may be. */
  protected levelsLeft: number;

  constructor(text: string, levelsLeft: number) {
    this.text = text;
    this.levelsLeft = levelsLeft;
  }

  protected skip(pattern: RegExp): void {
    this.at = matches(pattern, this.text, this.at) ? lastMatch.end : handOver();
  }

  protected first(parent: StartTag): StartTag | undefined {
    if (parent.type.isEmpty) return undefined;
    if (--this.levelsLeft < 0) handOver();
    return this.next(parent.inside, parent);
  }

  /** The start tag of the next child. If there is none, it passes the parent's end tag. */
  protected next(place: Place, parent: StartTag | undefined): StartTag | undefined {
    const text = this.text;
    if (text.charCodeAt(this.at) !== LESS) this.skip(BLANKS);
    const at = this.at;
    if (text.charCodeAt(at + 1) === SLASH) {
      const endTag = parent?.type.endTag ?? handOver();
      endTag.lastIndex = at;
      this.at = endTag.test(text) ? endTag.lastIndex : handOver();
      this.levelsLeft++;
      return undefined;
    }

    let tag = place.latest;
    const likely = tag?.pattern;
    if (likely) likely.lastIndex = at;
    if (tag && likely?.test(text)) this.at = likely.lastIndex;
    else {
      tag = matchOtherTag(text, at, place);
      this.at = lastMatch.end;
    }

    this.tagStart = at;
    let next = at + tag.fixedLength;
    if (tag.type.hasId) {
      // The tag's expression has checked the digits.
      let id = 0;
      for (let code = text.charCodeAt(next); code !== QUOTE; code = text.charCodeAt(++next))
        id = id * 10 + code - ZERO;
      this.id = id;
    }
    this.restAt = next;
    return tag;
  }

  /** The text of an element that holds nothing else. The writer cuts a very long one up with empty comments. */
  protected content({ type }: StartTag): string {
    if (type.isEmpty) return '';
    // The decoder of Base64 refuses all special characters anyway.
    const isBase64 = type.name === 'arrayBuffer' || type.name === 'buffer';
    for (let text = ''; ; this.skip(EMPTY_COMMENT)) {
      const end = this.text.indexOf('<', this.at);
      const piece = end < 0 ? handOver() : this.text.slice(this.at, end);
      text +=
        (isBase64 && !type.isEscaped) || !HAS_SPECIAL.test(piece)
          ? piece
          : (resolveText(piece) ?? handOver());
      this.at = end;
      if (!matches(type.endTag, this.text, end)) continue;
      this.at = lastMatch.end;
      return type.isEscaped ? unescapeText(text) : text;
    }
  }
}
