import assert from 'node:assert/strict';
import { DOMParser } from '@xmldom/xmldom';
import { suite } from 'uvu';
import {
  type JavaObject,
  readJavaBeans,
  writeJavaBeans,
} from '../../../../lib/formats/java/javabeans/index.js';
import { parseDocument, type XmlArchiveError } from '../../../../lib/index.js';
import { fails } from '../../../support/failure.js';
import { assertSameGraph } from '../../../support/same-graph.js';
import { GRAMMAR_SAMPLES } from './grammar-samples.js';
import { additions, bean, dataOf, inJava } from './samples.js';

const test = suite('readJavaBeans');
const read = (body: string) => readJavaBeans(inJava(body));
const sample = (name: string) => dataOf(readJavaBeans(GRAMMAR_SAMPLES[name] as string));
const BEAN = 'Judge$Bean';

test('literals are read as XMLDecoder reads them', () => {
  assert.deepEqual(sample('literals'), [31, 255, -15, 5n, -128, true, false, true, 1, 3, 0.5, 'A']);
  assert.deepEqual(sample('nestedText'), ['a42.0null\0z', 12]);
  assert.deepEqual(read('<string> <char code="#d"/> </string><string/><string><![CDATA[<a>]]></string>'), [
    ' \r ',
    '',
    '<a>',
  ]);
  assert.deepEqual(sample('variables'), ['one', 'two', null]);
});

test("Java's containers become JavaScript's", () => {
  assert.deepEqual(sample('arrays'), [
    [1, 's'],
    Float64Array.of(1),
    [Int32Array.of(2)],
    BigInt64Array.of(0n, 3n),
  ]);
  assert.deepEqual(read('<array class="boolean" length="2"/><array class="a.B" length="1"/>'), [
    [false, false],
    [null],
  ]);
  assert.deepEqual(read('<object class="java.util.Date"><long>5</long></object>'), [new Date(5)]);
  assert.deepEqual((sample('copies') as unknown[]).slice(0, 2), [[1n], new Set([1n])]);
  assert.deepEqual((sample('boxes') as unknown[]).slice(0, 3), [12n, true, 3]);
});

test('all else is plain data, with the calls that mean nothing to us', () => {
  assert.deepEqual(sample('fieldElement')[0], { $class: BEAN, count: 3, notes: [1] });
  assert.deepEqual(sample('accessorsAsMethods'), [{ $class: BEAN, URL: 'u', items: ['c'], Text: 't' }]);
  const child = { whole: 1 };
  assert.deepEqual(sample('methodElement'), [
    {
      $class: BEAN,
      $calls: [
        { method: 'mark', arguments: [1, 2n] },
        { method: 'spawn', arguments: [], result: child },
      ],
    },
    child,
    { $class: 'java.util.Arrays', $method: 'asList', $arguments: [1, 2] },
  ]);
  const constant =
    '<object class="java.lang.Enum" method="valueOf"><class>a.E</class><string>X</string></object>';
  assert.deepEqual(read(`${constant}<class>[[La.B;</class><object class="a.C" field="F"/>`), [
    { $class: 'a.E', $enum: 'X' },
    { $class: 'java.lang.Class', $name: 'a.B[][]' },
    { $class: 'a.C', $field: 'F' },
  ]);
});

test('each sample of the grammar writes, and reads again to the same values', () => {
  for (const xml of Object.values(GRAMMAR_SAMPLES)) {
    const values = readJavaBeans(xml);
    assertSameGraph(readJavaBeans(parseDocument(xml)), values);
    assertSameGraph(readJavaBeans(writeJavaBeans(values)), values);
  }
});

test('a list that the document comes back to has all its items', () => {
  assert.deepEqual(sample('filledLater'), [{ $class: BEAN, notes: [1] }, [1]]);
  assert.deepEqual((sample('emptiesAfterACall')[0] as JavaObject).notes, [2, 3]);
});

test("a list's items keep their places among its holder's calls, also once those are gone", () => {
  const values = readJavaBeans(GRAMMAR_SAMPLES.returnsToAList as string) as JavaObject[];
  const methods = () => Array.from(writeJavaBeans(values).matchAll(/method="(\w+)"/g), ([, name]) => name);
  assert.deepEqual(methods(), ['add', 'spawn', 'add', 'mark', 'add']);
  values[0]?.$calls?.pop();
  assert.deepEqual(methods(), ['add', 'spawn', 'add', 'add']);
  delete values[0]?.$calls;
  assert.deepEqual(methods(), ['add', 'add', 'add']);
});

