import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { DOMParser, type Element, type Node } from '@xmldom/xmldom';
import { suite } from 'uvu';
import { type JavaObject, readJavaBeans, writeJavaBeans } from '../../../lib/formats/java/javabeans/index.js';
import { readUnidata, writeUnidata } from '../../../lib/formats/java/unidata/index.js';
import { parse, parseDocument, serializeDocument, stringify } from '../../../lib/index.js';
import { canonical, corpusFiles, corpusPath } from '../../support/external.js';
import { assertSameGraph } from '../../support/same-graph.js';

const test = suite("real files in Java's formats");

/** For each file, values by the steps that lead to them. */
type Known = Record<string, Record<string, unknown>>;

const BEANS: Known = {
  'ejbca-certprofile.xml': { '0/version': 46, '0/certversion': 'X509v3', '0/usekeyusage': true },
  'harmony-Array_Null.xml': { '0': [null, null, ''] },
  'harmony-Array_Object.xml': { '0/0': true, '0/8': 'string' },
  'harmony-Array_Primitive.xml': { '0/3/1': 'c', '0/7': Float64Array.of(7, 7) },
  'harmony-Choice.xml': {
    '0/font/$arguments': ['Arial Bold', 2, 0],
    '0/$calls/0': { method: 'add', arguments: ['addItem'] },
  },
  'harmony-DependencyBean.xml': { '0/ref/0': 888 },
  'harmony-MockBean4Codec_ManyChanges.xml': {
    '0/backRef/l': 8_888_888n,
    '0/fobj': 12.34,
    '0/zarr': Int32Array.of(3, 2, 1),
  },
  'harmony-MockBean4Owner_SetOwnerWithWriteStatement.xml': {
    '0/v/$ref': 'owner',
    'owner/$calls/0/method': 'loading',
  },
  'harmony-MockOwner.xml': { 'owner/$calls/0/arguments': ['key'] },
  'harmony-MockTreeMap.xml': { '0/$calls/0/result/inner_key': 'value' },
  'harmony-Test6.xml': { '2/object/object/text': 'Hello2', '0/smth': Float64Array.of(0, 0, 1) },
  'harmony-Test7.xml': { '0': ['aa', null], '1': ['aa', 'bb'] },
  'hive-groupby4.q.xml': { '0/id': 'Stage-3', '0/work/reducer/schema/signature/0/internalName': '_col0' },
  'hive-sample1.q.xml': { '0/work/aliasToWork/s/childOperators/0/childOperators/0/operatorId': 'SEL_519' },
  'hive-udf6.q.xml': {
    '0/work/aliasToWork/src/childOperators/0/childOperators/0/schema/signature/1/internalName': '_col1',
  },
  'install4j-openfire.install4j': {
    length: 29,
    '0/customHeaderImage/$arguments': ['./images/logo_small.png'],
  },
  'neuroconstruct-pospischil.ncx': { length: 14, '11/allSimConfigs/2/simDuration': 3000 },
  'open2jam-game-options.xml': { '0/speedMultiplier': 4.5, '0/visibilityModifier/$enum': 'Blind' },
  'visicut-device-zing.xml': { '0/name': 'Epilog Zing' },
  'visicut-profile-cut.xml': { '0/0/power': 70, '0/0/frequency': 5000 },
};

const UNIDATA: Known = {
  'drilsdown-colortables.xml': { '0/name': 'bluescale', '21/range/min': 200, '43/scaleFactor/length': 256 },
  'drilsdown-projections.xml': { '0/name': 'US>CONUS', '0/defaultMapArea/$arguments/2': -66.25593 },
  'idv-SkewT-RUC.xidv': { 'displaycontrols/0/initDataChoices/0/choices/0/categories/0/forDisplay': true },
  'idv-SkewT-Track.xidv': {
    'datasources/0/description': 'Track data source',
    'datasources/0/descriptor': { $ref: 'DESC:FILE.TRACK' },
    'viewmanagers/0/displayMatrix/0': 0.49869404121083394,
  },
  'idv-colortable.xidv': { 'displaycontrols/0/mapStates/6/source': '/auxdata/maps/OUTUSINT' },
  'idv-extra-colortables.xml': { '0/name': 'Base Reflectivity (transparent)', '6/scaleFactor/length': 30 },
  'idv-isl2.xidv': { 'displaycontrols/0/mapStates/3/description': 'North & Central America' },
  'idv-noaapsd-colortables.xml': { '0/name': 'BlueRed', '5/table/2/0': Math.fround(161 / 255) },
  'idv-projections.xml': { '0/parellelTwo': 25, '6/defaultMapArea/x': -4935.84 },
  'idv-rate.ism': { name: 'Africa>Rate', 'list/0/colorMappings/1/color/$arguments/1': 51 },
  'idv-rico-projections.xml': { '0/centerLon': -61.69629931485656 },
  'idv-stationmodel.xidv': { 'displaycontrols/1/uniqueId': 'sharable_1123088148026_0.8410027289459404_18' },
  'idv-test.xml': { '$arguments/1/$content/0': ['DisplayAnimation', true, -Infinity, Infinity, 0, null] },
  'idv-viewpoints.xml': { '9/viewClassName': 'ucar.unidata.idv.MapViewManager' },
};

