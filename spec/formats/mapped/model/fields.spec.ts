import assert from 'node:assert/strict';
import { test } from 'uvu';
import { type FieldSpec, type Mapping, mapping } from '../../../../lib/formats/mapped/index.js';
import { fails } from '../../../support/failure.js';
import { box, boxOf, compact, edited, heard, XSI } from '../support.js';

enum Level {
  Low,
  High,
}

const v = { element: 'v' } as const;
const items = { element: 'v', wrapper: 'all', list: true } as const;
const sparse = (length: number, slots: object): unknown[] => Object.assign(new Array(length), slots);
const hex = {
  toText: (value: number) => value.toString(16),
  fromText: (text: string) => Number.parseInt(text, 16),
};

/** A field, a value, and the one document that stands for it. */
const CASES: Array<[FieldSpec<unknown>, unknown, string]> = [
  [{ ...v, type: 'string' }, ' a<&\r\n', '<box><v> a&lt;&amp;&#13;\n</v></box>'],
  [{ ...v, type: 'string' }, '', '<box><v/></box>'],
  [{ ...v, type: 'string' }, undefined, '<box/>'],
  [{ ...v, type: 'boolean' }, false, '<box><v>false</v></box>'],
  [{ ...v, type: 'number' }, 2.5e-7, '<box><v>0.00000025</v></box>'],
  [{ ...v, type: 'number' }, -0, '<box><v>-0</v></box>'],
  [{ ...v, type: 'number' }, -Infinity, '<box><v>-INF</v></box>'],
  [{ ...v, type: 'number' }, Number.NaN, '<box><v>NaN</v></box>'],
  [{ ...v, type: 'int' }, -2147483648, '<box><v>-2147483648</v></box>'],
  [{ ...v, type: 'bigint' }, 10n ** 20n, '<box><v>100000000000000000000</v></box>'],
  [{ ...v, type: 'date' }, new Date(1250), '<box><v>1970-01-01T00:00:01.250Z</v></box>'],
  [{ ...v, type: 'date' }, new Date('+012345-01-01T00:00Z'), '<box><v>12345-01-01T00:00:00Z</v></box>'],
  [{ ...v, type: 'bytes' }, Uint8Array.of(104, 105), '<box><v>aGk=</v></box>'],
  [{ ...v, type: { enum: ['a', 2] } }, 2, '<box><v>2</v></box>'],
  [{ ...v, type: { enum: Level } }, Level.Low, '<box><v>Low</v></box>'],
  [{ ...v, type: { enum: { yes: true, no: false } } }, false, '<box><v>no</v></box>'],
  [{ ...v, type: hex }, 255, '<box><v>ff</v></box>'],
  [{ ...v, type: 'int', namespace: 'urn:a' }, 1, '<box><v xmlns="urn:a">1</v></box>'],
  [{ ...v, type: 'int', namespace: 'urn:a', prefix: 'a' }, 1, '<box xmlns:a="urn:a"><a:v>1</a:v></box>'],
  [{ ...v, type: 'int', wrapper: 'a/b' }, 1, '<box><a><b><v>1</v></b></a></box>'],
  [{ ...v, type: 'int', default: 7 }, 7, '<box/>'],
  [{ ...v, type: 'int', nillable: true }, null, `<box ${XSI}><v xsi:nil="true"/></box>`],
  [{ ...v, type: 'int', emptyAsNull: true, required: true }, null, '<box><v/></box>'],
  [{ ...v, type: 'int', emptyAsNull: true, default: 7 }, null, '<box><v/></box>'],
  [{ attribute: 'v', type: 'string' }, '"\t\n', '<box v="&quot;&#9;&#10;"/>'],
  [{ attribute: 'xml:lang', type: 'string' }, 'en', '<box xml:lang="en"/>'],
  [{ attribute: 'v', type: 'int', namespace: 'urn:a' }, 1, '<box xmlns:ns1="urn:a" ns1:v="1"/>'],
  [{ attribute: 'v', type: 'int', list: true }, [1, 2], '<box v="1 2"/>'],
  [{ attribute: 'v', type: 'int', list: true }, [], '<box v=""/>'],
  [{ text: true, type: 'string' }, ' a ', '<box> a </box>'],
  [{ text: true, type: 'string' }, '', '<box/>'],
  [{ text: true, type: 'bytes' }, new Uint8Array(), '<box/>'],
  [{ text: true, type: 'int' }, undefined, '<box/>'],
  [{ text: true, type: 'int', emptyAsNull: true }, null, '<box/>'],
  [{ text: true, type: 'int', list: true }, [1, 2], '<box>1 2</box>'],
  [{ ...v, type: 'int', list: true }, [1, 2], '<box><v>1</v><v>2</v></box>'],
  [{ ...v, type: 'int', list: true }, [], '<box/>'],
  [{ ...v, type: 'int', set: true }, new Set([2, 1]), '<box><v>2</v><v>1</v></box>'],
  [{ ...v, type: 'int', set: true }, new Set(), '<box/>'],
  [{ ...v, type: 'int', set: true, wrapper: 'all' }, new Set(), '<box><all/></box>'],
  [{ attribute: 'v', type: 'date', set: true }, new Set([new Date(0)]), '<box v="1970-01-01T00:00:00Z"/>'],
  [{ text: true, type: 'int', set: true }, new Set(), '<box/>'],
  [{ ...items, type: 'int' }, [1], '<box><all><v>1</v></all></box>'],
  [{ ...items, type: 'int' }, [], '<box><all/></box>'],
  [{ ...items, type: 'int' }, undefined, '<box/>'],
  [{ ...items, type: 'int', default: [1] }, [], '<box><all/></box>'],
  [{ ...items, type: 'int', emptyAsNull: true, required: true }, null, '<box><all/></box>'],
  [{ ...items, type: 'int', emptyItemsAsNull: true }, [null, 1], '<box><all><v/><v>1</v></all></box>'],
  [
    { ...items, type: 'int', sparse: { index: 'i', length: 'n' } },
    sparse(2_000_000, { 1000000: 5 }),
    '<box><all n="2000000"><v i="1000000">5</v></all></box>',
  ],
  [
    { ...items, type: 'int', sparse: { index: 'i', fill: 0 } },
    [0, 5],
    '<box><all><v i="1">5</v></all></box>',
  ],
  [
    { ...v, type: 'int', map: { key: { attribute: 'k', type: 'string' } } },
    new Map([['__proto__', 1]]),
    '<box><v k="__proto__">1</v></box>',
  ],
  [
    { element: 'e', map: { key: { element: 'k', type: 'int' }, value: { ...v, type: 'boolean' } } },
    new Map([[1, true]]),
    '<box><e><k>1</k><v>true</v></e></box>',
  ],
  [
    { wrapper: 'all', map: { key: 'name' }, type: 'int' },
    new Map([['a.b', 1]]),
    '<box><all><a.b>1</a.b></all></box>',
  ],
  [
    {
      list: true,
      choice: [
        { element: 's', type: 'string' },
        { element: 'i', type: 'int' },
      ],
    },
    [1, '1', 2],
    '<box><i>1</i><s>1</s><i>2</i></box>',
  ],
];

