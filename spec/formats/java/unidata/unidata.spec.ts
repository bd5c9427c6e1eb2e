import assert from 'node:assert/strict';
import { suite } from 'uvu';
import {
  asJava,
  type JavaObject,
  javaTypeOf,
  readUnidata,
  writeUnidata,
} from '../../../../lib/formats/java/unidata/index.js';
import {
  parse,
  parseDocument,
  Registry,
  serializeDocument,
  stringify,
  type XmlArchiveError,
} from '../../../../lib/index.js';
import { fails } from '../../../support/failure.js';
import { assertSameGraph } from '../../../support/same-graph.js';
import { compact, dataOf } from '../javabeans/samples.js';

const test = suite('unidata');
const written = (value: unknown, options = {}) => compact(writeUnidata(value, options));
const property = (name: string, xml: string) => `<property name="${name}">${xml}</property>`;
const object = (className: string, ...children: string[]) =>
  `<object class="${className}">${children.join('')}</object>`;
const list = (...items: string[]) =>
  object('java.util.ArrayList', ...items.map((item) => `<method name="add">${item}</method>`));

/** Each is read as the value, and written as it was. */
const CASES: Array<[xml: string, value: unknown]> = [
  [
    object(
      'a.B',
      '<constructor><float>1.0</float><null class="java.util.List"/><java.lang.Long>2</java.lang.Long></constructor>',
      property('Name', '<string null="true"/>'),
      property('XAxis', '<java.lang.Boolean>true</java.lang.Boolean>'),
      property('lower', '<char>c</char>'),
      '<field name="Width"><java.lang.Short>3</java.lang.Short></field><field name="raw"><int>4</int></field>',
      property('Range', '<int>1</int><int>2</int>'),
      '<method name="add"><int>5</int></method>',
    ),
    {
      ...{ $class: 'a.B', $arguments: [1, null, 2n], name: null, XAxis: true, lower: 'c', Width: 3, raw: 4 },
      $calls: [
        { method: 'setRange', arguments: [1, 2] },
        { method: 'add', arguments: [5] },
      ],
    },
  ],
  [list('<java.lang.Float>1.0</java.lang.Float>', '<string stringvalue=""/>', '<null/>'), [1, '', null]],
  [
    '<object class="java.util.Hashtable"><method name="put"><string><![CDATA[k]]></string><enum class="a.E" value="V"/></method></object>',
    new Map([['k', { $class: 'a.E', $enum: 'V' }]]),
  ],
  [object('java.util.Date', '<constructor><long>5</long></constructor>'), new Date(5)],
  [
    '<array class="[F" length="2"><parray class="float" length="2">0.1,NaN</parray><null/></array>',
    [Float32Array.of(0.1, Number.NaN), null],
  ],
  ['<array class="string" length="1"><string><![CDATA[ a&b ]]></string></array>', [' a&b ']],
  ['<parray class="boolean" length="2">true,false</parray>', [true, false]],
  ['<parray class="int" length="0"></parray>', new Int32Array()],
  ['<string encode="base64"><![CDATA[PGE+XV0+]]></string>', '<a>]]>'],
  ['<string>caf&#233; &lt;&#13;</string>', 'café <\r'],
  ['<serial class="a.S"><![CDATA[rO0ABXA=]]></serial>', { $class: 'a.S', $serial: 'rO0ABXA=' }],
  ['<factory class="a.F" name="top"/>', { $class: 'a.F', $factory: true, $attributes: { name: 'top' } }],
  [
    '<object class="a.U" amount="1"><double>2.0</double><note by="me">x &lt; <object idref="idv"/></note></object>',
    {
      $class: 'a.U',
      $attributes: { amount: '1' },
      $content: [
        2,
        { $tag: 'note', $attributes: { by: 'me' }, $content: [{ $text: 'x < ' }, { $ref: 'idv' }] },
      ],
    },
  ],
];

