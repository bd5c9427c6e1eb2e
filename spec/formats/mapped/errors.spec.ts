import assert from 'node:assert/strict';
import { test } from 'uvu';
import { type FieldSpec, type Mapping, mapping } from '../../../lib/formats/mapped/index.js';
import { parseDocument } from '../../../lib/xml/parse-document.js';
import { fails } from '../../support/failure.js';
import { dependencyOn, POM, Project, project } from './formats/pom.js';
import { Box, box, boxOf, XSI } from './support.js';

const v = { element: 'v' } as const;
const list = { ...v, list: true, type: 'int' } as const;
const sparse = { ...list, wrapper: 'all', sparse: { index: 'i', length: 'n' } } as const;
const keyed = { ...v, type: 'int', map: { key: { attribute: 'k', type: 'int' } } } as const;

test('a bad value is refused with its path, its place and what was expected', () => {
  const xml = `<project xmlns="${POM}">
  <dependencies>
    <dependency><artifactId>a</artifactId>
      <optional>maybe</optional></dependency></dependencies></project>`;
  for (const source of [xml, parseDocument(xml)]) {
    assert.equal(
      fails(() => project.read(source, { url: 'pom.xml' }), 'BAD_LITERAL').message,
      'Cannot read dependencies[0].optional (pom.xml, line 4, column 7): expected a boolean, but found "maybe".\n' +
        'Spell it like true, false, 1 or 0.',
    );
  }
});

test('a wrong root is refused with what was expected', () => {
  fails(
    () => project.read('\n<gpx/>'),
    'WRONG_FORMAT',
    /line 2.*expected <project> in the namespace http.*found <gpx>/,
  );
  fails(() => project.read('<project/>'), 'WRONG_FORMAT', /found <project> in no namespace.*\n.*`namespace`/);
  fails(() => project.read('pom.xml'), 'MALFORMED_XML', /file name/);
  fails(() => project.read(new Uint8Array()), 'MALFORMED_XML', /empty/);
  assert.equal(fails(() => project.read('<a>\n<b>', { url: 'u' }), 'MALFORMED_XML').source, 'u');
});

/** The fault is always on the second line. */
const BAD_DOCUMENTS: Array<[FieldSpec<unknown>, content: string, code: string, path: string, RegExp]> = [
  [{ ...v, type: 'int' }, '\n<v>1.5</v>', 'BAD_LITERAL', 'value', /expected an integer/],
  [{ ...v, type: 'int' }, '\n<v>2147483648</v>', 'BAD_LITERAL', 'value', /'bigint'/],
  [{ ...v, type: 'number' }, '\n<v>1,5</v>', 'BAD_LITERAL', 'value', /-1234\.5/],
  [{ ...v, type: 'number' }, '\n<v>0x10</v>', 'BAD_LITERAL', 'value', /a number/],
  [{ ...v, type: 'number' }, '\n<v/>', 'BAD_LITERAL', 'value', /emptyAsNull/],
  [{ ...v, type: 'date' }, '\n<v>2023-02-29</v>', 'BAD_LITERAL', 'value', /valid date/],
  [{ ...v, type: 'date' }, '\n<v>03/04/2020</v>', 'BAD_LITERAL', 'value', /2024-02-29/],
  [{ ...v, type: 'bytes' }, '\n<v>a*</v>', 'BAD_LITERAL', 'value', /Base64/],
  [{ ...v, type: { enum: ['a', 'b'] } }, '\n<v>c</v>', 'BAD_LITERAL', 'value', /one of "a", "b"/],
  [
    { ...v, type: { toText: String, fromText: JSON.parse } },
    '\n<v>{</v>',
    'BAD_LITERAL',
    'value',
    /fromText/,
  ],
  [{ attribute: 'a', wrapper: 'w', type: 'int' }, '<w\n a="x"/>', 'BAD_LITERAL', 'value', /column 2/],
  [{ ...v, wrapper: 'w', type: 'int', required: true }, '\n<w/>', 'MISSING_FIELD', 'value', /<v> in <w>/],
  [
    { attribute: 'a', wrapper: 'w', type: 'int', required: true },
    '\n<w/>',
    'MISSING_FIELD',
    'value',
    /attribute a/,
  ],
  [
    { ...v, wrapper: 'w', type: 'int', required: true },
    '\n<w><v xmlns="urn:a"/></w>',
    'MISSING_FIELD',
    'value',
    /urn:a/,
  ],
  [{ ...v, type: 'int' }, '<v>1</v>\n<v>2</v>', 'BAD_STRUCTURE', '', /second: <v>/],
  [{ ...v, type: 'string' }, '<v>a\n<b/></v>', 'BAD_STRUCTURE', 'value', /only text/],
  [{ ...v, type: 'string' }, `\n<v ${XSI} xsi:nil="true"/>`, 'WRONG_TYPE', 'value', /nillable/],
  [list, '<v>1</v>\n<v>x</v>', 'BAD_LITERAL', 'value[1]', /"x"/],
  [sparse, '<all>\n<v>1</v></all>', 'MISSING_FIELD', 'value', /attribute i/],
  [sparse, '<all>\n<v i="-1">1</v></all>', 'BAD_LITERAL', 'value', /whole number/],
  [sparse, '\n<all n="1"><v i="1">1</v></all>', 'BAD_STRUCTURE', 'value', /below the length 1/],
  [sparse, '\n<all n="99999999999"/>', 'LIMIT_EXCEEDED', 'value', /limits.length/],
  [keyed, '<v k="1">1</v>\n<v k="01">2</v>', 'BAD_STRUCTURE', 'value.get(1)', /two items/],
];