for (const [field, value, xml] of CASES) {
  test(`${JSON.stringify(field)} stands as ${xml}`, () => {
    const mapped = boxOf<unknown>(field);
    assert.equal(compact(mapped, box(value)), xml);
    const read = mapped.read(xml);
    assert.deepEqual(read.value, value);
    assert.equal(mapped.write(read), xml);
    assert.deepEqual(mapped.clone(read).value, value);
    assert.equal(mapped.write(mapped.clone(read)), xml);
  });
}

test("reads each of XML Schema's spellings, and leaves it as it is", () => {
  const spellings: Array<[FieldSpec<unknown>['type'], string, unknown]> = [
    ['boolean', ' 1 ', true],
    ['boolean', 'FALSE', false],
    ['number', '\n+1.50E2\n', 150],
    ['number', '.5', 0.5],
    ['int', '007', 7],
    ['bigint', '+12', 12n],
    ['date', '2024-02-29', new Date('2024-02-29T00:00Z')],
    ['date', '2024-02-29T24:00:00', new Date('2024-03-01T00:00Z')],
    ['date', '0099-01-01T01:00:00.123456+01:00', new Date('0099-01-01T00:00:00.123Z')],
    ['bytes', 'aG\n k=', Uint8Array.of(104, 105)],
    ['string', 'a<!-- b -->&#x63;<![CDATA[<]]>', 'ac<'],
  ];
  for (const [type, text, value] of spellings) {
    const mapped = boxOf<unknown>({ ...v, type } as FieldSpec<unknown>);
    const read = mapped.read(`<box><v>${text}</v></box>`);
    assert.deepEqual(read.value, value);
    assert.equal(mapped.write(read), `<box><v>${text}</v></box>`);
  }
});

