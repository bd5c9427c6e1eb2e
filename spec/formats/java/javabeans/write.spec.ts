import assert from 'node:assert/strict';
import { suite } from 'uvu';
import {
  asJava,
  type JavaObject,
  readJavaBeans,
  writeJavaBeans,
} from '../../../../lib/formats/java/javabeans/index.js';
import { parseDocument, serializeDocument, type XmlArchiveError } from '../../../../lib/index.js';
import { fails } from '../../../support/failure.js';
import { assertSameGraph } from '../../../support/same-graph.js';
import { additions, bean, compact, dataOf, inJava } from './samples.js';

const test = suite('writeJavaBeans');
const written = (...values: unknown[]) => compact(writeJavaBeans(values));
const readOne = (body: string) => readJavaBeans(inJava(body))[0] as JavaObject;

test('the layout is that of XMLEncoder, and only what is shared has an ID', () => {
  const list: unknown[] = [];
  assert.equal(
    writeJavaBeans([{ $class: 'a.B', items: list }, list, 1e21]),
    `<?xml version="1.0" encoding="UTF-8"?>
<java class="java.beans.XMLDecoder">
 <object class="a.B">
  <void property="items">
   <object class="java.util.ArrayList" id="ArrayList0"/>
  </void>
 </object>
 <object idref="ArrayList0"/>
 <double>1.0E21</double>
</java>
`,
  );
});

test('IDs of classes that end in a digit do not collide', () => {
  const objects = ['a.P1', ...Array(11).fill('a.P')].map(($class) => ({ $class }));
  assertSameGraph(readJavaBeans(writeJavaBeans([...objects, ...objects])), [...objects, ...objects]);
});

test('text stays text', () => {
  assert.equal(written('<a>\0\r'), '<string>&lt;a&gt;<char code="#0"/><char code="#d"/></string>');
  const odd = { $class: 'a"/><b', '"><x y="': '\ud800]]>' };
  assert.deepEqual(readJavaBeans(writeJavaBeans([odd, odd])), [odd, odd]);
});

test('what a getter returned is changed in place, also where it has been replaced or is met early', () => {
  const xml = bean('a.B', {
    first: '<null/>',
    sizes: `<void method="clear"/>${additions('<long>1</long>')}`,
  });
  const getter = `<void method="clear"/>${additions('<long>1</long>', '<long>2</long>')}`;
  const replaced = readOne(xml);
  replaced.sizes = [...(replaced.sizes as unknown[]), 2];
  assert.equal(written(replaced), bean('a.B', { first: '<null/>', sizes: getter }));

  const early = readOne(xml);
  early.first = early.sizes;
  const [copy] = readJavaBeans(writeJavaBeans([early])) as [JavaObject];
  assert.equal(copy.first, copy.sizes);
  assert.equal(written(copy).match(/ArrayList/), null);
});

test('an object that a getter returned needs a class to stand elsewhere', () => {
  const { inner } = readOne(bean('a.B', { inner: '<void property="x"><int>1</int></void>' })) as {
    inner: JavaObject;
  };
  fails(() => written(inner), 'UNSUPPORTED_VALUE', /came from a getter.*\n.*\$class/);
  assert.equal(written({ ...inner, $class: 'a.C' }), bean('a.C', { x: '<int>1</int>' }));
});

test('a fragment has no frame, and `into` replaces only beans', () => {
  assert.equal(writeJavaBeans([{ $class: 'a.B' }], { fragment: true }), '<object class="a.B"/>\n');
  const java = '<java class="java.beans.XMLDecoder">\n <int>2</int>\n</java>';
  const cases: Array<[host: string, fragment: boolean, expected: string]> = [
    ['<java version="8"><int>1</int><!--c--></java>', false, '<java version="8"><int>2</int><!--c--></java>'],
    [`<h><a/>${inJava('')}<java main="M"/></h>`, false, `<h><a/>${java}<java main="M"/></h>`],
    ['<h xmlns="urn:h"><a/></h>', false, `<h xmlns="urn:h"><a/>${java}</h>`],
    ['<beanObject><object class="a.B"/></beanObject>', true, '<beanObject><int>2</int></beanObject>'],
  ];
  for (const [host, fragment, expected] of cases) {
    const document = parseDocument(host);
    writeJavaBeans([2], { into: document.documentElement as never, fragment });
    assert.equal(serializeDocument(document).trim(), expected);
    assert.deepEqual(readJavaBeans(document), [2]);
  }
});