for (const [field, content, code, path, message] of BAD_DOCUMENTS) {
  test(`reading ${JSON.stringify(content)} as ${JSON.stringify(field)} fails`, () => {
    const error = fails(() => boxOf<unknown>(field).read(`<box>${content}</box>`), code, message);
    assert.deepEqual([error.path, error.line], [path, 2]);
  });
}

test('a value in an external entity is refused, and one that is not mapped is kept', () => {
  const xml = '<!DOCTYPE box [<!ENTITY e SYSTEM "absent.xml">]><box><v>&e;</v><w>1</w></box>';
  fails(() => boxOf<string>({ ...v, type: 'string' }).read(xml), 'BAD_STRUCTURE', /external/);
  const other = boxOf<number>({ element: 'w', type: 'int' });
  assert.equal(other.write(other.read(xml)), xml);
});

const BAD_VALUES: Array<[FieldSpec<unknown>, value: unknown, code: string, path: string]> = [
  [{ ...v, type: 'string' }, 1, 'WRONG_TYPE', 'value'],
  [{ ...v, type: 'string' }, 'a\0', 'UNSUPPORTED_VALUE', 'value'],
  [{ attribute: 'a', type: 'string' }, '\uD800', 'UNSUPPORTED_VALUE', 'value'],
  [{ text: true, type: 'string' }, '\x1b', 'UNSUPPORTED_VALUE', 'value'],
  [{ attribute: 'a', type: 'int' }, 1.5, 'WRONG_TYPE', 'value'],
  [{ ...v, type: 'date' }, new Date(Number.NaN), 'WRONG_TYPE', 'value'],
  [{ ...v, type: { enum: ['a'] } }, 'b', 'WRONG_TYPE', 'value'],
  [{ ...v, type: 'int', required: true }, undefined, 'MISSING_FIELD', 'value'],
  [{ ...v, type: 'int', required: true }, null, 'MISSING_FIELD', 'value'],
  [{ ...v, type: 'int', default: 1 }, null, 'STATE_LOSS', 'value'],
  [{ ...v, type: { toText: () => 1 as never, fromText: String } }, 1, 'HOOK_MISUSE', 'value'],
  [{ text: true, type: { toText: String, fromText: String } }, '', 'STATE_LOSS', 'value'],
  [{ attribute: 'a', list: true, type: 'string' }, ['a b'], 'UNSUPPORTED_VALUE', 'value'],
  [{ ...list, required: true }, [], 'MISSING_FIELD', 'value'],
  [{ ...list, default: [1] }, [], 'STATE_LOSS', 'value'],
  [list, new Set([1]), 'WRONG_TYPE', 'value'],
  [{ ...v, set: true, type: 'int' }, [1], 'WRONG_TYPE', 'value'],
  [{ attribute: 'a', set: true, type: 'int' }, [1], 'WRONG_TYPE', 'value'],
  [list, [1, null], 'WRONG_TYPE', 'value[1]'],
  [{ ...list, sparse: { index: 'i' } }, new Array(3), 'STATE_LOSS', 'value'],
  [keyed, { 1: 1 }, 'WRONG_TYPE', 'value'],
  [keyed, new Map([['a', 1]]), 'WRONG_TYPE', 'value.get("a")'],
  [
    { ...keyed, map: { key: { attribute: 'k', type: 'date' } } },
    new Map([
      [new Date(0), 1],
      [new Date(0), 2],
    ]),
    'STATE_LOSS',
    'value',
  ],
  [
    { wrapper: 'w', map: { key: 'name' }, type: 'int' },
    new Map([['a b', 1]]),
    'UNSUPPORTED_VALUE',
    'value.get("a b")',
  ],
];