test('each form is read, and written as it was, also after archiving', () => {
  for (const [xml, value] of CASES) {
    assert.equal(written(readUnidata(xml)), xml);
    assert.equal(written(parse(stringify(readUnidata(xml)))), xml);
    assert.deepEqual(dataOf(readUnidata(parseDocument(xml))), value);
  }
});

test('older and looser spellings are read', () => {
  const cases: Array<[string, unknown]> = [
    ['<string>\n<![CDATA[ a ]]>   </string>', ' a '],
    ['<string> a </string>', ' a '],
    ['<string/>', ''],
    ['<string encode="base64"><![CDATA[PMOp\n]]></string>', '<é'],
    ['<string encode="base64"><![CDATA[POk=]]></string>', '<é'],
    ['<boolean>yes</boolean>', false],
    ['<int>010</int>', 10],
    ['<java.lang.Integer/>', null],
    ['<parray class="char" length="3">a,,, </parray>', ['a', ',', ' ']],
    ['<parray class="double" length="2">\n 1, 2\n</parray>', Float64Array.of(1, 2)],
    [
      `<o class="a.B">${property('X', '<int>1</int>')}<constructor><int>2</int></constructor></o>`,
      { $class: 'a.B', $arguments: [2], x: 1 },
    ],
  ];
  for (const [xml, value] of cases) assert.deepEqual(dataOf(readUnidata(xml)), value);
  const declared = '<?xml version="1.0" encoding="ISO-8859-1"?><string>é</string>';
  for (const encoding of ['latin1', 'utf8'] as const)
    assert.equal(readUnidata(Buffer.from(declared, encoding)), 'é');
});

test('a primitive array of 20 items or more is serialized, and so are awkward characters', () => {
  assert.match(written(new Int16Array(19)), /^<parray class="short" length="19">0,0,/);
  const arrays = [
    new Int16Array(20).fill(-2),
    asJava('char[]', [',', ' ']),
    asJava('boolean[]', Array(20).fill(true)),
  ];
  for (const array of arrays) {
    assert.match(written(array), /^<parray class="\w+">rO0ABXVyAAJb/);
    assert.deepEqual(readUnidata(writeUnidata(array)), array);
  }
  fails(
    () => readUnidata(written(new Int16Array(20)).replace('short', 'int')),
    'BAD_LITERAL',
    /serialized int\[\]/,
  );
});

test('new values are primitives in properties, and boxes in collections and fields', () => {
  assert.equal(
    written(
      { $class: 'a.B', size: 1, ratio: asJava('float', 1), items: [2n], x: 3 },
      { publicFields: { 'a.B': ['x'] } },
    ),
    object(
      'a.B',
      property('Size', '<int>1</int>'),
      property('Ratio', '<float>1.0</float>'),
      property('Items', list('<java.lang.Long>2</java.lang.Long>')),
      '<field name="x"><java.lang.Integer>3</java.lang.Integer></field>',
    ),
  );
  const read = readUnidata(
    object('a.B', property('Times', '<null class="java.util.Vector"/>')),
  ) as JavaObject;
  read.times = [];
  assert.equal(javaTypeOf(read, 'times'), 'java.util.Vector');
});

test('objects are shared through IDs, and arrays are copied', () => {
  const slots = asJava('Object[]', [] as unknown[]);
  const node = { $class: 'a.B', slots };
  slots.push(node);
  assertSameGraph(dataOf(readUnidata(writeUnidata([node, node], { onWarning: assert.fail }))), [node, node]);
  const warnings: string[] = [];
  const copied = writeUnidata([slots, slots], { onWarning: ({ message }) => warnings.push(message) });
  assert.match(warnings.join(), /\[0\]: this array is shared/);
  const [first, second] = readUnidata(copied) as unknown[][];
  assert.ok(first !== second && first?.[0] === second?.[0]);
  slots[0] = slots;
  fails(() => written(slots, { onWarning() {} }), 'UNCLOSABLE_CYCLE', /Make it a list/);
});

