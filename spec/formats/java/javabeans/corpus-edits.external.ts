import assert from 'node:assert/strict';
import fc from 'fast-check';
import { suite } from 'uvu';
import { javaTypeOf, readJavaBeans, writeJavaBeans } from '../../../../lib/formats/java/javabeans/index.js';
import { output } from '../../../cli/support.js';
import { shown } from './judge.js';
import { compileStubs, corpusDocuments } from './stubs.js';

const test = suite('real JavaBeans files, judged by the JDK');

const all = [...corpusDocuments()];
const stubs = compileStubs(all.map(([, xml]) => xml));
const originals = shown(
  all.map(([, xml]) => xml),
  stubs,
);
const documents = all
  .map(([name, xml], at) => ({ name, xml, seen: originals[at] as string }))
  .filter(({ seen }) => !seen.includes('EXCEPTION'));

test('the JDK runs all the files but the one that needs a display', () => {
  const refused = all.filter((_, at) => originals[at]?.includes('EXCEPTION')).map(([name]) => name);
  assert.deepEqual(refused, ['harmony-Choice.xml 0']);
});

/** A change to what was read, and what the JDK should show in place of what. */
interface Edit {
  apply(): void;
  readonly before: RegExp;
  readonly after: string;
}

const NUMBER = /^(Byte|Short|Integer|Long|Float|Double)\(.*\)$/;

/** Every string, number and boolean in a property, an item or an entry can be replaced, and every list can grow. */
function possibleEdits(root: object): Edit[] {
  const edits: Edit[] = [];
  const holders = new Set<object>([root]);
  const notLists = new Set<unknown>();
  for (const holder of holders) {
    const isMap = holder instanceof Map;
    for (const [key, value] of isMap ? holder : Object.entries(holder)) {
      if (typeof value === 'object' && value !== null) holders.add(value);
      if (!isMap && /^(\$|arguments$)/.test(key)) notLists.add(value);
      // The arguments of the JDK's own classes have meanings, as a font's style has.
      if (!isMap && key === '$arguments' && /^javax?\./.test(Reflect.get(holder, '$class')))
        holders.delete(value);
      if (!isMap && /^(\$|method$|field$|class$)/.test(key)) continue;
      const set = (next: unknown) => () => (isMap ? holder.set(key, next) : Reflect.set(holder, key, next));
      if (typeof value === 'boolean')
        edits.push({ apply: set(!value), before: /^Boolean\(.*\)$/, after: `Boolean(${!value})` });
      else if (typeof value === 'number' || typeof value === 'bigint')
        edits.push({ apply: set(typeof value === 'bigint' ? 123n : 123), before: NUMBER, after: '$1(123)' });
      else if (typeof value === 'string' && value.length > 1)
        edits.push({ apply: set('<é\0'), before: /^String\(.*\)$/, after: 'String(<\\233\\0)' });
    }
    if (
      Array.isArray(holder) &&
      /List$|Vector$/.test(javaTypeOf(holder) ?? '') &&
      holder !== root &&
      !notLists.has(holder)
    )
      edits.push({ apply: () => holder.push('new'), before: /^$/, after: 'String(new)' });
  }
  return edits;
}

/** The one stretch of tokens in which two of the judge's lines differ. */
function difference(first: string, second: string): [before: string, after: string] {
  const [old, now] = [first, second].map(
    (line) => line.match(/\w+\(.*?\)(?=[ =\]]|$)|[^\s\]=[]+|[[\]=]/g) ?? [],
  ) as [string[], string[]];
  while (old.length > 0 && old.at(-1) === now.at(-1)) {
    old.pop();
    now.pop();
  }
  const start = old.findIndex((token, at) => token !== now[at]);
  const [before = '', after = ''] = [old, now].map((tokens) =>
    tokens.slice(start < 0 ? old.length : start).join(' '),
  );
  return [before, after];
}

test('after one edit, the JDK sees just that edit, with the type that the file had there', () => {
  const choices = fc.sample(fc.noBias(fc.nat()), { seed: Number(process.env.SEED ?? 15), numRuns: 10 });
  const cases = documents.flatMap(({ name, xml, seen }) =>
    choices.flatMap((choice) => {
      const values = readJavaBeans(xml);
      const edits = possibleEdits(values);
      const edit = edits[choice % edits.length];
      edit?.apply();
      return edit ? { name, seen, edit, xml: writeJavaBeans(values) } : [];
    }),
  );
  assert.ok(cases.length > 200);
  const lines = shown(
    cases.map(({ xml }) => xml),
    stubs,
  );
  for (const [at, { name, seen, edit }] of cases.entries()) {
    const [before, after] = difference(seen, lines[at] as string);
    assert.match(before, edit.before, `${name}: ${before} became ${after}`);
    assert.equal(
      `${name}: ${after.replace('(123.0)', '(123)')}`,
      `${name}: ${before.replace(edit.before, edit.after)}`,
    );
  }
});

test('each file converts to JSON with no loss, and back to the same objects', async () => {
  const converted: string[] = [];
  for (const { xml } of documents) {
    const json = await output(['convert', '-', '--to', 'json', '--strict'], xml);
    converted.push(await output(['convert', '-', '--to', 'javabeans', '--strict'], json));
  }
  const lines = shown(converted, stubs);
  for (const [at, { name, seen }] of documents.entries())
    assert.equal(`${name}: ${lines[at]}`, `${name}: ${seen}`);
});

test.run();
