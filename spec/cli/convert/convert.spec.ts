import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { asJava, readJavaBeans, writeJavaBeans } from '../../../lib/formats/java/javabeans/index.js';
import { readUnidata, writeUnidata } from '../../../lib/formats/java/unidata/index.js';
import { readTypeSystem, readXmi } from '../../../lib/formats/xmi/index.js';
import { embed, type ObjectOutput, parse, Registry, stringify, XmlWriter } from '../../../lib/index.js';
import { scratch } from '../../node/support.js';
import { CASES, registry as caseRegistry } from '../../support/cases.js';
import { bankArchive, command, output, refused, registry, sampleBank } from '../support.js';

const to = (format: string, ...more: string[]): string[] => ['convert', '-', '--to', format, ...more];

const feature = (name: string, range: string): string =>
  `<featureDescription><name>${name}</name><rangeTypeName>${range}</rangeTypeName></featureDescription>`;
const TYPES = `<typeSystemDescription><types><typeDescription>
  <name>a.Word</name><supertypeName>uima.tcas.Annotation</supertypeName>
  <features>${feature('next', 'a.Word')}${feature('weight', 'uima.cas.Double')}</features>
</typeDescription></types></typeSystemDescription>`;
const XMI = `<xmi:XMI xmlns:xmi="http://www.omg.org/XMI" xmlns:cas="http:///uima/cas.ecore" xmlns:a="http:///a.ecore" xmi:version="2.0">
  <a:Word xmi:id="2" sofa="1" begin="0" end="2" next="3" weight="0.5"/><a:Word xmi:id="3" sofa="1" begin="3" end="6" next="2"/>
  <cas:Sofa xmi:id="1" sofaNum="1" sofaID="_InitialView" sofaString="Hi you"/><cas:View sofa="1" members="2 3"/>
</xmi:XMI>`;

test("an archive, without its classes, becomes Java's formats with classes, sharing and cycles", async () => {
  const hosted = embed('<host/>', sampleBank(), { registry });
  assert.deepEqual(readJavaBeans(await output(to('javabeans'), hosted), { registry }), [sampleBank()]);
  assert.deepEqual(readUnidata(await output(to('unidata'), hosted), { registry }), sampleBank());
});

test("Java's formats are recognised, and keep their types through each other and an archive", async () => {
  const beans = writeJavaBeans([{ $class: 'a.B', size: { $class: 'float', $value: 2 }, list: [1n] }]);
  const unidata = await output(to('unidata'), beans);
  assert.equal(unidata, writeUnidata(readJavaBeans(beans)[0], { indent: 2 }));
  const archive = await output(
    to('archive'),
    Buffer.from(`\uFEFF${unidata.replace('UTF-8', 'UTF-16')}`, 'utf16le'),
  );
  assert.match(await output(to('javabeans'), archive), /<float>2\.0<\/float>.*<long>1<\/long>/s);
  const bare = "<!-- <java> --><object class='a.B'><void property='x'><int>1</int></void></object>";
  assert.equal(
    await output(['query', '-', "string(field(*, 'x'))"], await output(to('archive'), bare)),
    '1\n',
  );
  await refused(to('json'), '<order/>', 1, /not recognised: found the element <order>.*--from/);
  await refused(to('json', '--from', 'archive'), beans, 1, /holds no archive/);
});

test('a file that goes back and forth between objects comes back from JSON with its statements in place', async () => {
  const beans = `<java><object class="a.B"><object class="a.C" id="c"/></object>
    <void idref="c"><void property="late"><int>1</int></void></void></java>`;
  const json = await output(to('json', '--strict'), beans);
  assert.equal(await output(to('javabeans', '--strict'), json), await output(to('javabeans'), beans));
});

test("a CAS's schema locations come back from every format", async () => {
  const location = 'xsi:schemaLocation="http:///a.ecore a.ecore"';
  const xmi = XMI.replace(
    'xmi:version',
    `xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" ${location} $&`,
  );
  const types = ['--types', scratch('types.xml', TYPES)];
  for (const format of ['archive', 'javabeans', 'unidata', 'json']) {
    const converted = await output(to(format, '--strict', ...types), xmi);
    assert.ok((await output(to('xmi', '--strict', ...types), converted)).includes(location), format);
  }
});

