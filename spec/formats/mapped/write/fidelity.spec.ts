// biome-ignore-all lint/suspicious/noTemplateCurlyInString: placeholders are the subject
import assert from 'node:assert/strict';
import { test } from 'uvu';
import { mapping } from '../../../../lib/formats/mapped/index.js';
import { parseDocument } from '../../../../lib/xml/parse-document.js';
import { WELL_FORMED } from '../../../support/documents.js';
import { fails } from '../../../support/failure.js';
import { dependency, dependencyOn, POM, Project, project } from '../formats/pom.js';
import { Box, boxOf, changedLines, edited } from '../support.js';

const A = `
        <!-- about a -->
        <dependency scope='x'>
            <optional>1</optional>
            <artifactId>a</artifactId>
        </dependency>`;
const B = `
        <dependency><artifactId>b</artifactId><?keep me?></dependency> <!-- about b -->`;
const SOURCE = `<?xml version='1.0'?>
<!-- licence -->
<project xmlns="${POM}"
         xmlns:x="urn:x">
    <artifactId>app</artifactId>

    <!-- bump me -->
    <version>1.0</version>
    <x:unknown x:a="1"/>

    <modules>
        <!-- first -->
        <module>one</module>
        <module>two</module> <!-- second -->
    </modules>
    <dependencies>${A}${B}
    </dependencies>
</project>
`;

function assertEdit(change: (pom: Project) => unknown, from: string, to: string): void {
  assert.ok(SOURCE.includes(from));
  for (const newline of ['\n', '\r\n']) {
    const [source, expected] = [SOURCE, SOURCE.replace(from, to)].map((text) =>
      text.replaceAll('\n', newline),
    );
    assert.equal(edited(project, source as string, change), expected);
  }
}

test('the first example of the manual gives the same text, but for one value', () => {
  class Dependency {
    artifactId = '';
    optional = false;
  }
  class Project {
    version = '';
    dependencies: Dependency[] = [];
  }
  const bytes = new TextEncoder().encode(SOURCE);
  const dependency = mapping(Dependency, {
    element: 'dependency',
    namespace: POM,
    fields: {
      artifactId: { element: 'artifactId', type: 'string' },
      optional: { element: 'optional', type: 'boolean' },
    },
  });
  const project = mapping(Project, {
    element: 'project',
    namespace: POM,
    fields: {
      version: { element: 'version', type: 'string' },
      dependencies: { element: 'dependency', wrapper: 'dependencies', list: true, type: dependency },
    },
  });
  const pom = project.read(bytes);
  pom.version = '2.0';
  assert.equal(project.write(pom), SOURCE.replace('>1.0<', '>2.0<'));
  assert.deepEqual(
    pom.dependencies.map((item) => ({ ...item })),
    [
      { artifactId: 'a', optional: true },
      { artifactId: 'b', optional: false },
    ],
  );
});

test('any well-formed document comes back as it was', () => {
  for (const [xml] of WELL_FORMED) {
    const { localName, namespaceURI } = parseDocument(xml).documentElement ?? {};
    const mapped = mapping(Box<string>, {
      element: localName as string,
      namespace: namespaceURI,
      fields: { value: { attribute: 'b', type: 'string' } },
    });
    assert.equal(mapped.write(mapped.read(xml)), xml);
    assert.equal(
      mapped.read(edited(mapped, xml, (read) => Object.assign(read, { value: '<\'"' }))).value,
      '<\'"',
    );
  }
});

test('comments move with their items', () => {
  assertEdit((pom) => pom.dependencies.reverse(), A + B, B + A);
  assertEdit((pom) => pom.dependencies.shift(), A, '');
  assertEdit((pom) => pom.dependencies.pop(), B, '');
  assertEdit((pom) => pom.dependencies.splice(0), A + B, '');
  const [one, two] = ['<!-- first -->\n        <module>one</module>', '<module>two</module> <!-- second -->'];
  assertEdit((pom) => pom.modules.reverse(), `${one}\n        ${two}`, `${two}\n        ${one}`);
  assertEdit((pom) => pom.modules.splice(0, 1, 'uno'), '>one<', '>uno<');
  assertEdit((pom) => pom.modules.unshift('zero'), one, `<module>zero</module>\n        ${one}`);
  assertEdit(
    (pom) => pom.modules.push('3') && pom.modules.shift(),
    `${one}\n        ${two}`,
    `${two}\n        <module>3</module>`,
  );
});

