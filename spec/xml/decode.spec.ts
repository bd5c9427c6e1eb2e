import assert from 'node:assert/strict';
import { test } from 'uvu';
import { decodeXml } from '../../lib/xml/decode.js';
import { fails } from '../support/failure.js';

const declaring = (encoding: string, text = 'é'): string =>
  `<?xml version="1.0" encoding="${encoding}"?>\n<a>${text}</a>`;
const utf16be = (text: string): Buffer => Buffer.from(text, 'utf16le').swap16();

test('bytes are decoded as their mark or their declaration says', () => {
  const wide = declaring('UTF-16', 'é😀');
  const cases: Array<[string, Uint8Array, string, boolean]> = [
    ['<a>é😀</a>', Buffer.from('<a>é😀</a>'), 'utf-8', false],
    ['<a>é</a>', Buffer.from('\uFEFF<a>é</a>'), 'utf-8', true],
    [wide, Buffer.from(`\uFEFF${wide}`, 'utf16le'), 'utf-16le', true],
    [wide, Buffer.from(wide, 'utf16le'), 'utf-16le', false],
    [wide, utf16be(`\uFEFF${wide}`), 'utf-16be', true],
    [wide, utf16be(wide), 'utf-16be', false],
    [
      declaring('ISO-8859-1', 'é\x80'),
      Buffer.from(declaring('ISO-8859-1', 'é\x80'), 'latin1'),
      'iso-8859-1',
      false,
    ],
    [
      declaring('cp1252', '€’'),
      Buffer.from(declaring('cp1252', '\x80\x92'), 'latin1'),
      'windows-1252',
      false,
    ],
    [declaring('KOI8-R', 'я'), Buffer.from(declaring('KOI8-R', '\xD1'), 'latin1'), 'koi8-r', false],
    [`\r\n${declaring('latin1')}`, Buffer.from(`\r\n${declaring('latin1')}`, 'latin1'), 'iso-8859-1', false],
  ];
  for (const [text, bytes, encoding, hasByteOrderMark] of cases)
    assert.deepEqual(decodeXml(bytes), { text, encoding, hasByteOrderMark });
});

test('text is taken as it is, whatever it declares, less its mark', () => {
  assert.equal(decodeXml(`\uFEFF${declaring('UTF-16')}`).text, declaring('UTF-16'));
});

test('an ArrayBuffer and a view into a larger buffer both serve', () => {
  const bytes = new TextEncoder().encode('x<a/>x');
  assert.equal(decodeXml(bytes.subarray(1, 5)).text, '<a/>');
  assert.equal(decodeXml(bytes.slice(1, 5).buffer).text, '<a/>');
  fails(() => decodeXml(null as never), 'BAD_ARGUMENT', /Null/);
});

test('bytes that contradict their declaration are refused, saying so', () => {
  const cases: Array<[Uint8Array, RegExp]> = [
    [
      Buffer.from(declaring('UTF-8'), 'latin1'),
      /"UTF-8", but its bytes are not valid UTF-8 \(line 2, column 4\)/,
    ],
    [Buffer.from('<a>é</a>', 'latin1'), /declares no encoding/],
    [Buffer.from(declaring('ISO-8859-1')), /its bytes are UTF-8/],
    [Buffer.from(declaring('US-ASCII')), /not ASCII/],
    [Buffer.from(declaring('UTF-16')), /not UTF-16/],
    [Buffer.from(`\uFEFF${declaring('UTF-8')}`, 'utf16le'), /are UTF-16LE/],
    [Buffer.from(`\uFEFF${declaring('ISO-8859-1')}`), /are UTF-8/],
    [Buffer.from('\uFEFF<a/>', 'utf16le').subarray(0, -1), /not valid UTF-16LE/],
    [Buffer.from(declaring('Klingon')), /"Klingon" is not known/],
  ];
  for (const [bytes, message] of cases) fails(() => decodeXml(bytes), 'BAD_ENCODING', message);
});

test('a character is decoded as the Encoding Standard says, or refused', () => {
  const cases = [
    ['windows-949', '\x8C\x63', '똠'],
    ['EUC-KR', '\x81\x41', '갂'],
    ['Big5-HKSCS', '\x87\x40', '䏰'],
    ['Shift_JIS', '\x1C', '\x1C'],
    ['EUC-JP', '\x81', undefined],
    ['windows-874', '\xDB', undefined],
  ];
  const decode = (label, bytes) => decodeXml(Buffer.from(declaring(label, bytes), 'latin1')).text;
  for (const [label, bytes, right] of cases) {
    const outcome = (() => {
      try {
        return decode(label, bytes) === declaring(label, right);
      } catch (error) {
        return error.code === 'BAD_ENCODING' && error.line === 2;
      }
    })();
    assert.ok(outcome, label);
  }
  assert.equal(decode('EUC-KR', '\xB0\xA1'), declaring('EUC-KR', '가'));
  assert.equal(decode('GBK', '\xA2\xE3\xFE\x50'), declaring('GBK', '€⺁'));
});

test.run();