test('what JSON can hold goes there and back without a word', async () => {
  const property = fc.asyncProperty(fc.json({ stringUnit: 'binary' }), async (json) => {
    const again = await command(to('json'), await output(to('archive'), json));
    assert.deepEqual(JSON.parse(again.out), JSON.parse(json));
  });
  await fc.assert(property, { seed: 8, numRuns: 100 });
  const json = '{"__proto__":{"$ref":"#/a","$id":1},"text":"12345678901234567890"}\n';
  assert.equal(
    await output(to('json', '--indent', '0', '--strict'), await output(to('archive'), json)),
    json,
  );
  assert.equal(parse(await output(to('archive'), '9007199254740993')), 9007199254740993n);
  await refused(to('archive'), '{\n  "a": 1,,\n}', 1, /^<stdin>:2:10: /);
});

test('what JSON cannot hold is told, once for each kind, and --strict makes it a failure', async () => {
  const value = {
    dates: [new Date(0), new Date(0)],
    rest: [undefined, Number.NaN, 10n ** 20n, new Map([['a', 1]]), new Map([[1, 2]]), new Set([1]), /a/g],
    bytes: [new Uint8Array([1]), Buffer.from('hi')],
    sparse: Object.assign([], { 1000000: 1 }),
  };
  const { code, out, err } = await command(to('json'), stringify(value));
  assert.equal(code, 0);
  assert.deepEqual(JSON.parse(out), {
    dates: ['1970-01-01T00:00:00.000Z', '1970-01-01T00:00:00.000Z'],
    rest: [null, 'NaN', 1e20, { a: 1 }, [[1, 2]], [1], '/a/g'],
    bytes: [[1], 'aGk='],
    sparse: { 1000000: 1, length: 1000001 },
  });
  assert.match(err, /^<stdin>: json cannot hold all of it:\n/);
  assert.match(err, /Date is written as an ISO string \(2 times, first at dates\[0\]\)/);
  assert.equal(err.trimEnd().split('\n').length, 12);
  await refused(to('json', '--strict'), stringify(value), 1, /Date/);
});

test('sharing and cycles survive JSON', async () => {
  const list: unknown[] = [];
  const shared = { $id: 'mine', list };
  list.push(shared, list);
  const { out, err } = await command(to('json'), stringify([shared, shared]));
  assert.match(err, /cycle/);
  assert.equal(await output(to('archive', '--indent', '0'), out), `${stringify([shared, shared])}\n`);
  const json = (await command(to('json'), bankArchive())).out;
  const [bank] = readJavaBeans(await output(to('javabeans'), json), { registry }) as [
    ReturnType<typeof sampleBank>,
  ];
  assert.ok(bank.accounts[0]?.partner === bank.accounts[1] && bank.accounts[1]?.bank === bank);
});

test('data that would read back as a reference or an array is told of', async () => {
  for (const value of [{ $ref: 1 }, { $items: [1] }])
    await refused(to('json', '--strict'), stringify({ value }), 1, /its own `\$ref` or `\$items`.*at value/);
});

test("Java's types survive JSON, in which a value gets a form with `$java` only where it needs one", async () => {
  const value = {
    $class: 'a.B',
    plain: ['a'],
    sizes: asJava('Vector<float>', [1]),
    ratio: Number.NaN,
    huge: 1e20,
    when: new Date(0),
    names: new Map([['a', 1n]]),
    byKey: new Map<unknown, unknown>([
      [1, 'int'],
      [1n, 'long'],
    ]),
    $calls: [{ method: 'move', arguments: [asJava('double', 12), 'left'] }],
  };
  const beans = writeJavaBeans([value, asJava('short', 1)], { indent: 2 });
  const json = await output(to('json', '--strict'), beans);
  const [read] = JSON.parse(json).$document.$items;
  assert.deepEqual(
    [read.plain, read.sizes, read.names.a, read.$calls[0].arguments.$items],
    [['a'], [1], 1, [12, 'left']],
  );
  assert.deepEqual(read.ratio, { $class: 'double', $value: 'NaN' });
  assert.equal(await output(to('javabeans', '--strict'), json), beans);
  const archive = await output(to('archive', '--strict'), beans);
  assert.equal(await output(to('javabeans', '--strict'), archive), beans);
});

