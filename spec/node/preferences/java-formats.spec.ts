import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import { Registry } from '../../../lib/index.js';
import { openPreferences, type Preferences, type PreferencesOptions } from '../../../lib/node/index.js';
import { contentsOf, rejects, scratch } from '../support.js';

const DOCTYPE = '<!DOCTYPE preferences SYSTEM "http://java.sun.com/dtd/preferences.dtd">\n';
const framed = (content: string): string =>
  `<preferences EXTERNAL_XML_VERSION='1.0'>\n\t<root type='user'>${content}\n\t</root>\n</preferences>\n`;
const store = (...entries: string[]): string =>
  framed(`\n\t\t<map>${entries.map((entry) => `\n\t\t\t${entry}`).join('')}\n\t\t</map>`);

const point = (x: number): string =>
  `<object class='a.Point' id='Point0'><void property='x'><float>${x}</float></void>` +
  "<void property='self'><object idref='Point0'/></void></object>";

/** The file after `change` and a save, which must open again with the same values. */
async function changed(
  file: string | Buffer,
  change: (prefs: Preferences) => void,
  options?: PreferencesOptions,
) {
  const path = scratch('prefs.xml', file);
  const prefs = await openPreferences(path, options);
  change(prefs);
  await prefs.save();
  const plainly = (key: string, value: unknown): unknown =>
    ['$java', 'self'].includes(key) ? undefined : value;
  const [now, again] = [prefs, await openPreferences(path, options)].map((each) =>
    JSON.parse(JSON.stringify(contentsOf(each), plainly)),
  );
  assert.deepEqual(again, now);
  return readFileSync(path);
}

test("Java's text takes the type of the fallback, or gives way to it", async () => {
  const values = { n: '1.0E21', yes: 'TRUE', long: '9007199254740993', bytes: 'AQI=', word: 'abc', none: '' };
  const entries = Object.entries(values).map(([key, value]) => `<entry key='${key}' value='${value}'/>`);
  const prefs = await openPreferences(scratch('prefs.xml', DOCTYPE + store(...entries)));
  assert.deepEqual(contentsOf(prefs), values);
  assert.deepEqual(
    [prefs.get('n', 0), prefs.get('yes', false), prefs.get('long', 0n), prefs.get('bytes', new Uint8Array())],
    [1e21, true, 9007199254740993n, new Uint8Array([1, 2])],
  );
  assert.deepEqual(
    [prefs.get('word', 7), prefs.get('none', 7), prefs.get('word', true), prefs.get('n', null)],
    [7, 7, true, '1.0E21'],
  );
});

test('a value that is put back as it was read is no change, over defaults either', async () => {
  const file = DOCTYPE + store("<entry key='n' value='8200.0'/>");
  const path = scratch('prefs.xml', file);
  const user = scratch('user.xml');
  for (const prefs of [await openPreferences(path), await openPreferences(user, { defaults: path })]) {
    prefs.put('n', prefs.get('n', 0));
    await prefs.save();
  }
  assert.equal(readFileSync(path, 'utf8'), file);
  assert.deepEqual((await openPreferences(user)).keys(), []);
});

test('a change keeps every other byte: encoding, line ends, quotes, comments and unknown tags', async () => {
  const entries = ['<!-- é -->', "<ENTRY key='a' value='é' />", "<other key='b'/>"];
  const encodings = [
    ['latin1', '<?xml version="1.0" encoding="ISO-8859-1"?>\n', '&#8364;'],
    ['utf16le', '\uFEFF', '€'],
    ['utf8', '\uFEFF', '€'],
  ] as const;
  for (const [encoding, head, euro] of encodings) {
    const bytes = (text: string): Buffer => Buffer.from((head + text).replaceAll('\n', '\r\n'), encoding);
    const after = await changed(bytes(store(...entries, "<entry key='gone' value=''/>")), (prefs) => {
      prefs.remove('gone');
      prefs.put('c', '€');
    });
    assert.deepEqual(after, bytes(store(...entries, `<entry key="c" value="${euro}"/>`)));
  }
});