test('equal items keep their own spellings and comments', () => {
  const mapped = boxOf<number[]>({ element: 'v', list: true, type: 'int' });
  const xml = '<box><v>1</v><!--b--><v>01</v><v>001</v></box>';
  assert.equal(
    edited(mapped, xml, ({ value }) => value?.splice(0, 1, 2)),
    xml.replace('>1<', '>2<'),
  );
  assert.equal(
    edited(mapped, xml, ({ value }) => value?.splice(1, 1, 2)),
    xml.replace('>01<', '>2<'),
  );
});

test('new content follows the order of the mapping and the indentation around it', () => {
  const added = '\n        <dependency>\n            <artifactId>c</artifactId>\n        </dependency>';
  assertEdit((pom) => pom.dependencies.push(dependencyOn('c')), B, B + added);
  assertEdit((pom) => pom.dependencies.unshift(dependencyOn('c')), A, added + A);
  assertEdit((pom) => Object.assign(pom, { name: 'n' }), '</version>', '</version>\n    <name>n</name>');
  assertEdit(
    (pom) => Object.assign(pom.dependencies[1] ?? {}, { version: '2' }),
    'b</artifactId>',
    'b</artifactId><version>2</version>',
  );
  assertEdit(
    (pom) => Object.assign(pom, { finalName: 'f' }),
    '</dependencies>',
    '</dependencies>\n    <build>\n        <finalName>f</finalName>\n    </build>',
  );
  assert.equal(
    edited(project, `<p:project xmlns:p="${POM}">\n\t<p:modules/>\n</p:project>`, (pom) =>
      pom.modules.push('m'),
    ),
    `<p:project xmlns:p="${POM}">\n\t<p:modules>\n\t\t<p:module>m</p:module>\n\t</p:modules>\n</p:project>`,
  );
});

test('new content follows a document without indentation, and a list with blank lines', () => {
  const within = (...lines: string[]) => [`<project xmlns="${POM}">`, ...lines, '</project>'].join('\n');
  const module = (name: string) => `<module>${name}</module>`;
  const add = (pom: Project) => pom.modules.push('n');
  assert.equal(
    edited(project, within('<name/>'), add),
    within('<name/>', '<modules>', module('n'), '</modules>'),
  );
  const lines = ['<modules>', module('a') + module('b'), '', module('c')];
  assert.equal(
    edited(project, within(...lines, '</modules>'), add),
    within(...lines, '', module('n'), '</modules>'),
  );
});

test('a new item is indented inside like its siblings, whatever their parent does', () => {
  const item = (id: string) => `\n  <dependency>\n  \t<artifactId>${id}</artifactId>\n  </dependency>`;
  const pomWith = (items: string) =>
    `<project xmlns="${POM}">\n<dependencies>${items}\n</dependencies>\n</project>`;
  assert.equal(
    edited(project, pomWith(item('a')), (pom) => pom.dependencies.push(dependencyOn('b'))),
    pomWith(item('a') + item('b')),
  );
});

test('the indentation is learned from the first child that begins a line', () => {
  const start = `<project xmlns="${POM}"><version>1</version>\n\t<name>n</name>`;
  assert.equal(
    edited(project, `${start}\n</project>`, (pom) => pom.modules.push('m')),
    `${start}\n\t<modules>\n\t\t<module>m</module>\n\t</modules>\n</project>`,
  );
});

test('a comment between the last item and the end tag moves with the item whose line it is on', () => {
  const mapped = boxOf<number[]>({ element: 'v', list: true, type: 'int' });
  assert.equal(
    edited(mapped, '<box>\n <v>1</v>\n <v>2</v> <!-- two --></box>', ({ value }) => value?.reverse()),
    '<box>\n <v>2</v> <!-- two -->\n <v>1</v></box>',
  );
});

