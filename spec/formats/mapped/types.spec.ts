import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import { temporaryFolder } from '../../support/external.js';

const inProject = (path: string): string => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

const PRELUDE = `
import { loadXmlBean, type Mapping, mapping } from ${JSON.stringify(inProject('lib/formats/mapped/index.js'))};
enum Level { Low, High }
class Part { id = ''; }
class Wheel extends Part { size = 0; }
class Other { weight = 0; }
class Car {
  name = ''; doors = 0; sold?: boolean; serial = 0n; built = new Date(); key = new Uint8Array();
  fuel: 'gas' | 'none' = 'gas'; level = Level.Low; owner: string | null = null; home = new Other();
  main?: Part; parts: Part[] = []; tags: readonly string[] = []; prices = new Map<string, number>();
  labels = new Set<string>(); either: string | Part = ''; trailer?: Car;
  drive(): void {}
}
const part = mapping(Part, { element: 'part', fields: { id: { attribute: 'id', type: 'id' } } });
const other = mapping(Other, { fields: {} });
declare const car: Mapping<Car>;
const e = 'e';
`;
const field = (text: string): string => `mapping(Car, { element: 'car', fields: { ${text} } });`;

const GOOD = [
  field("labels: { element: e, namespace: [e, null], set: true, type: 'string' }"),
  field("labels: { attribute: e, set: true, type: 'string' }"),
  "loadXmlBean(Car, '', { types: { labels: 'String', built: 'java.util.Date', key: 'Binary' }, sets: ['labels'] });",
  field(
    "name: { element: e, type: 'string', required: true }, doors: { attribute: e, type: 'int', default: 4 }",
  ),
  field("sold: { text: true, type: 'boolean' }, serial: { element: e, type: 'bigint' }"),
  field("built: { element: e, type: 'date' }, key: { element: e, type: 'bytes' }"),
  field(
    "fuel: { element: e, type: { enum: ['gas', 'none'] } }, level: { element: e, type: { enum: Level } }",
  ),
  field("owner: { element: e, type: 'string', nillable: true, emptyAsNull: true }"),
  field(
    'home: { element: e, type: { toText: (value) => value.weight.toFixed(), fromText: () => new Other() } }',
  ),
  field('main: { attribute: e, type: { ref: part } }, trailer: { element: e, type: () => car }'),
  field(
    "parts: { element: e, wrapper: e, list: true, type: part }, tags: { attribute: e, list: true, type: 'string' }",
  ),
  field("prices: { element: e, type: 'number', map: { key: { attribute: e, type: 'string' } } }"),
  field("prices: { wrapper: e, type: 'int', map: { key: 'name' } }"),
  field("either: { choice: [{ element: e, type: 'string' }, { element: e, type: part }] }"),
  "mapping(Wheel, { extends: part, fields: { size: { attribute: e, type: 'int' } } }).read('').size.toFixed();",
  "mapping(Part, { fields: {}, create: ({ id = '' }) => Object.assign(new Part(), { id }) });",
  "part.write(new Wheel()); part.clone(new Wheel()).size; part.readInto(new Wheel(), '').size;",
  "loadXmlBean(Car, '', { types: { doors: 'short', serial: 'long', tags: 'String', main: part }, classes: { part } });",
];

const BAD = [
  field("labels: { element: e, list: true, type: 'string' }"),
  field("labels: { element: e, set: true, type: 'int' }"),
  field("tags: { element: e, set: true, type: 'string' }"),
  field("name: { element: e, set: true, type: 'string' }"),
  field("nmae: { element: e, type: 'string' }"),
  field("drive: { element: e, type: 'string' }"),
  field("name: { element: e, type: 'int' }"),
  field("doors: { element: e, type: 'string' }"),
  field("serial: { element: e, type: 'number' }"),
  field("built: { element: e, type: 'string' }"),
  field("sold: { element: e, type: 'bool' }"),
  field("fuel: { element: e, type: 'string' }"),
  field("fuel: { element: e, type: { enum: ['gas', 'coal'] } }"),
  field("name: { type: 'string' }"),
  field('name: { element: e }'),
  field("name: { element: e, attribute: e, type: 'string' }"),
  field("name: { element: e, type: 'string', requird: true }"),
  field("name: { element: e, type: 'string', default: 1 }"),
  field("name: { element: e, type: 'string', nillable: true }"),
  field("name: { element: e, type: 'string', list: true }"),
  field('name: { element: e, type: { toText: String, fromText: Number } }'),
  field("tags: { element: e, type: 'string' }"),
  field("tags: { element: e, list: true, type: 'int' }"),
  field('parts: { element: e, type: part }'),
  field('parts: { element: e, list: true, type: other }'),
  field('main: { element: e, type: other }'),
  field('main: { attribute: e, type: part }'),
  field('main: { attribute: e, type: { ref: other } }'),
  field('trailer: { element: e, type: () => part }'),
  field("prices: { element: e, type: 'number', map: { key: { attribute: e, type: 'int' } } }"),
  field("prices: { element: e, type: 'string', map: { key: { attribute: e, type: 'string' } } }"),
  field("either: { choice: [{ element: e, type: 'int' }] }"),
  'mapping(Wheel, { extends: other, fields: {} });',
  'mapping(Part, { fields: {}, create: () => new Other() });',
  'part.write(new Other());',
  "part.read('').size;",
  "loadXmlBean(Car, '', { types: { dors: 'int' } });",
  "loadXmlBean(Car, '', { types: { doors: 'long' } });",
];

test('tsc accepts each good mapping, and refuses each bad one', () => {
  const cwd = temporaryFolder();
  const lines = [...PRELUDE.split('\n'), ...GOOD, ...BAD];
  writeFileSync(join(cwd, 'mappings.mts'), lines.join('\n'));
  const config = {
    extends: inProject('tsconfig.json'),
    compilerOptions: {
      noEmit: true,
      rootDir: parse(cwd).root,
      declaration: false,
      typeRoots: [inProject('node_modules/@types')],
    },
    include: ['mappings.mts', inProject('spec/formats/mapped/formats')],
  };
  writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify(config));
  const tsc = [inProject('node_modules/typescript/bin/tsc'), '--pretty', 'false'];
  const { stdout } = spawnSync(process.execPath, tsc, { cwd, encoding: 'utf8' });

  const errors = stdout.split('\n').filter((line) => /\berror TS\d+/.test(line));
  const blamed = errors.map((error) => lines[Number(/^mappings\.mts\((\d+),/.exec(error)?.[1]) - 1] ?? error);
  assert.deepEqual([...new Set(blamed)], BAD);
});

test.run();