test('repeated nodes and keys merge as in Java, and a missing map is added first', async () => {
  const node = (value: number): string =>
    `<node name='a/b'><map><entry key='k' value='${value}'/></map></node>`;
  const after = await changed(framed(`${node(1)}${node(2)}<node name='c' />`), (prefs) => {
    assert.deepEqual(contentsOf(prefs), { 'a/b/k': '2' });
    assert.deepEqual(prefs.children(), ['a/b', 'c']);
    prefs.node('a/b').remove('k');
    prefs.put('top', 'x');
    prefs.node('c').put('k', 'y');
  });
  assert.match(`${after}`, /<root type='user'>\s*<map>/);
});

test('what the JDK would refuse is refused at the save, in both formats', async () => {
  const attempts: Array<[(prefs: Preferences) => void, string]> = [
    [(prefs) => prefs.put('k'.repeat(81), 1), 'OUT_OF_RANGE'],
    [(prefs) => prefs.node('n'.repeat(81)).put('k', 1), 'OUT_OF_RANGE'],
    [(prefs) => prefs.put('k', 'v'.repeat(8193)), 'OUT_OF_RANGE'],
    [(prefs) => prefs.put('\0', 1), 'UNSUPPORTED_VALUE'],
  ];
  for (const file of [DOCTYPE + store(), store()]) {
    for (const [attempt, code] of attempts) await rejects(changed(file, attempt), code, /prefs\.xml/);
    await changed(file, (prefs) => prefs.node('n'.repeat(80)).put('k'.repeat(80), 'v'.repeat(8192)));
  }
  await rejects(
    changed(store(), (prefs) => prefs.put('k'.repeat(81), { $class: 'a.B' })),
    'OUT_OF_RANGE',
  );
});

/** The problems that a change to an XMLStore is warned of. */
async function warningsOf(entries: string[], change: (prefs: Preferences) => unknown, registry?: Registry) {
  const heard: string[] = [];
  await changed(store(...entries), change, { registry, onWarning: ({ message }) => heard.push(message) });
  return heard.join('\n');
}

test('an XMLStore entry that is too long already can still be changed, with a warning', async () => {
  const [key, text] = ['k'.repeat(81), 'v'.repeat(8193)];
  const file = [`<entry key='${key}' value='1'/>`, `<entry key='long' value='${text}'/>`];
  assert.match(await warningsOf(file, (prefs) => prefs.put(key, 2)), /more than the 80 characters/);
  assert.match(await warningsOf(file, (prefs) => prefs.put('long', `${text}!`)), /8194 characters/);
  assert.equal(await warningsOf(file, (prefs) => prefs.put('long', 'short')), '');
});

test('text that XMLStore would garble is warned of', async () => {
  const list = ["<beanObject key='k'><object class='java.util.ArrayList'/></beanObject>"];
  const pushing = (item: unknown) => warningsOf(list, (prefs) => prefs.get<unknown[]>('k', []).push(item));
  for (const item of ['café', '😀', { $class: 'a.Café' }, new Map([['é', 1]])])
    assert.match(await pushing(item), /write k .*not ASCII/);
  for (const item of [' a', 'a\n', ' ', 'a\0b']) assert.match(await pushing(item), /changes the blanks/);
  for (const item of ['', 'a \n b<<', encodeURIComponent(' café'), [['x']]])
    assert.equal(await pushing(item), '');

  for (const text of ['a\tb', 'a && b', 'a\n\nb']) {
    assert.match(await warningsOf([], (prefs) => prefs.put('k', text)), /garble the text/);
    assert.match(
      await warningsOf([], (prefs) => prefs.put('k', [{ $class: 'a.B', text }])),
      /garble the text/,
    );
  }
  assert.match(await warningsOf([], (prefs) => prefs.node('R&D').put('k', 1)), /garble a key or a name/);
  assert.equal(await warningsOf([], (prefs) => prefs.put('é', ' café <&>\r\n')), '');
});