test("a date's `time` is its value", () => {
  assert.deepEqual(readJavaBeans(GRAMMAR_SAMPLES.timeSetAgain as string), [new Date(5000)]);
});

test('keys that only Java tells apart stay apart', () => {
  const [set] = read(
    `<object class="java.util.HashSet">${additions('<int>1</int>', '<float>1</float>', '<int>1</int>')}</object>`,
  );
  assert.deepEqual(set, new Set([1, { $class: 'float', $value: 1 }]));
});

test('the owner is a reference, or the object that is given', () => {
  const xml = inJava(
    `<void id="o" property="owner"><void property="title"><string>T</string></void><void method="open"/></void>
     ${bean('a.B', { app: '<object idref="o"/>' })}`,
  );
  const stated = { $ref: 'owner', title: 'T', $calls: [{ method: 'open', arguments: [] }] };
  assert.deepEqual(readJavaBeans(xml), Object.assign([{ $class: 'a.B', app: stated }], { owner: stated }));

  const owner = { title: '', open: () => assert.fail('a name from a file was called') };
  const values = readJavaBeans(xml, { owner });
  assert.equal((values[0] as JavaObject).app, owner);
  assert.deepEqual([Object.keys(owner), owner.title], [['title', 'open'], 'T']);
  assert.equal(writeJavaBeans(values, { owner }), writeJavaBeans(readJavaBeans(xml)));
});

test('a source may be a bare value, its parent, or a host with fragments', () => {
  const value = '<object class="a.B" id="B0"><void property="me"><object idref="B0"/></void></object>';
  for (const xml of [
    value,
    `<beanObject key="k">${value}</beanObject>`,
    `<h xmlns="urn:h">${inJava(value)}<x/></h>`,
  ]) {
    for (const source of [xml, new DOMParser().parseFromString(xml, 'text/xml')]) {
      const [object] = readJavaBeans(source) as [JavaObject];
      assert.equal(object.me, object);
    }
  }
  const host = `<h><java mainClass="M"/><a>${inJava('<int>1</int>')}</a><java><path/></java>${inJava('<int>2</int>')}</h>`;
  assert.deepEqual(readJavaBeans(host), [1, 2]);
  fails(
    () => readJavaBeans(`<h>${inJava(value)}${inJava('<object idref="B0"/>')}</h>`),
    'DANGLING_REFERENCE',
  );
  assert.deepEqual(readJavaBeans('<java/>'), []);
});

test('bytes are decoded as they declare', () => {
  const xml = (encoding: string) =>
    `<?xml version="1.0" encoding="${encoding}"?><java><string>é</string></java>`;
  assert.deepEqual(readJavaBeans(Buffer.from(xml('ISO-8859-1'), 'latin1')), ['é']);
  assert.deepEqual(readJavaBeans(Buffer.from(`\uFEFF${xml('UTF-16')}`, 'utf16le')), ['é']);
  fails(() => readJavaBeans(Buffer.from(xml('UTF-8'), 'latin1')), 'BAD_ENCODING');
});

test('names from a file reach no prototype and no built-in', () => {
  const [object, list] = read(
    `<object class="Function"><void property="__proto__"><void property="polluted"><true/></void></void>
       <void property="constructor"><void property="prototype"><void property="polluted"><true/></void></void></void>
       <void property="$class"><int>1</int></void></object>
     <object class="java.util.ArrayList"><void property="length"><int>9</int></void><void method="push"><int>1</int></void></object>`,
  ) as [JavaObject, unknown[]];
  assert.equal(Reflect.get({}, 'polluted'), undefined);
  assert.equal(Object.getPrototypeOf(object), Object.prototype);
  assert.deepEqual([object.$class, object.$$class, list.length], ['Function', 1, 0]);
  assertSameGraph(readJavaBeans(writeJavaBeans([object])), [object]);
});

test('an error has the path, the line and the column', () => {
  const xml = inJava(
    `<null/>${bean('a.B', { sizes: `<object class="java.util.Vector">${additions('<int>1</int>', '\n  <int>1,5</int>')}</object>` })}`,
  );
  const { path, line, column } = fails(() => readJavaBeans(xml), 'BAD_LITERAL', /"1,5"/);
  assert.deepEqual([path, line, column], ['[1].sizes[1]', 2, 3]);
});