test('a damaged form in JSON is refused', async () => {
  await refused(to('javabeans'), '{"$java":"{}","$length":2,"$slots":{"2":1}}', 1, /`\$slots`/);
  await refused(to('javabeans'), '{"$java":"{}","$length":4000000000,"$slots":{}}', 1, /length/);
});

test("a writer's warning is a loss too", async () => {
  const getter =
    '<object class="a.B"><void property="items"><void method="add"><int>1</int></void></void></object>';
  await refused(to('unidata', '--strict'), getter, 1, /came from a getter.*at items/);
});

test('a chain of any length converts', async () => {
  let chain = {};
  for (let link = 0; link < 20_000; link++) chain = { chain };
  const json = await output(to('json', '--indent', '0'), stringify(chain));
  assert.equal(json, `${'{"chain":'.repeat(20_000)}{}${'}'.repeat(20_000)}\n`);
});

test('what Java cannot hold is told with its path, and the rest converts', async () => {
  class Vault {
    kept = 1;
    writeXml(out: ObjectOutput): void {
      out.defaultWrite();
      out.writeInt(2);
    }
    readXml(): void {}
  }
  const db = {};
  const options = { registry: new Registry().register(Vault, { suid: 3 }), externals: { db } };
  const archive = stringify({ pattern: /a/, none: undefined, vault: new Vault(), db }, options);
  for (const format of ['javabeans', 'unidata']) {
    const { code, out, err } = await command(to(format), archive);
    assert.equal(code, 0);
    assert.match(out, /<int>1<\/int>/);
    for (const told of [
      /RegExp.*pattern/,
      /undefined.*at none/,
      /hook's data.*at vault/,
      /version/,
      /external.*at db/,
    ])
      assert.match(err.replaceAll('[0].', ''), told);
  }
});

test('several top-level values stay several where they can', async () => {
  const writer = new XmlWriter();
  writer.writeField('name', 'a');
  writer.writeInt(1);
  writer.writeObject([2]);
  const { out, err } = await command(to('json'), `${writer}`);
  assert.deepEqual(JSON.parse(out), ['a', 1, [2]]);
  assert.match(err, /name of a top-level value.*3 top-level values/s);
  assert.deepEqual([...readJavaBeans((await command(to('javabeans'), `${writer}`)).out)], ['a', 1, [2]]);
  assert.equal(await output(to('archive', '--indent', '0'), `${writer}`), `${writer}\n`);
});

test('a CAS comes back from every format', async () => {
  const types = ['--types', scratch('types.xml', TYPES)];
  for (const format of ['xmi', 'archive', 'json', 'javabeans', 'unidata']) {
    const there = await command(to(format, ...types), XMI);
    const cas = readXmi(await output(to('xmi', ...types), there.out), readTypeSystem(TYPES));
    const [hi, you] = cas.select('a.Word');
    assert.deepEqual([cas.coveredText(you as object), hi?.weight], ['you', 0.5], format);
    assert.ok(hi?.next === you && you?.next === hi);
  }
  assert.match((await command(to('json'), XMI)).err, /--types does not describe/);
  assert.match(await output(to('xmi'), await output(to('archive'), XMI)), /next="3"/);
});

test('other objects become XMI only through a type system', async () => {
  const json = '[{ "$class": "a.Word", "begin": 0, "end": 1 }, { "$class": "a.Other" }]';
  await refused(to('xmi'), json, 1, /xmi cannot hold.*--types/);
  const { out, err } = await command(to('xmi', '--types', scratch('types.xml', TYPES)), json);
  assert.equal(readXmi(out, readTypeSystem(TYPES)).select('a.Word')[0]?.end, 1);
  assert.match(err, /no type "a\.Other"/);
});

test('every kind of value can be checked, drawn and converted without its classes', async () => {
  for (const { name, make } of CASES) {
    const archive = stringify([make()], { registry: caseRegistry });
    for (const words of [['check', '-'], ['graph', '-'], to('javabeans'), to('unidata')])
      assert.equal((await command(words, archive)).code, 0, `${words} on ${name}`);
    JSON.parse((await command(to('json'), archive)).out);
  }
});

test.run();
