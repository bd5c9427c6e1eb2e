import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import {
  DeltaWriter,
  embed,
  parse,
  parseDocument,
  Registry,
  serializeDocument,
  stringify,
  stringifyChunks,
  XmlWriter,
} from '../../lib/index.js';
import { Account, CASES, registry } from '../support/cases.js';
import { editorOf } from '../support/editing.js';
import { canonical, corpusFiles, run, temporaryFolder } from '../support/external.js';
import { archive, writerOf } from '../support/round-trip.js';
import { assertSameGraph } from '../support/same-graph.js';

const SCHEMA = fileURLToPath(new URL('../../docs/archive.xsd', import.meta.url));
/** Not a host's own element of that name, as Maven has. */
const OUR_ARCHIVE = /<archive [^>]*objectArchive.*?<\/archive>/s;
const everyCase = () => CASES.filter(({ name }) => name !== 'many escapes').map(({ make }) => make());

function filesOf(texts: readonly string[]): string[] {
  const folder = temporaryFolder();
  return texts.map((text, index) => {
    writeFileSync(join(folder, `${index}.xml`), text);
    return join(folder, `${index}.xml`);
  });
}

/** Asserts that `result` is `host` with bytes put in at one place, and at most the `/` of an empty tag taken out. */
function assertOnlyInserted(host: Buffer, result: Buffer, message: string): void {
  let [front, back] = [0, 0];
  while (front < host.length && host[front] === result[front]) front++;
  while (front + back < host.length && host.at(-1 - back) === result.at(-1 - back)) back++;
  assert.match(host.toString('latin1', front, host.length - back), /^(\0?\/\0?)?$/, message);
}

test('embed, read and embed again keep every byte of each real host', () => {
  for (const file of corpusFiles('hosts')) {
    const host = readFileSync(file);
    for (const at of [undefined, '(//*[not(ancestor-or-self::*[@objectArchive])])[last()]']) {
      const options = { registry, at, name: 'state', indent: 2 };
      const first = embed(host, everyCase(), options) as Buffer;
      assertSameGraph(parse(first, options), everyCase());
      const second = embed(first, 'é€😀', { ...options, replace: true }) as Buffer;
      assert.deepEqual(second, embed(host, 'é€😀', options), file);
      for (const result of [first, second]) assertOnlyInserted(host, result, file);

      // libxml2 decodes it as we do, and finds the host around it unchanged.
      const judged = canonical(second);
      assert.match(judged, /<string>é€😀<\/string>/, file);
      assert.equal(judged.replace(OUR_ARCHIVE, ''), canonical(host), file);
    }
  }
});

test('writing into the DOM of each real host keeps its meaning', () => {
  for (const file of corpusFiles('hosts')) {
    const host = readFileSync(file);
    const document = parseDocument(host);
    new XmlWriter(document, document.documentElement, { registry }).writeObject(everyCase());
    const judged = canonical(serializeDocument(document));
    assertSameGraph(parse(judged, { registry }), everyCase());
    assert.equal(judged.replace(OUR_ARCHIVE, ''), canonical(host), file);
  }
});

test('what an XSLT stylesheet makes of an archive reads back', () => {
  const stylesheet = (
    output: string,
  ) => `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
    <xsl:output ${output}/>
    <xsl:template match="@* | node()"><xsl:copy><xsl:apply-templates select="@* | node()"/></xsl:copy></xsl:template>
    <xsl:template match="number[@field = 'price']/text()"><xsl:value-of select=". * 2"/></xsl:template>
    <xsl:template match="*[@field = 'password'] | string[. = 'drop me']"/>
    <xsl:template match="array[@field = 'sorted']">
      <xsl:copy>
        <xsl:copy-of select="@*"/>
        <xsl:for-each select="*"><xsl:sort select="position()" data-type="number" order="descending"/><xsl:copy-of select="."/></xsl:for-each>
        <date>2020-04-03</date>
      </xsl:copy>
    </xsl:template>
  </xsl:stylesheet>`;
  const shared = new Account().withPin(7);
  const rest = everyCase();
  const before = {
    price: 1e21,
    password: 'x',
    tags: ['drop me', 'é€'],
    sorted: [shared, 1, shared, 2],
    rest,
  };
  const after = { price: 2e21, tags: ['é€'], sorted: [2, shared, 1, shared, new Date('2020-04-03')], rest };
  for (const output of [
    '',
    'indent="yes" encoding="UTF-16"',
    'encoding="ISO-8859-1"',
    'cdata-section-elements="string"',
  ]) {
    const files = filesOf([stylesheet(output), stringify(before, { registry }), '']);
    run('xsltproc', ['--nonet', '--output', files[2], files[0], files[1]]);
    assertSameGraph(parse(readFileSync(files[2]), { registry }), after);
  }
});

test('the schema accepts what is written in the default layout', () => {
  class Annotated {
    writeXml(out) {
      const element = out.getCurrentElement();
      element.appendChild(element.ownerDocument.createElementNS('urn:x', 'x:note'));
      for (const character of '\t\n \0\\é') out.writeChar(character);
      out.writeField('\0', new SharedArrayBuffer(1));
      out.writeField('buffer', Buffer.from('hi'));
      out.getLastCreatedElement().setAttribute('unit', 'mm');
    }
    readXml() {}
  }
  const balanced = writerOf(everyCase(), { registry, indent: 2, name: 'a' });
  balanced.balanceDOM();
  const edited = editorOf(everyCase());
  edited.remove('array/*[position() mod 3 = 0]');
  edited.set('array/*[position() mod 3 = 0]', everyCase());
  const [root, deltas] = [{ kept: {}, gone: [{}] }, new DeltaWriter()];
  const texts = [
    ...CASES.map(({ make }) => stringify(make(), { registry })),
    ...[balanced, edited, writerOf(new Annotated(), { registry: new Registry().register(Annotated) })].map(
      String,
    ),
    [...stringifyChunks(everyCase(), { registry })].join(''),
    stringify([process], { externals: { process }, suidCheck: false, omitDefaults: true }),
    archive('<array objectID="1" length="0" annotation="java.util.Vector"/>'),
    deltas.write(root),
    deltas.write(Object.assign(root, { gone: [] })),
  ];
  run('xmllint', ['--nonet', '--noout', '--schema', SCHEMA, ...filesOf(texts)]);
});

test('the schema refuses bad literals, misplaced elements and repeated IDs', () => {
  const faults = [
    '<number>1,5</number>',
    '<boolean>yes</boolean>',
    '<byte>128</byte>',
    '<char>ab</char>',
    '<null>0</null>',
    '<constant/>',
    '<object><strng field="a"/></object>',
    '<array><entry><null/><null/></entry></array>',
    '<array>text</array>',
    '<array length="-1"/>',
    '<map><entry><null/></entry></map>',
    '<object form="other"/>',
    '<set objectID="1"/><set objectID="1"/>',
  ];
  for (const values of faults) {
    const { stderr } = spawnSync('xmllint', ['--noout', '--schema', SCHEMA, '-'], {
      input: archive(values),
      encoding: 'utf8',
    });
    assert.match(stderr, /fails to validate/, values);
  }
});

test.run();
