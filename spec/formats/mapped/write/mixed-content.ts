// Paragraphs with inline elements, and random edits of their words.

import fc from 'fast-check';
import { mapping } from '../../../../lib/formats/mapped/index.js';

export class Paragraph {
  text = '';
}
export const paragraph = mapping(Paragraph, {
  element: 'p',
  fields: { text: { text: true, type: 'string' } },
});

const spellings = ['w', 'é', '&#232;', '&amp;', '日', ']]&gt;'];
const meanings = ['w', 'é', 'è', '&', '日', ']]>'];
const word = fc.record({
  spelling: fc.nat(spellings.length - 1),
  edit: fc.constantFrom('keep', 'keep', 'replace', 'extend'),
  after: fc.constantFrom(' ', ' <b>x</b> ', ' <br/> ', ' <!--c--> ', ' <i>y</i>, ', '\r\n', ' <b/><i/> '),
});

/** A paragraph whose words all differ, its text after some are changed, and the paragraph that should result. */
export const editedParagraphs = fc.array(word, { minLength: 1, maxLength: 12 }).map((words) => {
  let [source, text, expected] = ['<p>\r\n<a/>', '\n', '<p>\r\n<a/>'];
  for (const [index, { spelling, edit, after }] of words.entries()) {
    const old = `a${index}${spellings[spelling]}z${index}`;
    const meaning = `a${index}${meanings[spelling]}z${index}`;
    const added = { keep: '', replace: `new${index}q`, extend: `s${index}q` }[edit];
    source += old + after;
    expected += (edit === 'replace' ? '' : old) + added + after;
    text += (edit === 'replace' ? '' : meaning) + added + after.replace(/<.*>/, '').replace('\r', '');
  }
  return { source: `${source}</p>`, text, expected: `${expected}</p>` };
});
