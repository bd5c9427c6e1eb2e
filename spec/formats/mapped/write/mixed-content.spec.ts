// biome-ignore-all lint/suspicious/noTemplateCurlyInString: placeholders are the subject
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { mapping } from '../../../../lib/formats/mapped/index.js';
import { boxOf, edited } from '../support.js';
import { editedParagraphs, Paragraph, paragraph } from './mixed-content.js';

const withText = (source: string, text: string): string =>
  edited(paragraph, source, (read) => Object.assign(read, { text }));

const RENT = 'Pay <b>the rent</b> by <i>Friday</i>.';
const CASES: Array<[content: string, text: string, expected: string]> = [
  [RENT, 'Send  by .', 'Send <b>the rent</b> by <i>Friday</i>.'],
  [RENT, 'Pay  before .', 'Pay <b>the rent</b> before <i>Friday</i>.'],
  [RENT, 'Send  until !', 'Send <b>the rent</b> until <i>Friday</i>!'],
  [RENT, 'Please send  no later than .', 'Please send <b>the rent</b> no later than <i>Friday</i>.'],
  [RENT, 'PAY  BY .', 'PAY <b>the rent</b> BY <i>Friday</i>.'],
  [RENT, ' by .', '<b>the rent</b> by <i>Friday</i>.'],
  [RENT, 'Pay all  by .', 'Pay all <b>the rent</b> by <i>Friday</i>.'],
  [RENT, 'Pay  by  noon.', 'Pay <b>the rent</b> by <i>Friday</i> noon.'],
  [RENT, 'Pay  by . Thanks!', 'Pay <b>the rent</b> by <i>Friday</i>. Thanks!'],
  [RENT, 'Nothing is owed', 'Nothing is owed<b>the rent</b><i>Friday</i>'],
  [RENT, '', '<b>the rent</b><i>Friday</i>'],
  ['x y<b/> z', 'x z', 'x<b/> z'],
  ['Pay<b/>, now', 'Pays; now', 'Pays<b/>; now'],
  ['one<br/>two<br/>three', '1twoIII', '1<br/>two<br/>III'],
  ['one<br/>two', 'ONETWO', 'ONE<br/>TWO'],
  ['one<br/>two', 'hello', 'hello<br/>'],
  [
    '今日は<b>雨</b>です。明日は<b>晴</b>です',
    '昨日はでした。明日はだろう',
    '昨日は<b>雨</b>でした。明日は<b>晴</b>だろう',
  ],
  ['😀<b/>😁', '😂😃', '😂<b/>😃'],
  ['<b/>', 'new', 'new<b/>'],
  ['a <b/> <![CDATA[<c>]]> d<!--e--> f', 'A  <C> d F', 'A <b/> <![CDATA[<C>]]> d<!--e--> F'],
  ['caf&#233; &amp; tea <b/> caf&#233;', 'café & milk  café', 'caf&#233; &amp; milk <b/> caf&#233;'],
  ['a> <b/>', ']]> ', ']]&gt; <b/>'],
];

for (const [content, text, expected] of CASES) {
  test(`${content} with the text ${JSON.stringify(text)}`, () => {
    assert.equal(withText(`<p>${content}</p>`, text), `<p>${expected}</p>`);
  });
}

test('random edits of words leave every element, comment and reference in place', () => {
  const property = fc.property(editedParagraphs, ({ source, text, expected }) => {
    assert.equal(withText(source, text), expected);
  });
  fc.assert(property, { seed: 20240301, numRuns: 100 });
});

test('any new text reads back, with all the elements in their order', () => {
  const markup = fc.constantFrom(
    'a',
    ' ',
    ']',
    ']]',
    '\r',
    '\n',
    '&gt;',
    '😀',
    '<b/>',
    '<i>x</i>',
    '<!--c-->',
    '<![CDATA[>]]>',
  );
  const text = fc.string({ unit: fc.constantFrom('a', 'A', 'İ', ' ', ']', '>', '\r', '\n', '😀', '😁') });
  const tagsOf = (xml: string) => xml.match(/<b\/>|<i>x<\/i>|<!--c-->/g);
  const property = fc.property(fc.array(markup), text, fc.nat(), (pieces, added, at) => {
    const source = `<p>${pieces.join('')}<b/></p>`;
    const old = [...paragraph.read(source).text];
    for (const now of [added, old.toSpliced(at % (old.length + 1), at % 3, added).join('')]) {
      const written = withText(source, now);
      assert.equal(paragraph.read(written).text, now);
      assert.deepEqual(tagsOf(written), tagsOf(source));
    }
  });
  fc.assert(property, { seed: 20240301, numRuns: 150 });
});

test('more edits than the comparison takes still keep their places', () => {
  const source = `<p>${'one <b/> two, '.repeat(800)}</p>`;
  const { text } = paragraph.read(source);
  assert.equal(withText(source, text.replaceAll('one', 'three')), source.replaceAll('one', 'three'));
});

test('entities and placeholders in the unchanged text stay as they were written', () => {
  const source = '<!DOCTYPE p [<!ENTITY co "Acme &amp; Co">]><p>&co; sells <b/> to Sm&oslash;r, ${who}</p>';
  const read = paragraph.read(source, { entities: { oslash: 'ø' }, settings: { who: 'Ann' } });
  read.text = read.text.replace('sells', 'gives').replace('to', 'for');
  assert.equal(paragraph.write(read), source.replace('sells', 'gives').replace(' to ', ' for '));
});

test('a list in the text keeps its elements between the same items', () => {
  const numbers = boxOf<number[]>({ text: true, list: true, type: 'int' });
  assert.equal(
    edited(numbers, '<box> 1 2 <bar/> 3 4 </box>', ({ value }) => value?.splice(3, 1, 5)),
    '<box> 1 2 <bar/> 3 5 </box>',
  );
});

test('a mapped inline element that is replaced stays where it stood, while the text changes too', () => {
  class Rich extends Paragraph {
    bold: Paragraph[] = [];
  }
  const rich = mapping(Rich, {
    element: 'p',
    fields: { text: { text: true, type: 'string' }, bold: { element: 'b', list: true, type: paragraph } },
  });
  const written = edited(rich, '<p>A <b>1</b> and <b>2</b> or <b>3</b>.</p>', (read) => {
    read.text = read.text.replace('or', 'nor');
    read.bold[1] = Object.assign(new Paragraph(), { text: 'two' });
  });
  assert.equal(written, '<p>A <b>1</b> and <b>two</b> nor <b>3</b>.</p>');
});

test.run();
