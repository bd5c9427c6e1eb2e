// Lists in the legacy encodings, with characters that have two spellings there, and random edits of them.

import fc from 'fast-check';
import { mapping } from '../../../../lib/formats/mapped/index.js';

export class Item {
  count = 0;
  name = '';
}
export class List {
  items: Item[] = [];
}
const item = mapping(Item, {
  fields: { count: { attribute: 'n', type: 'int' }, name: { element: 'name', type: 'string' } },
});
export const list = mapping(List, {
  element: 'list',
  fields: { items: { element: 'item', list: true, type: item } },
});

/** Bytes, as Latin-1. The first two of Shift_JIS are one character, and so are the next two. */
const WORDS: Record<string, string[]> = {
  Shift_JIS: ['\xfa\x40', '\xee\xef', '\x87\x90', '\x81\xe0', '\x93\xfa\x96\x7b', '\xb1'],
  'EUC-JP': ['\xc6\xfc', '\x8f\xb0\xa1', '\xad\xf0', '\xa2\xe2', '\x8e\xb1'],
  'ISO-2022-JP': ['\x1b$BF|\x1b(B', '\x1b$@F|\x1b(B', '\x1b$BK\\\x1b(B'],
  GB18030: ['\xc8\xd5', '\x81\x30\x81\x30', '\x94\x39\xfc\x36'],
  Big5: ['\xa4\x51', '\xa2\xcc', '\xa4\xe9'],
  'EUC-KR': ['\xc7\xd1', '\xb1\xdb'],
  'KOI8-R': ['\xe4\xc1', '\xce\xc5\xd4'],
  'windows-1252': ['\x80', '\xe9', '\x81'],
};
export const ENCODINGS = Object.keys(WORDS);

const row = fc.record({
  words: fc.array(fc.nat(), { minLength: 3, maxLength: 3 }),
  edit: fc.constantFrom('keep', 'keep', 'count', 'drop'),
  rank: fc.nat(2),
});

/** A document's bytes, a change that moves, edits and drops items, and the bytes that should result. */
export function editedLists(encoding: string, words = WORDS[encoding] as string[]) {
  return fc.array(row, { minLength: 1, maxLength: 5 }).map((rows) => {
    const print = ({ words: picks }: (typeof rows)[0], count: number): string => {
      const [comment, label, name] = picks.map((pick) => words[pick % words.length]);
      return `\n <!--${comment}-->\n <item n="${count}" label="${label}"><name>${name}</name></item>`;
    };
    const bytesOf = (items: string[]) =>
      Buffer.from(`<?xml version="1.0" encoding="${encoding}"?><list>${items.join('')}\n</list>`, 'latin1');
    const kept = rows.filter(({ edit }) => edit !== 'drop').sort((a, b) => a.rank - b.rank);
    const countOf = ({ edit }: (typeof rows)[0]): number => (edit === 'count' ? 25 : 1);
    const change = (read: List): void => {
      read.items = kept.map((one) =>
        Object.assign(read.items[rows.indexOf(one)] as Item, { count: countOf(one) }),
      );
    };
    const expected = bytesOf(kept.map((one) => print(one, countOf(one))));
    return { source: bytesOf(rows.map((one) => print(one, 1))), change, expected };
  });
}