test('a flat bean that lacks a property is warned of, where XMLStore would lose more by that', async () => {
  const file = [
    "<beanCollection key='all' class='a.Server'><bean alias='one' port='1' zone='a'/><bean port='2'/></beanCollection>",
    "<bean key='one' class='a.Server' alias='one' port='1'/>",
    "<bean key='point' class='a.Point' name='p' x='1.5'/>",
  ];
  const server = (features: object) => ({ $class: 'a.Server', ...features });
  const pushing = (features: object) =>
    warningsOf(file, (prefs) => prefs.get<unknown[]>('all', []).push(server(features)));
  assert.match(await pushing({ port: 3 }), /write all .*lacks the property "alias"/);
  assert.equal(await pushing({ alias: '', port: 3 }), '');
  assert.match(await warningsOf(file, (prefs) => prefs.put('one', server({ port: 3 }))), /"alias"/);
  assert.match(await warningsOf(file, (prefs) => prefs.put('fresh', [server({ port: 3 })])), /"alias"/);
  assert.match(
    await warningsOf(file, (prefs) => prefs.put('point', { $class: 'a.Point', name: 'q' })),
    /"x"/,
  );
  assert.match(
    await warningsOf([], (prefs) => prefs.put('k', [server({ a: 1, b: 2 }), server({ b: 2 })])),
    /"a"/,
  );

  class Label {
    font: string | null = null;
    text = '';
  }
  const label = ["<bean key='k' class='a.Label' font='serif' text='x'/>"];
  const registry = new Registry().register(Label, { name: 'a.Label' });
  assert.match(await warningsOf(label, (prefs) => prefs.put('k', new Label()), registry), /"font"/);
});