test('a document that lacks a field gives each object its own copy of the default', () => {
  const mapped = boxOf<number[]>({ ...items, type: 'int', default: [1] });
  assert.equal(
    edited(mapped, '<box/>', ({ value }) => value?.push(2)),
    '<box>\n  <all>\n    <v>1</v>\n    <v>2</v>\n  </all>\n</box>',
  );
  assert.deepEqual(mapped.read('<box/>').value, [1]);
});

test('what a class fills in by itself is not added to a document', () => {
  let count = 0;
  class Job {
    serial = ++count;
    tags = ['new'];
  }
  const job = mapping(Job, {
    element: 'job',
    fields: { serial: { attribute: 'serial', type: 'int' }, tags: { ...items, type: 'string' } },
  });
  assert.equal(job.write(job.read('<job/>'), { onWarning() {} }), '<job/>');
  assert.equal(
    edited(job, '<job/>', (read) => Object.assign(read, { serial: 0 })),
    '<job serial="0"/>',
  );
  assert.deepEqual(job.read(edited(job, '<job/>', ({ tags }) => tags.pop())).tags, []);
});

test('a null or undefined that would come back as the initial value is refused', () => {
  class Job {
    owner: string | null | undefined = 'me';
  }
  const job = mapping(Job, { element: 'job', fields: { owner: { attribute: 'owner', type: 'string' } } });
  const withOwner = (owner: Job['owner']) =>
    edited(job, '<job owner="you"/>', (read) => Object.assign(read, { owner }));
  assert.equal(fails(() => withOwner(null), 'STATE_LOSS', /nillable/).path, 'owner');
  assert.equal(fails(() => withOwner(undefined), 'STATE_LOSS', /`delete` the property/).path, 'owner');
  fails(() => job.write(Object.assign(new Job(), { owner: undefined })), 'STATE_LOSS');
  assert.equal(
    edited(job, '<job owner="you"/>', (read) => delete read.owner),
    '<job/>',
  );
});

test('undefined takes a field out where it stands for the default, or nothing is invented in its place', () => {
  class Job {
    retries?: number;
    owner?: string = '';
    tags?: string[] = [];
    note?: string | null = null;
  }
  const job = mapping(Job, {
    element: 'job',
    fields: {
      retries: { attribute: 'retries', type: 'int', default: 3 },
      owner: { attribute: 'owner', type: 'string' },
      tags: { element: 'tag', wrapper: 'tags', list: true, type: 'string' },
      note: { element: 'note', type: 'string', nillable: true },
    },
  });
  const unset = { retries: undefined, owner: undefined, tags: undefined, note: undefined };
  const source = '<job retries="1" owner="me"><tags/><note/></job>';
  const emptied = Object.assign(job.read(source), unset);
  const warnings = heard((onWarning) => assert.equal(job.write(emptied, { onWarning }), '<job></job>'));
  assert.deepEqual(
    warnings.map(({ path }) => path),
    ['owner', 'tags', 'note'],
  );

  const read = job.read(job.write(new Job()));
  assert.equal(read.retries, 3);
  assert.ok(job.equals(read, new Job()));
  assert.equal(job.hash(read), job.hash(new Job()));
});