test('an ID that the application binds is an external, or else a reference by name', () => {
  const xml = list('<object idref="idv"/>', '<object idref="idv"/>', '<object idref="id1"/>');
  const idv = new WeakMap();
  const bound = readUnidata(xml, { externals: { idv } }) as unknown[];
  assert.ok(bound[0] === idv && bound[1] === idv);
  assert.equal(written(bound, { externals: { idv } }), xml);

  const unbound = readUnidata(xml) as unknown[];
  assert.deepEqual(unbound, [{ $ref: 'idv' }, { $ref: 'idv' }, { $ref: 'id1' }]);
  const shared = { $class: 'a.B' };
  unbound.unshift(shared, shared);
  assertSameGraph(readUnidata(writeUnidata(unbound)), unbound);
});

test('renames apply to every class name, registered or not', () => {
  const registry = new Registry().rename('a.Old', 'a.New').rename(/^legacy\./, 'ucar.');
  const xml = list(
    '<object class="a.Old"/>',
    '<array class="[Llegacy.B;" length="0"/>',
    '<enum class="legacy.E" value="V"/>',
  );
  assert.equal(
    written(readUnidata(xml, { registry })),
    xml.replace('Old', 'New').replaceAll('legacy', 'ucar'),
  );
});

test('a seed stands for an equal object, at each mention', () => {
  const unit = `<object class="a.Unit" id="id1">${property('Scale', '<float>2.0</float>')}</object>`;
  const seed = { $class: 'a.Unit', scale: 2 };
  const read = readUnidata(list(unit, '<object idref="id1"/>', '<object class="a.Unit"/>'), {
    seeds: [seed],
  }) as unknown[];
  assert.deepEqual(
    read.map((value) => value === seed),
    [true, true, false],
  );
  assert.deepEqual(seed, { $class: 'a.Unit', scale: 2 });
});

test('initAfterXml runs when its object is read, and afterXmlRead when all is', () => {
  class Layer {
    name = '';
    inner: Layer | null = null;
    initAfterXml(log: string[]) {
      log.push(`init ${this.name}`);
    }
    afterXmlRead(parent?: Layer) {
      context.push(`${this.name} in ${parent?.name}`);
    }
  }
  const context: string[] = [];
  const layer = (name: string, inner = '') =>
    object('Layer', inner && property('Inner', inner), property('Name', `<string>${name}</string>`));
  readUnidata(layer('outer', layer('inner')), { registry: new Registry().register(Layer), context });
  assert.deepEqual(context, ['init inner', 'init outer', 'inner in outer', 'outer in undefined']);
});

test("a delegate under a factory's name gets its attributes as fields", () => {
  class Mode {
    constructor(readonly name: string) {}
  }
  const registry = new Registry().delegate(Mode, {
    name: 'a.Mode$Factory',
    write: (mode, out) => out.writeField('name', mode.name),
    create: (input) => new Mode(input.readField('name')),
  });
  const xml = '<factory class="a.Mode$Factory" name="top"/>';
  const mode = readUnidata(xml, { registry });
  assert.deepEqual(mode, new Mode('top'));
  assert.equal(written(mode, { registry }), xml);
  assert.equal(written(new Mode('top'), { registry, factories: ['a.Mode$Factory'] }), xml);
});

test('a damaged file gets an error with the path, the line and the column', () => {
  const cases: Array<[xml: string, code: string, message: RegExp]> = [
    ['<int>1.5</int>', 'BAD_LITERAL', /Java int/],
    ['<thing/>', 'BAD_STRUCTURE', /<thing> is no value/],
    ['<object/>', 'BAD_STRUCTURE', /no `class`/],
    ['<string><b/></string>', 'BAD_STRUCTURE', /holds an element/],
    ['<string encode="base64">*</string>', 'BAD_LITERAL', /Base64/],
    ['<parray class="int" length="3">1,2</parray>', 'BAD_STRUCTURE', /holds 2 items/],
    ['<array class="a.B" length="0"><null/></array>', 'OUT_OF_RANGE', /index 0/],
    ['<array class="a.B" length="2000000000"/>', 'LIMIT_EXCEEDED', /limits.length/],
  ];
  for (const [xml, code, message] of cases) {
    const { path, line, column } = fails(
      () => readUnidata(object('a.B', property('Items', list(`\n ${xml}`)))),
      code,
      message,
    );
    assert.deepEqual([path, line, column], ['items[0]', 2, 2]);
  }
  fails(() => readUnidata('<java/>'), 'WRONG_FORMAT', /readJavaBeans/);
  fails(() => readUnidata(''), 'WRONG_FORMAT', /empty/);
});

