import assert from 'node:assert/strict';
import { test } from 'uvu';
import { loadXmlBean, type XmlBeanOptions } from '../../../../lib/formats/mapped/index.js';
import { fails } from '../../../support/failure.js';
import { Box, box, compact } from '../support.js';

const declare = (...parts: string[]): string => `<xml-bean>${parts.join('\n')}</xml-bean>`;
const property = (name: string, rest = ''): string => `<property><name>${name}</name>${rest}</property>`;
const load = (rest: string, options?: XmlBeanOptions<Box<unknown>>) =>
  loadXmlBean(Box<unknown>, declare('<name>b</name>', property('Value', rest)), options);
const items = (rest = ''): string => `<element><xml-name>i</xml-name>${rest}</element>`;

class Pair {
  left?: number;
  right?: string;
}
const PAIR = property('Left', '<type>int</type>') + property('Right', '<type>String</type>');
const pair = (values: Partial<Pair>): Pair => Object.assign(new Pair(), values);
const classes = {
  'a.Pair': loadXmlBean(Pair, declare(PAIR)),
  'a.Either': loadXmlBean(Pair, declare('<name/>', PAIR)),
  'a.Upper': { toText: (text: string) => text.toUpperCase(), fromText: (text: string) => text.toLowerCase() },
};

const CASES: Array<[declaration: string, value: unknown, content: string]> = [
  ['<type>long</type>', 2n ** 62n, '<Value>4611686018427387904</Value>'],
  ['<type> java.lang.Short </type><xml-name>s</xml-name>', -3, '<s>-3</s>'],
  ['<type>char</type>', 'A', '<Value>65</Value>'],
  ['<type>Boolean</type>', false, '<Value>false</Value>'],
  ['<type>double</type>', -Infinity, '<Value>-Infinity</Value>'],
  ['<type>BigDecimal</type>', '0.10', '<Value>0.10</Value>'],
  ['<type>Date</type>', new Date('2024-02-29Z'), '<Value>2024-02-29</Value>'],
  ['<type>Time</type>', new Date(61_000), '<Value>00:01:01</Value>'],
  ['<type>java.sql.Timestamp</type>', new Date(500), '<Value>1970-01-01 00:00:00.5</Value>'],
  ['<type>java.util.Date</type>', new Date(1250), '<Value>1970-01-01 00:00:01.25</Value>'],
  ['<type>com.tangosol.util.Binary</type>', Uint8Array.of(104, 105), '<Value>aGk=</Value>'],
  [`<type>java.util.Date[]</type>${items()}`, [new Date(0)], '<Value><i>1970-01-01 00:00:00.0</i></Value>'],
  ['<type>byte[]</type>', Uint8Array.of(104, 105), '<Value>aGk=</Value>'],
  ['<type>boolean[]</type>', [false, true], '<Value>01</Value>'],
  ['<type>int</type><xml-name/>', 1, '1'],
  ['<adapter>a.Upper</adapter>', 'a', '<Value>A</Value>'],
  ['<type>int</type><xmlns><uri>urn:a</uri></xmlns>', 1, '<Value xmlns="urn:a">1</Value>'],
  ['<type>int[]</type>', [1, 2], '<Value><Value>1</Value><Value>2</Value></Value>'],
  [`<type>byte[]</type>${items()}`, [1], '<Value><i>1</i></Value>'],
  [`<type>String[]</type>${items()}`, ['a', null], '<Value><i>a</i><i/></Value>'],
  [`<type>a.Pair[]</type>${items()}`, [null, pair({ left: 1 })], '<Value><i/><i><Left>1</Left></i></Value>'],
  [
    `<type>int[]</type><sparse>true</sparse>${items()}`,
    [0, 7, 0],
    '<Value length="3"><i id="1">7</i></Value>',
  ],
  [
    `<type>String[]</type><sparse>true</sparse>${items()}`,
    [null, 'a'],
    '<Value length="2"><i id="1">a</i></Value>',
  ],
  [`<type>java.util.List</type>${items('<type>Integer</type>')}`, [1], '<Value><i>1</i></Value>'],
  [`<xml-name/>${items('<type>Integer</type>')}`, [1, 2], '<i>1</i><i>2</i>'],
  [
    '<element><key><xml-name>k</xml-name><type>int</type></key><value><type>String</type></value></element>',
    new Map([[1, 'a']]),
    '<Value><entry><k>1</k><value>a</value></entry></Value>',
  ],
  ['<type>a.Pair</type>', pair({ left: 1 }), '<Value><Left>1</Left></Value>'],
  ['<type>a.Pair</type><xml-name/>', pair({ left: 1, right: 'r' }), '<Left>1</Left><Right>r</Right>'],
  [
    '<element><type>a.Pair</type></element>',
    [pair({ left: 1 })],
    '<Value><Pair><Left>1</Left></Pair></Value>',
  ],
  [
    '<element><type>a.Either</type></element>',
    [pair({ right: 'r' }), pair({ left: 1 })],
    '<Value><Right>r</Right><Left>1</Left></Value>',
  ],
];

for (const [declaration, value, content] of CASES) {
  test(`${declaration} stands as ${content}`, () => {
    const mapped = load(declaration, { classes });
    const xml = `<b>${content}</b>`;
    assert.equal(compact(mapped, box(value)), xml);
    assert.deepEqual(mapped.read(xml).value, value);
    assert.deepEqual(mapped.clone(box(value)).value, value);
    assert.equal(mapped.write(mapped.read(xml)), xml);
  });
}