test('under a new key, a class with a Java name is a bean, unless a bean would lose something', async () => {
  class Column {
    name: string | null = null;
    width = 3;
    seen: unknown = new Date(9);
  }
  const column = (fields = {}) => Object.assign(new Column(), { name: 'é', ...fields });
  const savedAs = async (value: unknown, spec: object = {}, file = store()) => {
    const options = {
      registry: new Registry().register(Column, { name: 'a.Column', ...spec }),
      onWarning: assert.fail,
    };
    const after = await changed(file, (prefs) => prefs.put('k', value), options);
    assert.deepEqual((await openPreferences(scratch('prefs.xml', after), options)).get('k'), value);
    return `${after}`;
  };
  assert.match(await savedAs(column()), /<bean key="k" class="a.Column" name="é" width="3" seen="9"\/>/);
  assert.match(await savedAs([column(), column()]), /<beanCollection key="k" class="a.Column">\s*<bean name/);
  const twice = column();
  const archived = [
    savedAs(column(), { name: 'Column' }),
    savedAs(column(), { suid: 2 }),
    savedAs(column({ name: null })),
    savedAs(column({ seen: [1] })),
    savedAs([twice, twice]),
    savedAs(column(), {}, store("<entry key='k' value='x'/>")),
    savedAs(column(), {}, DOCTYPE + store()),
  ];
  for (const text of await Promise.all(archived)) assert.match(text, /<entry key="k" value="&lt;archive/);
});

test("XMLStore's beans are read as data, with the IDs of each beanObject to itself", async () => {
  const file = store(
    "<bean key='size' class='java.lang.Float' value='20.0'/>",
    "<bean key='one' class='a.Column' name='007' width='3'/>",
    "<beanCollection key='many' class='a.Column'><bean key='k'/></beanCollection>",
    `<beanObject key='p'>${point(1)}</beanObject>`,
    `<beanObject key='q'>${point(2)}</beanObject>`,
  );
  const { p, q, ...flat } = contentsOf(await openPreferences(scratch('prefs.xml', file)));
  assert.deepEqual(flat, {
    size: 20,
    one: { $class: 'a.Column', name: '007', width: '3' },
    many: [{ $class: 'a.Column', key: 'k' }],
  });
  for (const [at, bean] of ([p, q] as Array<Record<string, unknown>>).entries())
    assert.ok(bean.$class === 'a.Point' && bean.x === at + 1 && bean.self === bean);
});

test('a bean that is changed keeps its element and its Java types', async () => {
  const file = store(
    "<bean key='size' class='java.lang.Float' value='20.0'/>",
    "<bean key='one' class='a.Column' width='3'/>",
    "<beanCollection key='many' class='a.Column'><bean width='1'/></beanCollection>",
    `<beanObject key='p'>${point(1)}</beanObject>`,
  );
  const after = await changed(file, (prefs) => {
    prefs.put('size', 24);
    prefs.get('one', { width: 0 }).width = 4;
    prefs.get('many', []).pop();
    prefs.get('p', { x: 0 }).x = 5;
    prefs.put('fresh', { $class: 'a.Label', text: 'two\n lines' });
    prefs.put('list', [{ $class: 'a.Column', visible: true }]);
  });
  for (const expected of [
    /<bean key="size" class="java.lang.Float" value="24.0"\/>/,
    /<bean key="one" class="a.Column" width="4"\/>/,
    /<beanCollection key="many" class="a.Column"\/>/,
    /<beanObject key="p">\n\t{4}<object class="a.Point".*<float>5.0<\/float>/s,
    /<beanObject key="fresh">\s*<object class="a.Label">/,
    /<beanCollection key="list" class="a.Column">\s*<bean visible="true"\/>/,
  ])
    assert.match(`${after}`, expected);
});

test('a number in place of a boxed one comes back the same, in its box where that can hold it', async () => {
  const cases = [
    ['Float', 1 / 3, true],
    ['Long', 5, true],
    ['Long', 2n ** 60n, true],
    ['Integer', 5n, true],
    ['Integer', 0.5, false],
    ['Integer', -0, false],
    ['Double', 2n ** 60n + 1n, false],
  ] as const;
  for (const [box, value, staysBoxed] of cases) {
    const path = scratch('prefs.xml', store(`<bean key='n' class='java.lang.${box}' value='1'/>`));
    const prefs = await openPreferences(path);
    prefs.put('n', value);
    await prefs.save();
    assert.equal((await openPreferences(path)).get('n'), value);
    assert.equal(readFileSync(path, 'utf8').includes(`java.lang.${box}`), staysBoxed, `${box} ${value}`);
  }
});

test('a registered class is built, and shows the types of its properties', async () => {
  class Column {
    name = '';
    width = 0;
    visible = false;
    seen = new Date(0);
  }
  const registry = new Registry().register(Column, { name: 'a.Column', fields: 'infer' });
  const bean = "<bean name='7' width='3' visible='true' seen='9' other='kept'/>";
  const after = await changed(
    store(`<beanCollection key='many' class='a.Column'>${bean}</beanCollection>`),
    (prefs) => {
      const [column] = prefs.get<Column[]>('many', []) as [Column];
      assert.deepEqual(
        column,
        Object.assign(new Column(), { name: '7', width: 3, visible: true, seen: new Date(9) }),
      );
      column.width++;
    },
    { registry },
  );
  assert.match(`${after}`, /<bean name="7" width="4" visible="true" seen="9" other="kept"\/>/);
});

test('a value that names a Java class is never saved as something that Java cannot read', async () => {
  const put = (prefs: Preferences): void => prefs.put('k', { $class: 'a.B', pattern: /x/ });
  const error = await changed(store(), put).catch((thrown) => thrown);
  assert.equal(error.path, 'k.pattern');
});

test('a damaged bean is an error with its key and line', async () => {
  const damages = [
    ["<bean key='k'/>", 'BAD_STRUCTURE'],
    ["<beanObject key='k'/>", 'BAD_STRUCTURE'],
    ["<bean key='k' class='java.lang.Integer' value='x'/>", 'BAD_LITERAL'],
    ["<beanObject key='k'><object idref='none'/></beanObject>", 'DANGLING_REFERENCE'],
  ] as const;
  for (const [entry, code] of damages) {
    const { path, line } = await rejects(openPreferences(scratch('prefs.xml', store(entry))), code);
    assert.deepEqual([path, line], ['k', 4]);
  }
});

test.run();
