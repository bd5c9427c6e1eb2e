import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { Temporal } from 'temporal-polyfill';
import { suite } from 'uvu';
import {
  asJava,
  type JavaObject,
  readJavaBeans,
  writeJavaBeans,
} from '../../../../lib/formats/java/javabeans/index.js';
import { parse, Registry, stringify } from '../../../../lib/index.js';
import { output } from '../../../cli/support.js';
import { corpusPath, temporaryFolder } from '../../../support/external.js';
import { GRAMMAR_SAMPLES } from './grammar-samples.js';
import { decoded, judge, shown } from './judge.js';
import { randomDocument } from './random-documents.js';
import { additions } from './samples.js';

const test = suite('javabeans, judged by the JDK');

const written = temporaryFolder();
const samples: Record<string, string> = {};
const BEAN = 'Judge$Bean';

function assertSameToJava(
  documents: Record<string, string>,
  ...rewritings: Array<(xml: string) => string>
): void {
  const versions = Object.values(documents).flatMap((xml) => [
    xml,
    ...rewritings.map((rewrite) => rewrite(xml)),
  ]);
  const lines = decoded(...versions);
  for (const name of Object.keys(documents)) {
    const [original, ...ours] = lines.splice(0, rewritings.length + 1);
    for (const line of ours)
      assert.equal(line, original, `${name}: ${line}\nin place of ${original}\n${documents[name]}`);
  }
}

const directly = (xml: string) => writeJavaBeans(readJavaBeans(xml));
const throughArchive = (xml: string) => writeJavaBeans(parse(stringify(readJavaBeans(xml))) as unknown[]);

class Bean {
  whole = 7;
  real = 0;
  text: string | null = null;
  peer: Bean | null = null;
  slots = [1, 2, 3];
  items: unknown[] = ['first'];
  table = new Map<unknown, unknown>([
    ['kept', []],
    ['gone', 1],
  ]);
  cache = 'not for Java';
}
class Money {
  note = '';
  constructor(
    readonly cents: bigint,
    readonly currency: string,
  ) {}
}
const registry = new Registry()
  .register(Bean, { name: BEAN, transient: ['cache'] })
  .register(Money, { name: 'Judge$Money', constructorFields: ['cents', 'currency'] })
  .delegate(URL, { name: 'java.net.URI', toText: String, fromText: (text) => new URL(text) });

judge(['write', written]);
for (const name of readdirSync(written))
  samples[name.replace('.xml', '')] = readFileSync(join(written, name), 'utf8');

test('what the JDK wrote is the same to it after we rewrite it: directly, archived, and with classes', () => {
  assert.equal(Object.keys(samples).length, 16);
  const withClasses = (xml: string) => writeJavaBeans(readJavaBeans(xml, { registry }), { registry });
  assertSameToJava(samples, directly, throughArchive, withClasses);
});

test("so is the rest of XMLDecoder's grammar", () => {
  assertSameToJava(GRAMMAR_SAMPLES, directly, throughArchive, (xml) => directly(directly(xml)));
});

test('so are the real files that need no class but its own', () => {
  const names = ['harmony-Array_Null', 'harmony-Array_Object', 'harmony-Array_Primitive', 'harmony-Test7'];
  const read = (name: string) => readFileSync(corpusPath('javabeans', `${name}.xml`), 'utf8');
  assertSameToJava(Object.fromEntries(names.map((name) => [name, read(name)])), directly);
});

test("we read the JDK's values", () => {
  const read = (name: string) => readJavaBeans(samples[name] as string, { registry });
  assert.deepEqual(read('scalars').slice(0, 28), [
    ...[
      -128,
      32767,
      -(2 ** 31),
      2n ** 63n - 1n,
      -(2n ** 63n),
      0.1,
      1.4e-45,
      3.4028235e38,
      -0,
      1e21,
      1e-4,
      5e-324,
    ],
    ...[
      Number.NaN,
      Number.NEGATIVE_INFINITY,
      'x',
      ' ',
      '\0',
      '\n',
      '\r',
      '<',
      '\ud800',
      '',
      ' ',
      'a\r\nb\t<&>"\']]>',
    ],
    ...['\0a\x1b\uffff\udc00', 'café 😀\x85\u2028', null, false],
  ]);
  const wrapped = [[], new Set(), new Map(), new Set([1n]), [2], new Map([['k', 3]])];
  assert.deepEqual(read('wrappers').slice(0, 6), wrapped);
  assert.deepEqual(read('dates').map(Number), [-1, 86_400_000, 1000, 5123]);
  assert.deepEqual(read('constructors'), [
    Object.assign(new Money(250n, 'EUR'), { note: 'tip' }),
    new URL('urn:a:b'),
  ]);
  const [changed, emptied] = read('getters') as [Bean, Bean];
  assert.deepEqual([changed.slots, changed.items, emptied.items], [[1, 9, 3], ['first', 2], []]);
  assert.deepEqual(changed.table, new Map([['kept', [8n]]]));
});