test('the texts around a removed element mean what they did', () => {
  const mapped = boxOf<string[]>({ element: 'v', list: true, type: 'string' });
  for (const content of [']]<v/>>', ']<v/>]>', ']<v/>]<v/>>', 'a\r<v/>\nb']) {
    const source = `<box>${content}</box>`;
    const text = edited(mapped, source, (read) => read.value?.splice(0));
    const [after, before] = [text, source].map((xml) => parseDocument(xml).documentElement?.textContent);
    assert.equal(after, before);
    assert.deepEqual(mapped.read(text).value, []);
  }
});

test('a comment with a blank line below it belongs to no item', () => {
  const mapped = boxOf<number[]>({ element: 'v', list: true, type: 'int' });
  const document = (first: number, second: number) =>
    `<box> <!-- a -->\n  <!-- b -->\n\n  <v>${first}</v>\n  <v>${second}</v>\n  <!-- c -->\n</box>`;
  assert.equal(
    edited(mapped, document(1, 2), ({ value }) => value?.reverse()),
    document(2, 1),
  );
});

test('a removed field leaves its comment, and takes a wrapper that holds nothing else', () => {
  const remove = (pom: Project) => Object.assign(pom, { version: undefined, finalName: undefined });
  assertEdit(remove, '\n    <version>1.0</version>', '');
  const within = (content: string) => `<project xmlns="${POM}">${content}</project>`;
  assert.equal(edited(project, within('<build><finalName>f</finalName></build>'), remove), within(''));
  for (const rest of ['<other/>', '<!-- why -->', '<plugins/>'])
    assert.equal(
      edited(project, within(`<build><finalName>f</finalName>${rest}</build>`), remove),
      within(`<build>${rest}</build>`),
    );
  assert.equal(edited(project, within('<build/>'), remove), within('<build/>'));
});

test('an item that moves to another list is indented anew', () => {
  const text = edited(project, SOURCE, (pom) => pom.plugins.push(...pom.dependencies.splice(0, 1)));
  const plugin = A.replaceAll('\n', '\n    ').replaceAll('dependency', 'plugin');
  const build = `\n    <build>\n        <plugins>${plugin}\n        </plugins>\n    </build>`;
  assert.equal(text, SOURCE.replace(A, '').replace('</dependencies>', `$&${build}`));
});

test('an item from another document brings the prefixes that it uses', () => {
  const other = project.read(
    `<p:project xmlns:p="${POM}" xmlns:x="urn:other" xmlns:unused="urn:u"><p:dependencies>` +
      '<p:dependency><p:artifactId>c</p:artifactId><x:a/><bare/></p:dependency></p:dependencies></p:project>',
  );
  const text = edited(project, SOURCE, (pom) => pom.dependencies.push(...other.dependencies));
  const namespaceOf = (name: string) => parseDocument(text).getElementsByTagName(name)[0]?.namespaceURI;
  assert.deepEqual(['x:a', 'bare', 'x:unknown'].map(namespaceOf), ['urn:other', null, 'urn:x']);
  assert.equal(project.read(text).dependencies[2]?.artifactId, 'c');
  assert.doesNotMatch(text, /unused/);
});

test('an item from another document takes on the line ends of this one', () => {
  const item = `<!-- two
    lines -->
    <dependency a="1"
      b="2"><artifactId>c</artifactId><note>two
    lines</note></dependency>`;
  const other = `<project xmlns="${POM}"><dependencies>\n    ${item}\n</dependencies></project>`;
  for (const [from, to] of [
    ['\r\n', '\n'],
    ['\n', '\r\n'],
  ] as const) {
    const { dependencies } = project.read(other.replaceAll('\n', from));
    const text = edited(project, SOURCE.replaceAll('\n', to), (pom) =>
      pom.dependencies.push(...dependencies),
    );
    assert.deepEqual(new Set(text.match(/\r?\n/g)), new Set([to]));
    assert.equal(text.match(/two\s+lines/g)?.length, 2);
  }
});

