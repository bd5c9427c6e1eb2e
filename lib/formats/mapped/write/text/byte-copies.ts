// Shift_JIS and its kin have two spellings for some characters, so text that is copied must be copied as bytes.
// The writer joins strings. For such an encoding it puts a mark, `\0start,length\0`, in place of each copied run
// of characters beyond ASCII. No XML holds a NUL, so the marks can be turned into spans of the source at the end.

import { unlessRefused } from '../../../../errors/error.js';
import { encodeText, fitMarkup } from '../../../../xml/encode.js';
import type { Piece } from '../../../../xml/source-text.js';
import type { SourceSpan } from '../../document/source-document.js';
import type { Output } from './output.js';

/** A run beyond ASCII, and what stands right before it, such as its attribute's name. */
const RUN = /([!-~]{0,16})(\P{ASCII}+)/gu;

/** `markup`, which was taken from `span`, with marks if the output needs them. */
export function copied(markup: string, span: SourceSpan | undefined, output: Output): string {
  if (!output.isLegacyBytes || !span || !/\P{ASCII}/u.test(markup)) return markup;
  const { document } = span;
  const { encoding } = output;
  if (document !== output.source)
    return unlessRefused(() => encodeText(markup, encoding)) ? markup : fitMarkup(markup, encoding);
  const whole = document.original.text;
  // Expanding entities has moved the spans.
  const { start, end } = document.text === whole ? span : { start: 0, end: whole.length };
  const old = whole.slice(start, end);
  let done = 0;
  return markup.replace(RUN, (found, before: string, run: string) => {
    const withContext = old.indexOf(found, done);
    const near = withContext < 0 ? old.indexOf(run, done) : withContext + before.length;
    if (near >= 0) done = near + run.length;
    const at = near < 0 ? whole.indexOf(run) : start + near;
    return at < 0 ? found : `${before}\0${at},${run.length}\0`;
  });
}

/** Marked text as pieces for `SourceText`. ASCII is copied too where it can be, for the shifts of ISO-2022-JP. */
export function toPieces(marked: string, old: string): Piece[] {
  let end = 0;
  return marked.split('\0').map((part, index) => {
    const isMark = index % 2 === 1;
    if (!isMark && !old.startsWith(part, end)) return part;
    const [start = 0, length = 0] = isMark ? part.split(',').map(Number) : [end, part.length];
    end = start + length;
    return { start, end };
  });
}

export function unmarked(marked: string, old = ''): string {
  return marked.replace(/\0(\d+),(\d+)\0/g, (_, start, length) =>
    old.slice(Number(start), Number(start) + Number(length)),
  );
}