test('a failure leaves the host as it was', () => {
  const document = parseDocument('<java><int>1</int></java>');
  fails(
    () => writeJavaBeans([2, Symbol()], { into: document.documentElement as never }),
    'UNSUPPORTED_VALUE',
  );
  assert.deepEqual(readJavaBeans(document), [1]);
});

test('what Java could not read back fails, with its path', () => {
  const loop: JavaObject = { $class: 'a.B' };
  loop.$arguments = [[loop]];
  const cases: Array<[value: unknown, code: string, path: string]> = [
    [{ $class: 'a.B', jobs: [1, () => {}] }, 'UNSUPPORTED_VALUE', '[0].jobs[1]'],
    [new Map([['k', /x/]]), 'UNSUPPORTED_VALUE', '[0].get("k")'],
    [{ when: new Date(Number.NaN) }, 'UNSUPPORTED_VALUE', '[0].when'],
    [[new WeakMap()], 'UNSUPPORTED_VALUE', '[0][0]'],
    [new (class Job {})(), 'UNREGISTERED_CLASS', '[0]'],
    [2n ** 63n, 'OUT_OF_RANGE', '[0]'],
    [asJava('byte[]', [1, 200]), 'OUT_OF_RANGE', '[0][1]'],
    [asJava('Hashtable', new Map([['k', null]])), 'UNSUPPORTED_VALUE', '[0].get("k")'],
    [asJava('String[]', ['a', 1]), 'UNSUPPORTED_VALUE', '[0][1]'],
    [new Array(2), 'UNSUPPORTED_VALUE', '[0]'],
    [{ $class: 'a.B', $clas: 1 }, 'UNSUPPORTED_VALUE', '[0]'],
    [{ $class: 'a.B', $java: '{' }, 'BAD_STRUCTURE', '[0]'],
    [{ $class: 'a.B', $serial: 'AA==' }, 'UNSUPPORTED_VALUE', '[0]'],
    [{ $ref: 'idv' }, 'UNSUPPORTED_VALUE', '[0]'],
    [{ $class: 'a.B', [Symbol('key')]: 1 }, 'UNSUPPORTED_VALUE', '[0]'],
    [loop, 'UNCLOSABLE_CYCLE', '[0].$arguments[0][0]'],
  ];
  for (const [value, code, path] of cases) assert.equal(fails(() => written(value), code).path, path);
  fails(() => writeJavaBeans({} as never), 'BAD_ARGUMENT', /writeJavaBeans\(\[value\]\)/);
  fails(() => writeJavaBeans([], { types: { 'a.B': 'int' as never } }), 'BAD_ARGUMENT', /`types`/);
  fails(() => writeJavaBeans([{ $ref: 'owner' }], { fragment: true }), 'UNSUPPORTED_VALUE', /whole document/);
});

test('with onError, what fails is left out, and what it would have defined is defined elsewhere', () => {
  const shared = { $class: 'a.S' };
  const errors: XmlArchiveError[] = [];
  const value = {
    $class: 'a.B',
    lost: { $class: 'a.C', $arguments: [shared, Symbol()] },
    kept: [/x/, shared],
  };
  const xml = writeJavaBeans([Symbol(), value], { onError: (error) => errors.push(error) });
  assert.deepEqual(readJavaBeans(xml), [{ $class: 'a.B', kept: [shared] }]);
  assert.deepEqual(
    errors.map(({ path }) => path),
    ['[0]', '[1].lost.$arguments[1]', '[1].kept[0]'],
  );
});

test('a long chain of beans stays within the depth that can be read', () => {
  let head: JavaObject | null = null;
  for (let index = 0; index < 5000; index++) head = { $class: 'a.Link', next: head, index };
  for (const fragment of [false, true]) {
    assertSameGraph(dataOf(readJavaBeans(writeJavaBeans([head], { fragment, indent: 0 }))), [head]);
  }
});

test.run();
