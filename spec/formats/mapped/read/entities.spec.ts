import assert from 'node:assert/strict';
import { test } from 'uvu';
import { fails } from '../../../support/failure.js';
import { dependency, POM, project } from '../formats/pom.js';
import { boxOf } from '../support.js';

const entities = { oslash: 'ø', tag: "<b a='\"'>&oslash;" };
const inElement = boxOf<string>({ element: 'v', type: 'string' });
const inAttribute = boxOf<string>({ attribute: 'v', type: 'string' });
const PROLOGS = ['', '<!DOCTYPE box [<!ENTITY other "x">]>', '<!DOCTYPE box SYSTEM "absent.dtd">'];

test('`entities` gives the text of undeclared ones, and without it the error names both', () => {
  for (const prolog of PROLOGS) {
    const source = `${prolog}<box v="Sm&oslash;r&tag;"><v>Sm&oslash;r&tag;</v></box>`;
    for (const mapped of [inElement, inAttribute]) {
      assert.throws(() => mapped.read(source), /oslash.*\n.*`entities`/);
      for (const given of [entities, new Map(Object.entries(entities))]) {
        const read = mapped.read(source, { entities: given });
        assert.equal(read.value, `Smør${entities.tag}`);
        assert.equal(mapped.write(read), source);
      }
    }
  }
});

test('the remedy is `entities` for a document that begins like HTML too', () => {
  const { remedy } = fails(() => inElement.read('<html>&nbsp;</html>'), 'MALFORMED_XML', /nbsp/);
  assert.equal(remedy, 'Give its text in the read option `entities`.');
});

test('what XML or the DTD declares wins, and nothing is inherited', () => {
  const source = '<!DOCTYPE box [<!ENTITY oslash "o">]><box><v>&oslash;&amp;</v></box>';
  assert.equal(inElement.read(source, { entities: { ...entities, amp: 'x' } }).value, 'o&');
  fails(() => inElement.read('<box><v>&toString;</v></box>', { entities }), 'MALFORMED_XML', /toString/);
});

test('an object that leaves its document takes the text of the entities along', () => {
  for (const prolog of PROLOGS) {
    const item = `<dependency x='&tag;'><artifactId>Sm&oslash;r</artifactId><y>&tag;</y></dependency>`;
    const source = `${prolog}<project xmlns="${POM}"><dependencies>${item}</dependencies></project>`;
    const { dependencies } = project.read(source, { entities });
    const other = Object.assign(project.read(`<project xmlns="${POM}"/>`), { dependencies });
    assert.equal(project.read(project.write(other)).dependencies[0]?.artifactId, 'Smør');
    assert.equal(dependency.read(dependency.write(dependencies[0] as never)).artifactId, 'Smør');
  }
});

test('bad entities are refused, and their growth is limited', () => {
  for (const bad of ['a', null, ['a'], { a: 1 }, { a: '\0' }])
    fails(() => inElement.read('<box/>', { entities: bad as never }), 'BAD_ARGUMENT', /entities/);
  const options = { entities: { a: 'x'.repeat(100) }, limits: { entityGrowth: 150 } };
  fails(() => inElement.read('<box><v>&a;&a;</v></box>', options), 'LIMIT_EXCEEDED');
});

test.run();