test('what XMLDecoder would refuse is refused', () => {
  const cases: Array<[body: string, code: string, message: RegExp]> = [
    ['<bean/>', 'BAD_STRUCTURE', /no element <bean>/],
    ['<int size="1">1</int>', 'BAD_STRUCTURE', /no attribute "size"/],
    ['<object class="a.B">oops</object>', 'BAD_STRUCTURE', /stray text "oops"/],
    ['<object/>', 'BAD_STRUCTURE', /has no `class`/],
    ['<object idref="later"/><object id="later" class="a.B"/>', 'DANGLING_REFERENCE', /"later"/],
    ['<object class="a.B" id="b"><object idref="b"/></object>', 'BAD_STRUCTURE', /argument comes after/],
    ['<object class="a.B"><void method="m"/><int>1</int></object>', 'BAD_STRUCTURE', /argument comes after/],
    ['<byte>128</byte>', 'BAD_LITERAL', /-128 to 127/],
    ['<int>08</int>', 'BAD_LITERAL', /octal/],
    ['<char>ab</char>', 'BAD_LITERAL', /one UTF-16/],
    ['<char code="#10000"/>', 'BAD_LITERAL', /one UTF-16/],
    ['<boolean>yes</boolean>', 'BAD_LITERAL', /true or false/],
    ['<array length="-1"/>', 'BAD_STRUCTURE', /length -1/],
    ['<array length="1"><void index="1"><null/></void></array>', 'OUT_OF_RANGE', /index 1/],
    ['<array class="int"><string>1</string></array>', 'OUT_OF_RANGE', /Java int/],
    ['<null id="n"/><void idref="n"><void method="m"/></void>', 'BAD_STRUCTURE', /acts on null/],
    ['<array class="int" length="2000000000"/>', 'LIMIT_EXCEEDED', /limits.length/],
    ['<array class="long" length="99999999"/>', 'LIMIT_EXCEEDED', /limits.size/],
  ];
  for (const [body, code, message] of cases) assert.equal(fails(() => read(body), code, message).line, 1);
  fails(() => readJavaBeans('<order><qty>3</qty></order>'), 'WRONG_FORMAT', /<order>/);
  fails(() => readJavaBeans('settings.xml'), 'WRONG_FORMAT', /pass its contents/);
  fails(() => readJavaBeans('<java><int>1</int>'), 'MALFORMED_XML');
  fails(() => readJavaBeans(inJava('<array><null/></array>'), { limits: { depth: 2 } }), 'LIMIT_EXCEEDED');
});

test('with onError, each failure costs its own value and no other', () => {
  const bad = '<int>x</int>';
  const errors: XmlArchiveError[] = [];
  const values = readJavaBeans(
    inJava(
      `${bad}${bean('a.B', { lost: bad, made: `<object class="a.C">${bad}<void method="m"/></object>`, kept: '<float>1</float>' })}
       <object class="java.util.ArrayList">${additions(bad, '<true/>')}</object><array>${bad}<true/></array>`,
    ),
    { onError: (error) => errors.push(error) },
  );
  assert.deepEqual(dataOf(values), [{ $class: 'a.B', kept: 1 }, [true], [null, true]]);
  assert.deepEqual(
    errors.map(({ path }) => path),
    ['[0]', '[0].lost', '[0].made', '[1][0]', '[2][0]'],
  );
});

test('a small file cannot ask for much', () => {
  const doubling = Array.from(
    { length: 40 },
    () => '<string id="t"><var idref="s"/><var idref="s"/></string><var id="s" idref="t"/>',
  );
  fails(() => read(`<string id="s">ha</string>${doubling.join('')}`), 'LIMIT_EXCEEDED', /entityGrowth/);
  fails(() => read(`<array class="${'a'.repeat(2000)}"/>`), 'BAD_STRUCTURE', /over 1024/);
  const copies = '<object class="java.util.Vector"><object idref="l"/></object>'.repeat(2000);
  const lists = read(
    `<object id="l" class="java.util.Vector">${additions('<null/>').repeat(2000)}</object>${copies}`,
  );
  assert.ok(lists.flat().length < 1_100_000);
  assert.deepEqual((lists.at(-1) as JavaObject).$arguments, [lists[0]]);
});

test('depth costs no stack', () => {
  const depth = 20_000;
  const xml = `<object class="a.B">${'<void property="next">'.repeat(depth)}${'</void>'.repeat(depth)}</object>`;
  const limits = { depth: depth + 2 };
  const values = readJavaBeans(xml, { limits });
  assert.equal(writeJavaBeans(values, { limits, indent: 0 }).match(/"next"/g)?.length, depth);
});

test.run();