function follow(root: unknown, steps: string): unknown {
  return steps
    .split('/')
    .reduce((at, step) => (at instanceof Map ? at.get(step) : (at as JavaObject)[step]), root);
}

/** Whether Java ends up with the same objects without it. */
function isIdle(element: Element): boolean {
  const parent = element.parentNode as Element;
  if (parent.tagName === 'array') return element.tagName === 'boolean' && element.textContent === 'false';
  const siblings = parent.tagName === 'property' ? Array.from(parent.parentNode?.childNodes ?? []) : [];
  const isNamesake = (node: Node) =>
    node.nodeName === 'property' && (node as Element).getAttribute('name') === parent.getAttribute('name');
  return siblings.slice(siblings.indexOf(parent) + 1).some(isNamesake);
}

function entryFor(element: Element): string | null {
  const { tagName, textContent: text } = element;
  if (tagName === 'float' || tagName === 'double') return `${tagName} ${Number(text)}`;
  if (/^(boolean|byte|char|short|int|long|class|java\.lang\.\w+)$/.test(tagName)) return `${tagName} ${text}`;
  if (tagName !== 'parray')
    return /^(object|array|enum|factory)$/.test(tagName) ? element.getAttribute('class') : null;
  const length = element.getAttribute('length') ?? Buffer.from(text ?? '', 'base64').readUInt32BE(23);
  return `${element.getAttribute('class')}[${length}]`;
}

/** Each typed literal and each class in a document, by another parser's account, in no order. */
function inventory(xml: string, within: string): unknown[] {
  const document = new DOMParser().parseFromString(xml, 'text/xml');
  const roots = within === '' ? [document] : Array.from(document.getElementsByTagName(within));
  const elements = roots.flatMap((root) => Array.from(root.getElementsByTagName('*')));
  return elements
    .filter((element) => !isIdle(element))
    .map(entryFor)
    .filter(Boolean)
    .sort();
}

function testFiles(
  folder: string,
  known: Known,
  read: (xml: string | Buffer) => unknown,
  write: (value: never) => string,
) {
  for (const file of corpusFiles(folder)) {
    test(`${folder}/${basename(file)}`, () => {
      const value = read(readFileSync(file));
      const expected = Object.entries(known[basename(file)] ?? assert.fail('no value is known'));
      for (const [steps, part] of expected) assert.deepEqual(follow(value, steps), part);

      const xml = write(value as never);
      assertSameGraph(read(xml), value);
      assert.equal(write(parse(stringify(value)) as never), xml);
      const within = folder === 'javabeans' ? 'java' : '';
      assert.deepEqual(inventory(canonical(xml), within), inventory(canonical(readFileSync(file)), within));
    });
  }
}

testFiles('javabeans', BEANS, readJavaBeans, writeJavaBeans);
testFiles('unidata', UNIDATA, readUnidata, writeUnidata);

test('the fragments of an install4j project are changed in place', () => {
  const document = parseDocument(readFileSync(corpusPath('javabeans', 'install4j-openfire.install4j')));
  const withoutBeans = () => serializeDocument(document).replace(/<java class=.*?<\/java>/gs, '');
  const host = withoutBeans();
  const fragments = Array.from(document.getElementsByTagName('java')).filter((java) =>
    java.hasAttribute('class'),
  );
  for (const into of fragments) {
    const [bean] = readJavaBeans(into) as [JavaObject];
    writeJavaBeans([Object.assign(bean, { checked: true })], { into });
  }
  assert.equal(withoutBeans(), host);
  const beans = readJavaBeans(serializeDocument(document)) as JavaObject[];
  assert.deepEqual(
    beans.map(({ checked }) => checked),
    Array(29).fill(true),
  );
});

test.run();