test('of the elements that repeat a name as their key, the last counts, and the others stay ahead of it', () => {
  const pomWith = (properties: string) =>
    `<project xmlns="${POM}"><properties>${properties}</properties></project>`;
  const source = pomWith('<a>1</a><b>2</b><c>3</c><b>4</b><a>5</a>');
  assert.deepEqual([...(project.read(source).properties ?? [])].join(' '), 'c,3 b,4 a,5');
  const cases: Array<[entries: Record<string, string>, expected: string]> = [
    [{ c: '3', b: '4', a: '5' }, '<a>1</a><b>2</b><c>3</c><b>4</b><a>5</a>'],
    [{ c: '3', b: '4', a: '6', d: '7' }, '<a>1</a><b>2</b><c>3</c><b>4</b><a>6</a><d>7</d>'],
    [{ c: '3', b: '4' }, '<b>2</b><c>3</c><b>4</b>'],
    [{ a: '5', b: '4', c: '3' }, '<a>1</a><b>2</b><a>5</a><b>4</b><c>3</c>'],
  ];
  for (const [entries, expected] of cases) {
    const properties = new Map(Object.entries(entries));
    const text = edited(project, source, (pom) => Object.assign(pom, { properties }));
    assert.equal(text, pomWith(expected));
    assert.deepEqual([...(project.read(text).properties ?? [])], [...properties]);
  }
});

test('an item that moves out of its namespace leaves its content in it', () => {
  class Two {
    inside = [dependencyOn('')];
    outside = [dependencyOn('')];
  }
  const two = mapping(Two, {
    element: 'two',
    namespace: POM,
    fields: {
      inside: { element: 'in', list: true, type: dependency },
      outside: { element: 'out', namespace: null, list: true, type: dependency },
    },
  });
  for (const own of ['', ` xmlns="${POM}"`]) {
    const xml = `<two xmlns="${POM}"><in${own}><artifactId>a</artifactId></in></two>`;
    const text = edited(two, xml, ({ inside, outside }) => outside.push(...inside.splice(0)));
    assert.equal(two.read(text).outside[0]?.artifactId, 'a');
  }
});

test('a part of a document is written as a document of its own', () => {
  assert.equal(
    dependency.write(project.read(SOURCE).dependencies[0] as never),
    `<?xml version="1.0" encoding="UTF-8"?>\n<dependency scope='x' xmlns='${POM}'>\n` +
      '  <optional>1</optional>\n  <artifactId>a</artifactId>\n</dependency>\n',
  );
});

test('a changed value keeps the style of the old one', () => {
  const styles: Array<[string, string, unknown, string]> = [
    ['boolean', '1', false, '0'],
    ['int', '\n  1\n', 2, '\n  2\n'],
    ['int', '<!-- a -->1<!-- b -->', 2, '<!-- a -->2<!-- b -->'],
    ['string', '<![CDATA[a]]>', '<b>', '<![CDATA[<b>]]>'],
    ['string', '<![CDATA[a]]>', ']]>', ']]&gt;'],
    ['date', '2024-01-01', new Date('2025-02-03Z'), '2025-02-03'],
    ['date', '2024-01-01T00:00:00+02:00', new Date('2025-02-03Z'), '2025-02-03T02:00:00+02:00'],
  ];
  for (const [type, before, value, after] of styles) {
    const mapped = boxOf<unknown>({ element: 'v', type: type as 'string' });
    const text = edited(mapped, `<box><v>${before}</v></box>`, (read) => Object.assign(read, { value }));
    assert.equal(text, `<box><v>${after}</v></box>`);
  }
  const mapped = boxOf<string>({ attribute: 'v', type: 'string' });
  assert.equal(
    edited(mapped, "<box v = 'a' />", (read) => Object.assign(read, { value: "'" })),
    "<box v = '&apos;' />",
  );
});

test('a change inside a Date is seen', () => {
  const mapped = boxOf<Date>({ attribute: 'v', type: 'date' });
  assert.equal(
    edited(mapped, '<box v="2024-01-01"/>', ({ value }) => value?.setUTCDate(2)),
    '<box v="2024-01-02"/>',
  );
});

