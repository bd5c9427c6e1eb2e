// xmllint reads what a mapping wrote after seeded edits, and must see just those edits.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { test } from 'uvu';
import { canonical, corpusPath, run } from '../../../support/external.js';
import { GPX_1_0, GPX_1_1, gpx, Point } from '../formats/gpx.js';
import { POM, project } from '../formats/pom.js';
import { edited } from '../support.js';
import { editedLists, list } from './encoded-lists.js';
import { editedParagraphs, paragraph } from './mixed-content.js';

const settings = { seed: 20240305, numRuns: 25 };
const xpath = (xml: string, expression: string): string =>
  run('xmllint', ['--nonet', '--xpath', expression, '-'], { input: xml }).trim();

test('mixed content', () => {
  for (const { source, text, expected } of fc.sample(editedParagraphs, settings)) {
    const written = edited(paragraph, source, (read) => Object.assign(read, { text }));
    assert.equal(canonical(written), canonical(expected));
  }
});

test('legacy encodings, with new characters that they lack', () => {
  // Only characters that libxml2's decoders know too: they lack Microsoft's additions.
  const words = {
    Shift_JIS: ['\x93\xfa', '\xb1'],
    'EUC-JP': ['\xc6\xfc', '\x8f\xb0\xa1'],
    'ISO-2022-JP': ['\x1b$BF|\x1b(B', '\x1b$@K\\\x1b(B'],
    GB18030: ['\xc8\xd5', '\x94\x39\xfc\x36'],
    'KOI8-R': ['\xe4\xc1', '\xce'],
  };
  for (const [encoding, known] of Object.entries(words)) {
    for (const { source, change, expected } of fc.sample(editedLists(encoding, known), {
      ...settings,
      numRuns: 5,
    })) {
      const read = list.read(source);
      change(read);
      for (const item of read.items) item.name += 'ẞ\\~';
      assert.equal(canonical(list.writeBytes(read)), canonical(expected).replaceAll('</name>', 'ẞ\\~$&'));
    }
  }
});

test('a real track in each of its namespaces, with points that are new or come from another', () => {
  const track = readFileSync(corpusPath('hosts/track.gpx'), 'utf8');
  const versions = [GPX_1_1, GPX_1_0, ''].map((uri) => ({
    uri,
    text: track.replace(GPX_1_1, uri),
  }));
  const version = fc.constantFrom(...versions);
  const pointsOf = (read: ReturnType<typeof gpx.read>) => read.tracks[0]?.segments[0]?.points ?? [];
  const count = (xml: string, uri: string) => Number(xpath(xml, `count(//*[namespace-uri() = '${uri}'])`));
  for (const [target, other, at] of fc.sample(fc.tuple(version, version, fc.nat(2)), {
    ...settings,
    numRuns: 12,
  })) {
    const moved = pointsOf(gpx.read(other.text))[0] as Point;
    const written = edited(gpx, target.text, (read) => pointsOf(read).splice(at, 0, moved, new Point()));
    const first = "(//*[local-name() = 'trkpt'])[1]/descendant-or-self::*";
    const added = 1 + Number(xpath(other.text, `count(${first}[namespace-uri() = '${other.uri}'])`));
    assert.equal(count(written, target.uri), count(target.text, target.uri) + added);
  }
});

test('a real POM with entities that it does not declare', () => {
  const source = readFileSync(corpusPath('hosts/maven-pom.xml'), 'utf8').replace('<name>', '$&Sm&oslash;r ');
  const pom = project.read(source, { entities: { oslash: 'ø' } });
  pom.artifactId = 'changed';
  const declared = project.write(pom).replace('<project', '<!DOCTYPE project [<!ENTITY oslash "ø">]>$&');
  const child = (name: string) => `string(/*/*[local-name() = '${name}' and namespace-uri() = '${POM}'])`;
  assert.match(pom.name ?? '', /^Smør /);
  assert.deepEqual(
    [xpath(declared, child('name')), xpath(declared, child('artifactId'))],
    [pom.name, 'changed'],
  );
});

test.run();
