import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { test } from 'uvu';
import {
  type Cas,
  type FeatureStructure,
  readTypeSystem,
  readXmi,
  writeXmi,
} from '../../../lib/formats/xmi/index.js';
import { reachableRecords } from '../../../lib/formats/xmi/model/reachable-records.js';
import { corpusPath } from '../../support/external.js';
import { askUima, fileOf } from './judge.js';
import { ANNOTATION, descriptorOf, sampleCas, TYPES } from './samples.js';

const SEED = Number(process.env.SEED ?? 15);
const RUNS = Number(process.env.RUNS ?? 12);
const DOCUMENT = 'uima.tcas.DocumentAnnotation';

const VALUES: Record<string, readonly unknown[]> = {
  boolean: [true, false],
  byte: [-128, 0, 127],
  short: [-32768, 7],
  int: [0, 2, 2 ** 31 - 1],
  long: [-(2n ** 63n), 2n ** 53n + 1n],
  float: [0.1, -0, 1e-5, Number.NaN, Number.NEGATIVE_INFINITY],
  double: [5e-324, 1e21, 1 / 3],
  string: ['', ' a  b ', '<&>"\'\r\n\t', 'é😀', 'null'],
};

/** Makes one edit that `choices` picks. Returns it in the words of Judge.java, or nothing if there is none to make. */
function edit(cas: Cas, choices: number[]): string | undefined {
  const pick = <T>(list: readonly T[]): T => list[(choices.pop() ?? 0) % list.length] as T;
  const { typeSystem, history } = cas.schema;
  const wordOf = (value: unknown): string =>
    typeof value === 'object'
      ? `${value && history.idOf(value)}`
      : `=${encodeURIComponent(Object.is(value, -0) ? '-0' : `${value}`)}`;
  // UIMA owns sofas, and restores the span of a DocumentAnnotation whenever it loads a text.
  const records = ([...reachableRecords(cas)] as FeatureStructure[]).filter(
    (record) =>
      history.idOf(record) &&
      record.$type !== 'uima.cas.Sofa' &&
      !typeSystem.isSubtype(record.$type, DOCUMENT),
  );
  const valueFor = (kind: string, range = 'uima.cas.TOP'): unknown =>
    pick(VALUES[kind] ?? [null, ...records.filter(({ $type }) => typeSystem.isSubtype($type, range))]);

  const [view, record] = [pick(cas.views), pick(records)];
  const action = pick(['add', 'remove', ...Array(8).fill('change')]);
  if (action !== 'change' && !history.idOf(view.sofa)) return undefined;
  if (action === 'add') return cas.typeOf(view.add(ANNOTATION, { end: 1 })) && `add ${wordOf(view.sofa)} 0 1`;
  if (!record) return undefined;
  if (action === 'remove')
    return view.remove(record) ? `remove ${wordOf(view.sofa)} ${wordOf(record)}` : undefined;

  const feature = pick(
    [...(typeSystem.features(record.$type)?.values() ?? [])].filter(({ name }) => name !== 'sofa'),
  );
  if (!feature) return undefined;
  const { name, kind, range, collection, isInline, allowedValues } = feature;
  if (Array.isArray(record)) {
    if (record.length === 0) return undefined;
    const index = pick([...record.keys()]);
    record[index] = valueFor(kind);
    return `slot ${wordOf(record)} ${index} ${wordOf(record[index])}`;
  }
  const length = pick([null, 0, 1, 2, 4]);
  if (collection && length !== null) {
    const items = Array.from({ length }, () => valueFor(kind));
    record[name] = isInline ? items : cas.create(range, items);
    return ['items', wordOf(record), name, ...items.map(wordOf)].join(' ');
  }
  const isNull = collection || (kind === 'string' && length === null);
  record[name] = isNull ? null : allowedValues ? pick([...allowedValues]) : valueFor(kind, range);
  return `set ${wordOf(record)} ${name} ${wordOf(record[name])}`;
}

test('UIMA sees just the edits that were made, in the whole file and in every delta that is not refused', () => {
  const sample = [fileOf(descriptorOf(TYPES)), fileOf(writeXmi(sampleCas()))];
  const subjects = readdirSync(corpusPath('xmi'))
    // UIMA's strict reader refuses this one.
    .filter((name) => name !== 'cassis-lenient_cas')
    .map((name) => ['typesystem.xml', 'data.xmi'].map((file) => corpusPath('xmi', name, file)))
    .concat(Array(8).fill(sample)) as Array<[types: string, data: string]>;
  const plans = fc.array(fc.array(fc.nat(9999), { minLength: 12, maxLength: 12 }), {
    minLength: 1,
    maxLength: 5,
  });
  const scripts = fc.sample(fc.noBias(plans), { seed: SEED, numRuns: RUNS * subjects.length });

  let refused = 0;
  const trials = scripts.map((script, index) => {
    const [types, data] = subjects[index % subjects.length] as [string, string];
    const cas = readXmi(readFileSync(data), readTypeSystem(readFileSync(types)));
    // Some files give a sofa and a record one ID, so edits name records by their IDs in our copy.
    const sent = fileOf(writeXmi(cas));
    const since = cas.mark();
    const edits = script.flatMap((choices) => edit(cas, choices) ?? []);
    let delta: string | undefined;
    try {
      delta = fileOf(writeXmi(cas, { since }));
    } catch (error) {
      assert.equal(Object(error).code, 'BAD_DELTA');
      refused++;
    }
    const ours = [['load', types, fileOf(writeXmi(cas))], ...(delta ? [['merge', types, sent, delta]] : [])];
    return {
      name: `${data}: ${edits.join('; ')}`,
      commands: [['load', types, data], ['apply', types, sent, ...edits], ...ours],
    };
  });

  const answers = askUima(trials.flatMap(({ commands }) => commands));
  let changed = 0;
  for (const { name, commands } of trials) {
    const [original, expected, ...ours] = answers.splice(0, commands.length);
    if (original !== expected) changed++;
    for (const found of ours) assert.equal(`${name}\n${found}`, `${name}\n${expected}`);
  }
  console.log(`\n${trials.length} files: ${changed} changed for UIMA, ${refused} deltas refused.`);
  assert.ok(changed > trials.length / 2 && refused > 0 && refused < trials.length / 4);
});

test.run();