test('changed values reach Java with the types that it expects', () => {
  const [properties] = readJavaBeans(samples.properties as string) as [JavaObject];
  Object.assign(properties, { tiny: 1, small: 2, letter: 'z', big: 3, ratio: 4, real: 5, any: 6, count: 9 });
  const [, , vector] = readJavaBeans(samples.lists as string) as unknown[][];
  vector?.unshift(0);
  const [getters] = readJavaBeans(samples.getters as string) as [JavaObject];
  const [, , , single] = readJavaBeans(samples.wrappers as string) as Set<unknown>[];
  const stamp = readJavaBeans(samples.dates as string)[3] as Date;
  stamp.setTime(7001);

  const documents = [[properties], [vector, single?.add(2), stamp], [getters.items, getters]];
  assert.deepEqual(decoded(...documents.map((values) => writeJavaBeans(values))), [
    'Bean[count:Integer(9) flag:Boolean(true) tiny:Byte(1) small:Short(2) letter:Character(z) whole:Integer(0) big:Long(3) ' +
      'ratio:Float(4.0) real:Double(5.0) text:String(hello) url:String(u) any:Long(6) mode:Mode(FAST)]',
    'Vector[Float(0.0) Float(1.0) Float(2.0)] Collections$UnmodifiableSet[Long(1) Long(2)] java.sql.Timestamp[7001+1000000]',
    'ArrayList[String(first) Float(2.0)] Bean[notes:ArrayList[#1] any:#0 slots:int[][Integer(1) Integer(9) Integer(3)] ' +
      'items:#0 table:HashMap[String(kept)=ArrayList[Long(8)]]]',
  ]);
});

test('Java reads graphs that began in JavaScript', () => {
  const list: unknown[] = [
    1,
    1.5,
    2 ** 40,
    3n,
    'a\0',
    true,
    null,
    new Date(5),
    new Set([1]),
    { key: 'value' },
  ];
  list.push(list);
  const typed = [
    asJava('float', 1),
    asJava('TreeMap<long,short>', new Map([[1, 2]])),
    asJava('String[]', ['s', null]),
    asJava('char[]', ['c']),
    Uint8Array.of(255),
    { $class: 'java.awt.Rectangle', width: 3 },
    { $class: 'Judge$Mode', $enum: 'SLOW' },
  ];
  const [first, second] = [new Bean(), new Bean()];
  Object.assign(first, { peer: second, real: 2, whole: 0, cache: 'secret', items: ['only'] });
  Object.assign(second, { peer: first, real: 0.5 });
  const instances = [first, new Money(5n, 'CHF')];

  assert.deepEqual(
    decoded(...[[list], typed, instances].map((values) => writeJavaBeans(values, { registry }))),
    [
      'ArrayList[Integer(1) Double(1.5) Double(1.099511627776E12) Long(3) String(a\\0) Boolean(true) null Date[5] ' +
        'LinkedHashSet[Integer(1)] LinkedHashMap[String(key)=String(value)] #0]',
      'Float(1.0) TreeMap[Long(1)=Short(2)] String[][String(s) null] char[][Character(c)] byte[][Byte(-1)] ' +
        'java.awt.Rectangle[java.awt.Rectangle[x=0,y=0,width=3,height=0]] Mode(SLOW)',
      'Bean[whole:Integer(0) real:Double(2.0) peer:Bean[real:Double(0.5) peer:#0] items:ArrayList[String(only)]] ' +
        'Money[cents:Long(5) currency:String(CHF) note:String()]',
    ],
  );
});

