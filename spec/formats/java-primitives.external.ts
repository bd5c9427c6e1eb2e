import assert from 'node:assert/strict';
import { test } from 'uvu';
import { parsePrimitive, printPrimitive } from '../../lib/formats/java-primitives.js';
import { shown } from './java/javabeans/judge.js';

test('the JDK reads and refuses the same floats and doubles', () => {
  const texts = [
    '0x1p3',
    '1e39',
    '-1e309',
    '1e-400',
    '.5',
    '5.',
    '1f',
    '2D',
    ' 3 ',
    '+Infinity',
    'NaN',
    'INF',
    'inf',
    'nan',
    '1,5',
    '0x10',
    '',
  ];
  const cases = (['float', 'double'] as const).flatMap((type) => texts.map((text) => ({ type, text })));
  const lines = shown(cases.map(({ type, text }) => `<java><${type}>${text}</${type}></java>`));
  for (const [at, { type, text }] of cases.entries()) {
    const java = /^(?:Float|Double)\((.*)\)$/.exec(lines[at] as string)?.[1];
    if (java === undefined) assert.throws(() => parsePrimitive(type, text), { code: 'BAD_LITERAL' }, text);
    else assert.equal(printPrimitive(type, parsePrimitive(type, text)), java, `${type} ${text}`);
  }
});

test.run();
