import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { suite } from 'uvu';
import { readUnidata, writeUnidata } from '../../../../lib/formats/java/unidata/index.js';
import { run } from '../../../support/external.js';
import { compact } from '../javabeans/samples.js';

const test = suite('unidata, judged by the JDK');

test("a long primitive array has the very bytes of the JDK's serialization", () => {
  const lines = run('java', [fileURLToPath(new URL('Serialized.java', import.meta.url))])
    .trim()
    .split('\n');
  const firstItems = lines.map((line) => {
    const [type, base64] = line.split(' ');
    const xml = `<parray class="${type}">${base64}</parray>`;
    const array = readUnidata(xml) as unknown[];
    assert.equal(compact(writeUnidata(array)), xml);
    return array[0];
  });
  assert.deepEqual(firstItems, [true, -2, '€', -2, -2, 1n - 2n ** 63n, Math.fround(0.1), 0.1]);
});

test.run();