for (const [index, [field, value, code, path]] of BAD_VALUES.entries()) {
  test(`writing bad value ${index} as ${JSON.stringify(field)} fails`, () => {
    const error = fails(() => boxOf<unknown>(field).write(box(value)), code, /^Cannot write/);
    assert.equal(error.path, path);
    assert.ok(error.remedy);
  });
}

test('an illegal character is blamed on its own field, not on one that follows', () => {
  class Pair {
    first = '\0';
    second = 'b';
  }
  const fields = { first: { attribute: 'a', type: 'string' }, second: { ...v, type: 'string' } } as const;
  assert.equal(
    fails(() => mapping(Pair, { element: 'p', fields }).write(new Pair()), 'UNSUPPORTED_VALUE').path,
    'first',
  );
});

test('objects of other classes, and cycles, are refused', () => {
  const pom = Object.assign(new Project(), { dependencies: [dependencyOn('a'), { artifactId: 'b' }] });
  fails(
    () => project.write(pom),
    'WRONG_TYPE',
    /dependencies\[1\]: expected an instance of Dependency, but found a plain/,
  );
  fails(() => project.write(null as never), 'WRONG_TYPE', /root value/);

  const nested: Mapping<Box<unknown>> = boxOf<unknown>({ ...v, type: () => nested });
  const loop = box<unknown>(undefined);
  loop.value = box(loop);
  assert.equal(fails(() => nested.write(loop), 'UNCLOSABLE_CYCLE', /`ref`/).path, 'value.value');
  assert.ok(nested.equals(loop, nested.clone(loop)));
});

test('a bad mapping is refused when it is made', () => {
  const bad: Array<[unknown, RegExp]> = [
    [{ type: 'int' }, /exactly one of/],
    [{ ...v, attribute: 'a', type: 'int' }, /exactly one of/],
    [{ ...v, type: 'float' }, /"float" is not a type/],
    [{ ...v, type: Date }, /not a type/],
    [{ ...v, type: Project }, /not a type/],
    [{ ...v, type: 'int', requird: true }, /no option `requird`/],
    [{ element: 'a:b', type: 'int' }, /without a prefix/],
    [{ element: 'a><b', type: 'int' }, /not the name/],
    [{ attribute: 'xmlns', type: 'string' }, /declares a namespace/],
    [{ attribute: 'a', type: project }, /cannot hold a mapped object/],
    [{ ...v, type: { toText: String, fromText: String, schemaType: 'xs:int' } }, /schemaType/],
    [
      { wrapper: 'w', map: { key: 'name' }, type: mapping(Box, { subclassBy: 'element', fields: {} }) },
      /key and its class/,
    ],
    [{ ...list, set: true }, /more than one of/],
    [{ ...v, type: 'int', namespace: [] }, /namespaces is empty/],
    [{ ...v, type: 'int', namespace: ['urn:a', 1] }, /cannot be a namespace/],
    [{ ...v, type: { enum: [] } }, /distinct spellings/],
    [{ ...v, type: { ref: project } }, /Project has no ID/],
    [{ ...list, sparse: { index: 'i', length: 'n' } }, /wrapper to itself/],
    [
      {
        choice: [
          { ...v, type: 'int' },
          { ...v, type: 'string' },
        ],
      },
      /<v> is taken/,
    ],
  ];
  for (const [field, message] of bad)
    assert.equal(fails(() => boxOf(field as never), 'BAD_REGISTRATION', message).path, 'Box.value');
  fails(() => mapping(Box, { extends: project as never, fields: {} }), 'BAD_REGISTRATION', /does not extend/);
  fails(() => mapping(undefined as never, { fields: {} }), 'BAD_REGISTRATION', /not a class/);
  fails(() => mapping(Box, { fields: {} }).read('<a/>'), 'BAD_REGISTRATION', /no `element`/);
});

test('bad options are refused', () => {
  const xml = `<project xmlns="${POM}"/>`;
  for (const options of [null, { setting: {} }, { url: 1 }, { settings: 'a' }, { limits: { deep: 1 } }])
    fails(() => project.read(xml, options as never), 'BAD_ARGUMENT');
  for (const options of [{ indent: 'x' }, { unwrap: true }, { pretty: true }])
    fails(() => project.write(new Project(), options as never), 'BAD_ARGUMENT');
  fails(() => project.read(undefined as never), 'BAD_ARGUMENT');
});

test('one schema file cannot hold two namespaces', () => {
  const mapped = boxOf<number>({ ...v, namespace: 'urn:a', type: 'int' });
  fails(() => mapped.xsd(), 'BAD_ARGUMENT', /xsdFiles/);
  assert.deepEqual(Object.keys(mapped.xsdFiles()), ['schema.xsd', 'schema2.xsd']);
  assert.equal(project.xsd(), project.xsdFiles()['schema.xsd']);
});

test.run();