test('xsi:nil comes and goes', () => {
  const mapped = boxOf<number | null>({ ...v, type: 'int', nillable: true });
  const set = (xml: string, value: number | null | undefined) =>
    edited(mapped, xml, (read) => Object.assign(read, { value }));
  assert.equal(set(`<box ${XSI}><v a="b" xsi:nil='1'/></box>`, 2), `<box ${XSI}><v a="b">2</v></box>`);
  assert.equal(
    set(`<box ${XSI}><v a="b"> 2 </v></box>`, null),
    `<box ${XSI}><v a="b" xsi:nil="true"></v></box>`,
  );
  assert.equal(set(`<box ${XSI}><v xsi:nil="true"/></box>`, undefined), `<box ${XSI}></box>`);
  assert.equal(mapped.read(set('<box/>', null)).value, null);
  assert.equal(mapped.read(`<box ${XSI}><v xsi:nil="false">3</v></box>`).value, 3);
});

test('a wrapper that is nil is an empty list, and is nil no longer once it has an item', () => {
  const mapped = boxOf<number[]>({ ...items, type: 'int' });
  const xml = `<box ${XSI}><all xsi:nil="true"/></box>`;
  assert.equal(mapped.write(mapped.read(xml)), xml);
  assert.equal(
    edited(mapped, xml, ({ value }) => value?.push(1)),
    `<box ${XSI}><all><v>1</v></all></box>`,
  );
});

test('an alternative of a choice stays the one that it was', () => {
  const choice = [
    { element: 'type', type: 'string' },
    { element: 'feature', type: 'string' },
  ] as const;
  const mapped = boxOf<string[]>({ list: true, choice });
  assert.equal(
    edited(mapped, '<box><feature>a</feature><type>b</type></box>', ({ value }) =>
      value?.reverse().push('c'),
    ),
    '<box><type>b</type><feature>a</feature><type>c</type></box>',
  );
});

test('a sparse array keeps the order of its author, and the slots that the author spelled out', () => {
  const mapped = boxOf<number[]>({ ...items, type: 'int', sparse: { index: 'i', length: 'n', fill: 0 } });
  const xml = '<box><all n="04"><v i="3">0</v><v i="01">5</v></all></box>';
  assert.deepEqual(mapped.read(xml).value, [0, 5, 0, 0]);
  assert.equal(mapped.write(mapped.read(xml)), xml);
  assert.equal(
    edited(mapped, xml, ({ value }) => value?.push(9)),
    '<box><all n="5"><v i="3">0</v><v i="01">5</v><v i="4">9</v></all></box>',
  );
});

test('a recursive mapping goes as deep as the limit allows, with no stack', () => {
  class Link {
    next?: Link;
  }
  const link: Mapping<Link> = mapping(Link, {
    element: 'a',
    fields: { next: { element: 'a', type: () => link } },
  });
  const depth = 20_000;
  const xml = `${'<a>'.repeat(depth)}<a/>${'</a>'.repeat(depth)}`;
  const limits = { depth: Infinity };
  const chain = link.read(xml, { limits });
  assert.equal(link.write(link.clone(chain), { limits }), xml);
  assert.ok(link.equals(chain, link.clone(chain)));
  assert.ok(!link.equals(chain, chain.next as Link));
  fails(() => link.read(xml), 'LIMIT_EXCEEDED');
  fails(() => link.write(chain), 'LIMIT_EXCEEDED');
});

test.run();