test('the caller gives the types and names that a declaration leaves out', () => {
  assert.equal(load('', { types: { value: 'long' } }).read('<b><Value>1</Value></b>').value, 1n);
  const list = '<b><Value><i>1</i></Value></b>';
  assert.deepEqual(load(items(), { types: { value: 'int' } }).read(list).value, [1]);
  const renamed = loadXmlBean(Pair, declare(property('L')), { names: { L: 'left' }, types: { left: 'int' } });
  assert.equal(compact(renamed, pair({ left: 1 })), '<Pair><L>1</L></Pair>');
});

test('a namespace qualifies elements, but not attributes', () => {
  const declaration = declare(
    '<xml-name>p</xml-name><xmlns><uri>urn:a</uri><prefix>a</prefix></xmlns>',
    PAIR.replace('<property>', '<property type="attribute">'),
  );
  assert.equal(
    compact(loadXmlBean(Pair, declaration), pair({ left: 1, right: 'r' })),
    '<a:p xmlns:a="urn:a" Left="1"><a:Right>r</a:Right></a:p>',
  );
});

test("an attribute is also read with the prefix of its property's namespace, and keeps that", () => {
  const xmlns = (uri: string) => `<xmlns><uri>${uri}</uri><prefix>a</prefix></xmlns>`;
  const attribute = (rest: string) =>
    property('Value', `<type>int</type>${rest}`).replace('<property>', '<property type="attribute">');
  for (const [declaration, root] of [
    [declare(xmlns('urn:a'), attribute('')), 'p:Box'],
    [declare(attribute(xmlns('urn:a'))), 'Box'],
  ] as const) {
    const mapped = loadXmlBean(Box<number>, declaration);
    const document = (name: string, value: number) =>
      `<${root} xmlns:p="urn:a" xmlns:o="urn:o" ${name}="${value}"/>`;
    for (const name of ['Value', 'p:Value']) {
      const read = mapped.read(document(name, 1));
      assert.equal(read.value, 1);
      assert.equal(mapped.write(Object.assign(read, { value: 2 })), document(name, 2));
    }
    assert.equal(mapped.read(document('o:Value', 1)).value, undefined);
    assert.match(compact(mapped, box(1)), / Value="1"/);
  }
});

test('`sets` names the collections that are Sets', () => {
  const mapped = load(`<class>java.util.HashSet</class>${items('<type>int</type>')}`, { sets: ['value'] });
  const xml = '<b><Value><i>1</i><i>2</i></Value></b>';
  assert.deepEqual(mapped.read(xml).value, new Set([1, 2]));
  assert.equal(compact(mapped, box(new Set([1, 2]))), xml);
  fails(() => load('<type>int</type>', { sets: ['valu' as never] }), 'BAD_ARGUMENT', /`sets` has valu/);
});

test("a subclass is named in `class`, and its superclass's properties come first", () => {
  class Triple extends Pair {
    third = true;
  }
  const base = loadXmlBean(Pair, declare(PAIR));
  loadXmlBean(Triple, declare(property('Third', '<type>boolean</type>')), {
    extends: base,
    typeName: 'a.Triple',
  });
  const mapped = load('', { types: { value: base } });
  const xml = '<b><Value class="a.Triple"><Left>1</Left><Third>true</Third></Value></b>';
  const triple = Object.assign(new Triple(), { left: 1 });
  assert.equal(compact(mapped, box(triple)), xml);
  assert.deepEqual(mapped.read(xml).value, triple);
});

test('`empty-is-null` leaves an empty collection out', () => {
  const mapped = load(`<empty-is-null>true</empty-is-null>${items('<type>String</type>')}`);
  assert.equal(compact(mapped, box([])), '<b/>');
  assert.equal(mapped.read('<b><Value/></b>').value, null);
});

test('what Coherence would drop is refused', () => {
  const both = pair({ left: 1, right: 'r' });
  const refused: Array<[string, unknown, string]> = [
    ['<type>a.Either</type>', both, 'WRONG_TYPE'],
    ['<element><type>a.Either</type></element>', [both], 'WRONG_TYPE'],
    [`<type>a.Pair[]</type>${items()}`, [pair({})], 'STATE_LOSS'],
    [items('<type>String</type>'), [null], 'WRONG_TYPE'],
    ['<type>Date</type>', new Date(1), 'WRONG_TYPE'],
    ['<type>byte</type>', 128, 'WRONG_TYPE'],
    ['<type>a.Pair</type><xml-name/>', 'no bean', 'WRONG_TYPE'],
  ];
  for (const [declaration, value, code] of refused)
    fails(() => load(declaration, { classes }).write(box(value)), code);
});

test('a declaration that cannot be used is refused with its line', () => {
  fails(
    () => load('', { url: 'Box.xml' }),
    'BAD_REGISTRATION',
    /Box.value \(Box.xml, line 2.*\n.*`types.value`/,
  );
  fails(() => load('<type>constructor</type>'), 'BAD_REGISTRATION', /line 2.*"constructor" is not known/);
  fails(() => load('<type>int[]</type><sparse>true</sparse>'), 'BAD_REGISTRATION', /element\/xml-name/);
  fails(() => load('', { types: { valu: 'int' } as never }), 'BAD_ARGUMENT', /valu.*\n.*value/);
  fails(() => loadXmlBean(Box, declare('', '<property/>')), 'MISSING_FIELD', /line 2/);
  fails(() => loadXmlBean(Box, declare(property('__proto__', '<type>int</type>'))), 'BAD_REGISTRATION');
  fails(
    () => loadXmlBean(Pair, declare(PAIR, property('Left', '<xml-name>l</xml-name><type>int</type>'))),
    'BAD_REGISTRATION',
    /left/,
  );
  fails(() => loadXmlBean(Box, '<beans/>'), 'WRONG_FORMAT', /xml-bean/);
});

test.run();
