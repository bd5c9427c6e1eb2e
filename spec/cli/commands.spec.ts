import assert from 'node:assert/strict';
import { chmodSync, readFileSync, statSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { test } from 'uvu';
import { embed, parse, stringify } from '../../lib/index.js';
import { scratch } from '../node/support.js';
import { bankArchive, command, output, refused, registry, sampleBank } from './support.js';

const BANK = bankArchive();
const INDENTED = bankArchive({ indent: 2 });
const HOST = "<?xml version='1.0'?>\r\n<svg xmlns='urn:svg' ><metadata/><g class='bank.Account'/></svg>";
const TWO = embed(embed(HOST, [1], { name: 'a' }), [2], { name: 'b' });
const DAMAGED = INDENTED.replace('>7<', '>1,5<').replace('objectREF="1"', 'objectREF="99"');

test('bad usage exits with 2, and says where the help is', async () => {
  const mistakes: Array<[string, RegExp]> = [
    ['frobnicate', /not one of the commands: check, query/],
    ['constructor', /not one of the commands/],
    ['check', /FILE is missing/],
    ['query -', /XPATH is missing/],
    ['extract a b', /"b" is one too many/],
    ['check - --wat', /unknown option '--wat'\.\nSee: domarchive check --help\n$/],
    ['check - --name', /argument missing/],
    ['check - --limit sise=1', /one of size, depth/],
    ['query - //[', /not valid XPath/],
    ['query - //object/field("id")', /no step of a path/],
    ['extract - --at //[', /not valid XPath/],
    ['query - $x', /\$x has no value/],
    ['query - . --var x', /name=value/],
    ['format - --write', /standard input/],
    ['format a b', /need --write/],
    ['format - --indent two', /whole number/],
    ['embed - -', /only once/],
    ['convert -', /needs --to/],
    ['convert - --to yaml', /one of archive, javabeans/],
    ['graph - --depth=-1', /whole number/],
  ];
  for (const [line, message] of mistakes) await refused(line.split(' '), BANK, 2, message);
  await refused([], '', 2, /^Usage:/);
});

test('each command has help with examples, and bad input gives it one line and the exit code 1', async () => {
  const general = await output(['--help']);
  for (const line of ['check', 'query .', 'format', 'embed -', 'extract', 'convert --to json', 'graph']) {
    const [name = '', ...rest] = line.split(' ');
    const example = new RegExp(`Examples:[^]*\n {2}domarchive ${name} `);
    assert.match(general, example);
    assert.match(await output([name, '-h']), example);
    assert.equal(await output(['help', name]), await output([name, '--help']));
    await refused([name, 'absent.xml', ...rest], BANK, 1, /^absent\.xml: .*does not exist[^\n]*\n$/);
    for (const input of ['', '<a>', '{"a":', '\xFF\0\x01'].filter(() => name !== 'check')) {
      const file = scratch('bad.xml', Buffer.from(input, 'latin1'));
      await refused([name, file, ...rest], BANK, 1, /^\S+bad\.xml:[^\n]+\n$/);
    }
  }
  assert.equal(await output(['--version']), `${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`);
});

test('check lists every problem of every file and archive, each on a line with its place', async () => {
  assert.equal(await output(['check', '-'], TWO), '');
  const files = [DAMAGED, BANK, '<a>\n<b></a>', '{}', TWO.replace('>2<', '>\n\x9B<')].map((text) =>
    scratch('f.xml', text),
  );
  const { code, out, err } = await command(['check', 'absent.xml', ...files]);
  assert.deepEqual([code, err.split(':')[0]], [1, 'absent.xml']);
  const lines = out.trimEnd().split('\n');
  const places = lines.map((line) => /^(.+):(\d+):\d+: \S/.exec(line) ?? assert.fail(line));
  const lineOf = (text: string): number => DAMAGED.split('\n').findIndex((line) => line.includes(text)) + 1;
  assert.deepEqual(
    places.map(([, file = '', line]) => [files.indexOf(file), Number(line)]),
    [
      [0, lineOf('1,5')],
      [0, lineOf('"99"')],
      [2, 2],
      [3, 1],
      [4, 2],
    ],
  );
  assert.match(out, /accounts\[0\]\.id: expected a decimal number/);
  assert.ok(!out.includes('\x9B'));
});

test('query prints elements, attributes, text and scalars, and never looks at the host', async () => {
  const query = (...words: string[]) =>
    output(['query', '-', ...words], embed(HOST, sampleBank(), { registry }));
  const owners = "field(//*[@class='bank.Account'], 'owner')";
  assert.equal(
    await query(owners),
    '<string field="owner">Ada</string>\n<string field="owner">Grace</string>\n',
  );
  assert.equal(await query(`${owners}/text()`), 'Ada\nGrace\n');
  assert.equal(await query("//*[field('id') = $id]/@class", '--var', 'id=8'), 'bank.Account\n');
  assert.equal(await query("count(//*[@class='bank.Account'])"), '2\n');
  assert.equal(await query('concat($a, $b)', '--var', `a=='"`, '--var=b='), `='"\n`);
  assert.equal(await query('//nothing'), '');
  assert.match(await query('/'), /^<archive objectArchive/);
  assert.deepEqual(JSON.parse(await query(owners, '--json')), ['Ada', 'Grace']);
  assert.deepEqual(JSON.parse(await query('//nothing', '--json')), []);
  assert.equal(await query('1 = 1', '--json'), 'true\n');
  const accounts = JSON.parse(await query("//*[@class='bank.Account']", '--json'));
  assert.deepEqual([accounts[0].id, accounts[1].id, accounts[0].partner], [7, 8, { $ref: accounts[1].$id }]);
});

test('of several archives, --name picks one', async () => {
  await refused(['query', '-', '//number'], TWO, 1, /"a", "b".*--name/);
  await refused(['extract', '-', '--name', 'c'], TWO, 1, /no archive named "c"/);
  assert.equal(await output(['query', '-', 'sum(//number)', '--name', 'b'], TWO), '2\n');
});

test('format indents as the writer does, changes no value, and changes nothing the second time', async () => {
  assert.equal(await output(['format', '-'], gzipSync(BANK)), `${INDENTED}\n`);
  assert.equal(await output(['format', '-'], `${INDENTED}\n`), `${INDENTED}\n`);
  const blanks = [' ', '\n a\n', ''];
  assert.deepEqual(parse(await output(['format', '-', '--indent', 'tab'], stringify(blanks))), blanks);
  const balanced = await output(['format', '-', '--balance'], BANK);
  assert.equal(await output(['query', '-', 'count(//array/*[@class])'], balanced), '2\n');
  assert.deepEqual(parse(balanced, { registry }), sampleBank());
});

test("format reaches each archive of a host, and keeps the host's bytes", async () => {
  const utf16 = (text: string): Buffer => Buffer.from(`\uFEFF${text}`, 'utf16le');
  const { bytes } = await command(['format', '-'], utf16(TWO));
  assert.equal(bytes.toString('utf16le').match(/\r\n {4}<number>/g)?.length, 2);
  assert.deepEqual(
    Buffer.from(bytes.toString('utf16le').replace(/<archive.*<\/archive>/s, ''), 'utf16le'),
    utf16(HOST),
  );
});

test("format follows a host's margin, and takes archives of one name and with a prefix", async () => {
  const archive = stringify(['\n'], { namespace: { uri: 'urn:a', prefix: 'a' }, suidCheck: false });
  const formatted = await output(['format', '-'], `<host>\n\t${archive}\n\t${archive}\n</host>`);
  const expected =
    /\n\t<a:archive .*\n\t {2}<a:array .*\n\t {4}<a:string.*\n\t {2}<\/a:array>\n\t<\/a:archive>/g;
  assert.equal(formatted.match(expected)?.length, 2);
  assert.equal(await output(['format', '-'], formatted), formatted);
});

test('format --write keeps permissions and compression, and leaves a bad file alone', async () => {
  const files = [
    scratch('cut.xml', BANK.slice(0, -9)),
    scratch('a.xml', BANK),
    scratch('b.xml.gz', gzipSync(BANK)),
  ] as const;
  chmodSync(files[1], 0o640);
  await refused(['format', '--write', ...files], '', 1, /^\S+cut\.xml:1:\d+: [^\n]+\n$/);
  assert.equal(readFileSync(files[0], 'utf8'), BANK.slice(0, -9));
  assert.equal(readFileSync(files[1], 'utf8'), `${INDENTED}\n`);
  assert.equal(gunzipSync(readFileSync(files[2])).toString(), `${INDENTED}\n`);
  const { mode, ino } = statSync(files[1]);
  await output(['format', '--write', files[1]]);
  assert.deepEqual([mode & 0o777, statSync(files[1]).ino], [0o640, ino]);
});

test('extract gives back what embed put in', async () => {
  const [host, at] = [scratch('host.svg', HOST), "//*[local-name()='metadata']"];
  const both = await output(['embed', host, '-', '--at', at], INDENTED);
  assert.equal(both.replace(/><archive.*<\/metadata>/s, '/>'), HOST);
  assert.equal(await output(['extract', '-'], both), `${INDENTED}\n`);
  const twice = await output(['embed', '-', scratch('one.xml', stringify(1))], both);
  assert.equal(await output(['extract', '-', '--at', at], twice), `${INDENTED}\n`);
  await refused(['extract', '-', '--at', '//none'], twice, 1, /selects no element/);
  await refused(['embed', host, '-', '--at', '//none'], BANK, 1, /selects no element/);
});

test('embed names the archive, and replaces one only if asked to, with one that is sound', async () => {
  const host = scratch('host.svg', TWO);
  const words = ['embed', host, '-', '--name', 'a', '--write'];
  await refused(words, BANK, 1, /already holds.*--replace/);
  await refused([...words, '--replace'], DAMAGED, 1, /^<stdin>:\d+:\d+: /);
  assert.equal(readFileSync(host, 'utf8'), TWO);
  assert.equal(await output([...words, '--replace'], bankArchive({ name: 'other' })), '');
  assert.deepEqual(parse(readFileSync(host), { name: 'a', registry }), sampleBank());
  assert.deepEqual(parse(readFileSync(host), { name: 'b' }), [2]);
});

test('--limit applies to the unpacked size', async () => {
  await refused(['graph', '-', '--limit', 'size=500'], gzipSync(BANK), 1, /limits\.size.*--limit/);
});

test('format --balance refuses a damaged archive, and prints nothing', async () => {
  const sound = stringify([[/\d/]]);
  const damaged = [
    sound.replace('<regexp', '<regexp escaped="true"'),
    sound.replace('</archive>', '<object objectREF="3">lost</object></archive>'),
    sound.replace('</archive>', '<object objectREF="9"/></archive>'),
    sound.replace('<archive', '<archive sequence="2"'),
  ];
  for (const input of damaged) {
    const { code, out } = await command(['format', '-', '--balance'], input);
    assert.deepEqual([code, out], [1, ''], input);
  }
});

test.run();