test('with onError, the work goes on without the value', () => {
  const errors: XmlArchiveError[] = [];
  const onError = (error: XmlArchiveError) => errors.push(error);
  const xml = list('<int>x</int>', object('a.B', '<constructor><thing/></constructor>'), '<int>1</int>');
  assert.deepEqual(readUnidata(xml, { onError }), [1]);
  assert.deepEqual(readUnidata(writeUnidata([/x/, asJava('Object[]', [/x/, 1])], { onError })), [[null, 1]]);
  assert.deepEqual(
    errors.map(({ path }) => path),
    ['[0]', '[0].$arguments[0]', '[0]', '[1][0]'],
  );
});

test('what the format cannot hold is refused', () => {
  const values = [
    '\ud800',
    { $class: 'java.lang.Class', $name: 'a.B' },
    { $class: 'a.B', $method: 'of' },
    { $class: 'a.B', $attributes: { 'x="" y': '' } },
    { $class: 'a.B', $attributes: { idref: 'idv' } },
    { $class: 'a.B', $content: [{ $tag: 'method' }] },
    { $class: 'a.B', $serial: ']]><x/>' },
    { $text: 'loose' },
  ];
  for (const value of values) fails(() => written([value]), 'UNSUPPORTED_VALUE');
  fails(() => written([[[]]], { limits: { depth: 4 } }), 'LIMIT_EXCEEDED');
});

test('a number or a boolean is boxed wherever the file shows a reference', () => {
  const references = [
    '<null class="java.lang.Object"/>',
    '<null/>',
    '<string>a</string>',
    '<object class="a.C"/>',
    list(),
  ];
  for (const xml of references.map((value) => object('a.B', property('Level', value)))) {
    for (const read of [readUnidata(xml), parse(stringify(readUnidata(xml)))] as JavaObject[]) {
      const other = { $class: 'a.B', level: true };
      assert.match(
        written([Object.assign(read, { level: 5 }), other]),
        /<java.lang.Integer>5<.*<java.lang.Boolean>true</,
      );
      assert.match(written(Object.assign(read, { level: asJava('int', 5) })), /<int>5</);
    }
  }
  assert.match(
    written({ $class: 'a.B', level: 5 }, { types: { 'a.B': { level: 'Object' } } }),
    /<java.lang.Integer>5</,
  );
  assert.deepEqual(readUnidata(object('a.B', property('Name', '<string>a</string>'))), {
    $class: 'a.B',
    name: 'a',
  });
});

test('a number is boxed in an argument that was an object or null, and only there', () => {
  class Holder {
    constructor(public held: unknown) {}
  }
  const registry = new Registry().delegate(Holder, {
    name: 'a.B',
    write: (holder, out) => out.writeObject(holder.held),
    create: (input) => new Holder(input.readObject()),
  });
  const box = '<java.lang.Integer>5</java.lang.Integer>';
  const made = (xml: string) => object('a.B', `<constructor>${xml}</constructor>`);
  const called = (xml: string) => object('a.B', `<method name="put">${xml}<int>1</int></method>`);
  for (const [before = '', after = ''] of [
    ['<object class="a.C"/>', box],
    ['<null/>', box],
    ['<object idref="idv"/>', box],
    ['<int>1</int>', '<int>5</int>'],
  ]) {
    const data = parse(stringify(readUnidata(made(before)))) as JavaObject;
    data.$arguments?.fill(5);
    assert.equal(written(data), made(after));
    const withCall = readUnidata(called(before)) as JavaObject;
    withCall.$calls?.[0]?.arguments.fill(5, 0, 1);
    assert.equal(written(withCall), called(after));
    const holder = Object.assign(readUnidata(made(before), { registry }) as Holder, { held: 5 });
    assert.equal(written(holder, { registry }), made(after));
  }
  assert.equal(written({ $class: 'a.B', $arguments: [5] }), made('<int>5</int>'));
});

