// The other things that format 1 stores, as its release wrote them. Never change or regenerate one.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import { writeJavaBeans } from '../../lib/formats/java/javabeans/index.js';
import { writeUnidata } from '../../lib/formats/java/unidata/index.js';
import { writeXmi } from '../../lib/formats/xmi/index.js';
import { parse } from '../../lib/index.js';
import { openPreferences } from '../../lib/node/index.js';
import { registry } from './java-classes.js';
import { settings } from './settings.js';

const fileOf = (name: string): URL => new URL(`format-1/${name}`, import.meta.url);
const frozen = (name: string): string => readFileSync(fileOf(name), 'utf8');

test('Java types in the annotations of an archive give the same Java files', () => {
  const options = { registry };
  const [beans, unidata] = ['beans', 'unidata'].map((name) =>
    parse(frozen(`java/${name}-archive.xml`), options),
  );
  assert.equal(writeJavaBeans(beans, options), frozen('java/beans.xml'));
  assert.equal(writeUnidata(unidata, options), frozen('java/unidata.xml'));
});

test('Java types under `$java` in JSON give the same Java file', () => {
  const [beans, unidata] = ['beans', 'unidata'].map((name) => JSON.parse(frozen(`java/${name}.json`)));
  assert.equal(writeJavaBeans([beans], { indent: 2 }).trim(), frozen('java/beans-from-json.xml').trim());
  assert.equal(writeUnidata(unidata, { indent: 2 }).trim(), frozen('java/unidata-from-json.xml').trim());
});

test('the archives hold every key of the Java metadata, and each form', () => {
  const all = (frozen('java/beans-archive.xml') + frozen('java/unidata-archive.xml')).replaceAll(
    '&quot;',
    '"',
  );
  const keys =
    'type wrappers cleared items entries parameters types fields spellings turns itemsTurn pauses pinned';
  const words = `${keys} attributes form valueOf varargs factory content`.split(' ');
  assert.deepEqual(
    words.filter((word) => !all.includes(`"${word}"`)),
    [],
  );
});

test('an archived CAS gives the same XMI', () => {
  assert.equal(writeXmi(parse(frozen('xmi/cas-archive.xml')), { indent: 1 }), frozen('xmi/cas.xmi'));
});

for (const format of ['domarchive', 'jdk', 'xmlstore']) {
  test(`preferences in the format ${format} hold each value`, async () => {
    const preferences = await openPreferences(fileOf(`preferences/${format}.xml`), { registry });
    assert.equal(preferences.format, format);
    for (const [path, expected] of Object.entries(settings())) {
      const names = path.split('/');
      const key = names.pop();
      const value = names.reduce((node, name) => node.node(name), preferences).get(key);
      for (const bean of [value].flat()) delete bean?.$java;
      assert.deepEqual(value, expected, path);
    }
  });
}

test.run();