test('writing leaves the source alone, so a change can be taken back', () => {
  const pom = project.read(SOURCE);
  const removed = pom.dependencies.splice(0);
  assert.notEqual(project.write(pom), SOURCE);
  pom.dependencies = removed;
  assert.equal(project.write(pom), SOURCE);
});

test('placeholders are filled from the settings, and written back as they stood', () => {
  const xml = `<project xmlns="${POM}">
    <version>\${major}.\${minor}</version>
    <name>\${unknown} \${constructor}</name>
    <modules><module>\${major}</module></modules>
    <parent><artifactId>\${markup}</artifactId><optional>\${flag}</optional></parent>
  </project>`;
  const settings = { major: 1, minor: '${major}', flag: true, markup: '<$&>' };
  for (const given of [settings, new Map(Object.entries(settings))]) {
    const pom = project.read(xml, { settings: given });
    assert.deepEqual(
      [pom.version, pom.name, pom.modules, pom.parent?.artifactId, pom.parent?.optional],
      ['1.${major}', '${unknown} ${constructor}', ['1'], '<$&>', true],
    );
    assert.equal(project.write(pom), xml);
    pom.version = '3';
    assert.deepEqual(changedLines(xml, project.write(pom)), ['<version>3</version>']);
  }
  fails(() => project.read(xml), 'BAD_LITERAL', /Give flag a value in `settings`/);
});

test('bytes go back into their own encoding', () => {
  const mapped = boxOf<string>({ attribute: 'v', type: 'string' });
  const document = (encoding: string, comment: string, value: string) =>
    `<?xml version="1.0" encoding="${encoding}"?><!--${comment}--><box v="${value}"/>`;
  const encodings: Array<[(value: string) => Buffer, string]> = [
    [(value) => Buffer.from(`\uFEFF${document('UTF-8', 'é', value)}`), '€'],
    [(value) => Buffer.from(`\uFEFF${document('UTF-16', 'é', value)}`, 'utf16le'), '€'],
    [(value) => Buffer.from(`\uFEFF${document('UTF-16', 'é', value)}`, 'utf16le').swap16(), '€'],
    [(value) => Buffer.from(document('ISO-8859-1', 'é', value), 'latin1'), '&#8364;'],
    [(value) => Buffer.from(document('windows-1252', '\x80', value), 'latin1'), '&#8364;'],
    [(value) => Buffer.from(document('Shift_JIS', '\x93\xfa\x96\x7b', value), 'latin1'), '&#8364;'],
  ];
  for (const [bytesWith, euro] of encodings) {
    const read = mapped.read(bytesWith('a'));
    assert.deepEqual(Buffer.from(mapped.writeBytes(read)), bytesWith('a'));
    read.value = '€';
    assert.deepEqual(Buffer.from(mapped.writeBytes(read)), bytesWith(euro));
    assert.equal(mapped.read(Buffer.from(mapped.write(read))).value, '€', 'the text is stored as UTF-8');
  }
});

test('a DOM serves as the source, and so does one of its elements', () => {
  assert.ok(project.equals(project.read(parseDocument(SOURCE)), project.read(SOURCE)));
  const element = parseDocument(SOURCE).getElementsByTagName('dependency')[0];
  assert.equal(dependency.read(element as never).optional, true);
});

test('`unwrap` finds the document behind proxies', async () => {
  const { reactive, toRaw } = await import('vue');
  const pom = reactive(project.read(SOURCE));
  pom.dependencies = pom.dependencies.toReversed();
  assert.equal(project.write(pom, { unwrap: toRaw }), SOURCE.replace(A + B, B + A));
});

test('a new document has a declaration and the indentation asked for', () => {
  assert.equal(
    project.write(Object.assign(new Project(), { artifactId: 'a', modules: ['m'] }), { indent: '\t' }),
    `<?xml version="1.0" encoding="UTF-8"?>\n<project xmlns="${POM}">\n\t<artifactId>a</artifactId>\n` +
      '\t<modules>\n\t\t<module>m</module>\n\t</modules>\n</project>\n',
  );
});

test.run();