test('Java reads a chain that is longer than a document may be deep', () => {
  let head: JavaObject = { $class: BEAN, text: 'end' };
  for (let links = 1; links < 1500; links++) head = { $class: BEAN, peer: head };
  const expected = `${'Bean[peer:'.repeat(1499)}Bean[text:String(end)${']'.repeat(1500)}`;
  assert.deepEqual(decoded(writeJavaBeans([head])), [expected]);
});

test("a list's setter finds its items, whether the list was read, read and edited, or made in JavaScript", () => {
  class Choice extends Array<string> {
    selected = -1;
  }
  const options = { registry: new Registry().register(Choice, { name: 'Judge$Choice' }) };
  const read = (body: string) =>
    readJavaBeans(`<object class="Judge$Choice">${body}</object>`, options)[0] as Choice;
  const selected = '<void property="selected"><int>0</int></void>';
  const lists = [
    read(additions('<string>a</string>') + selected),
    Object.assign(read(additions('<string>a</string>')), { selected: 0 }),
    Object.assign(read(selected), ['a']),
    Object.assign(new Choice(), ['a'], { selected: 0 }),
  ];
  for (const line of decoded(...lists.map((list) => writeJavaBeans([list], options))))
    assert.equal(line, 'Choice[String(a) String(selected a)]');
});

test('random documents that go back and forth between objects are the same to Java, call for call', () => {
  const sample = fc.sample(randomDocument, {
    seed: Number(process.env.SEED ?? 15),
    numRuns: Number(process.env.RUNS ?? 300),
  });
  // A few empty a list and then set one of its items, which Java refuses.
  const documents = shown(sample).flatMap((line, at) =>
    line.includes('EXCEPTION') ? [] : (sample[at] as string),
  );
  assert.ok(documents.length > 0.95 * sample.length);
  const withClasses = (xml: string) =>
    writeJavaBeans(readJavaBeans(xml, { registry: witnesses }), { registry: witnesses });
  const witnesses = new Registry().register(class extends Bean {}, {
    name: 'Judge$Witness',
    transient: ['cache'],
  });
  assert.ok(
    documents.filter((xml) => stringify(readJavaBeans(xml)).includes('passedAt')).length >
      documents.length / 4,
  );
  assertSameToJava({ ...documents } as never, directly, throughArchive, withClasses, (xml) =>
    directly(directly(xml)),
  );
});

test('a delegate for a static method makes a Temporal value a ZonedDateTime, and back', () => {
  const options = {
    registry: new Registry().delegate(Temporal.ZonedDateTime, {
      name: 'java.time.ZonedDateTime::parse',
      toText: String,
      fromText: (text) => Temporal.ZonedDateTime.from(text),
    }),
  };
  // Paris had this time of day twice, and only the offset tells them apart.
  const texts = ['+02:00', '+01:00'].map((offset) => `2024-10-27T02:30:00.000000001${offset}[Europe/Paris]`);
  const times = texts.map((text) => Temporal.ZonedDateTime.from(text));
  const xml = writeJavaBeans([...times, times[0]], options);
  assert.deepEqual(decoded(xml), [`${texts.map((text) => `java.time.ZonedDateTime[${text}]`).join(' ')} #0`]);
  const [first, second, again] = readJavaBeans(samples.times as string, options) as Temporal.ZonedDateTime[];
  assert.deepEqual([`${first}`, `${second}`, again === first], [...texts, true]);
});

test('all those documents convert to JSON with no loss, and back to the same objects', async () => {
  const random = fc.sample(randomDocument, { seed: 16, numRuns: 60 });
  const documents = [...Object.values(samples), ...Object.values(GRAMMAR_SAMPLES), ...random];
  const converted: string[] = [];
  for (const xml of documents) {
    const json = await output(['convert', '-', '--to', 'json', '--strict'], xml);
    converted.push(await output(['convert', '-', '--to', 'javabeans', '--strict', '--indent', '1'], json));
  }
  const lines = shown([...documents, ...converted]);
  for (const [at, xml] of documents.entries())
    if (!lines[at]?.includes('EXCEPTION')) assert.equal(lines[documents.length + at], lines[at], xml);
});

test.run();