test('an object in the place of a primitive is warned of, unless `types` allows it', () => {
  for (const xml of [property('Size', '<int>1</int>'), '<field name="size"><int>1</int></field>']) {
    for (const size of [[1], new Int32Array(1), { $class: 'a.C' }]) {
      const edited = Object.assign(readUnidata(object('a.B', xml)) as JavaObject, { size });
      const warnings: string[] = [];
      written(edited, { onWarning: ({ message }: XmlArchiveError) => warnings.push(message) });
      assert.match(warnings.join(), /size: the file declares it as int.*`types`/s);
      written(edited, { types: { 'a.B': { size: 'Object' } }, onWarning: assert.fail });
    }
  }
});

test('null is refused wherever the file shows a primitive, and a string there is warned of', () => {
  const xml = object(
    'a.B',
    '<constructor><long>1</long></constructor>',
    property('On', '<boolean>true</boolean>'),
    property('Size', '<int>1</int>'),
  );
  const edited = (changes: object) => Object.assign(readUnidata(xml) as JavaObject, changes);
  const inArgument = edited({});
  inArgument.$arguments?.fill(null);
  const cases: Array<[unknown, string]> = [
    [edited({ on: null }), 'on'],
    [edited({ size: null }), 'size'],
    [inArgument, '$arguments[0]'],
    [[edited({}), { $class: 'a.B', size: null }], '[1].size'],
  ];
  for (const [value, path] of cases)
    assert.equal(fails(() => written(value), 'UNSUPPORTED_VALUE', /cannot be null/).path, path);
  assert.match(written(edited({ size: asJava('Integer', null) })), /<java.lang.Integer null="true"/);

  const warnings: XmlArchiveError[] = [];
  written(edited({ size: 'large' }), { onWarning: (warning: XmlArchiveError) => warnings.push(warning) });
  assert.deepEqual(
    warnings.map(({ code, path }) => [code, path]),
    [['WRONG_TYPE', 'size']],
  );
  written(edited({ size: asJava('String', 'large') }), { onWarning: assert.fail });
});

test('an `idref` may stand on the property itself', () => {
  const xml =
    '<object class="a.B" id="me"><property name="Self" idref="me"/><property name="App" idref="idv"/></object>';
  const read = readUnidata(xml) as JavaObject;
  assert.deepEqual([read.self === read, read.app], [true, { $ref: 'idv' }]);
  assert.match(written(read), /<property name="App"><object idref="idv"\/>/);
});

test('`into` replaces the value in a host, with its CDATA, and a failure leaves the host as it was', () => {
  const document = parseDocument('<state><title>t</title><int>1</int><!--c--></state>');
  const into = document.documentElement as never;
  fails(() => writeUnidata([Symbol()], { into }), 'UNSUPPORTED_VALUE');
  assert.equal(serializeDocument(document).trim(), '<state><title>t</title><int>1</int><!--c--></state>');
  writeUnidata([' a '], { into });
  assert.equal(
    compact(serializeDocument(document)),
    `<state><title>t</title>${list('<string><![CDATA[ a ]]></string>')}<!--c--></state>`,
  );
  assert.deepEqual(readUnidata(document.getElementsByTagName('object')[0] as never), [' a ']);
  fails(() => writeUnidata(1, { into: document }), 'BAD_ARGUMENT', /`into`/);
});

test.run();
