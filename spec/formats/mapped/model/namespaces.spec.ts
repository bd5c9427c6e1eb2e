import assert from 'node:assert/strict';
import { test } from 'uvu';
import { mapping } from '../../../../lib/formats/mapped/index.js';
import { parseDocument } from '../../../../lib/xml/parse-document.js';
import { fails } from '../../../support/failure.js';
import { GPX_1_0, GPX_1_1, Gpx, gpx, Point } from '../formats/gpx.js';
import { Box, box, boxOf, compact, edited } from '../support.js';

const POINT = '<trkpt lat="1" lon="2"><ele>3</ele><hdop>4</hdop><x:hr>5</x:hr></trkpt>';
const bare = `<gpx creator="c" xmlns:x="urn:x"><trk><trkseg>${POINT}</trkseg></trk></gpx>`;
const DOCUMENTS: Array<[namespace: string | null, source: string]> = [
  [null, bare],
  ...[GPX_1_1, GPX_1_0].flatMap(
    (uri): Array<[string, string]> => [
      [uri, bare.replace('<gpx', `$& xmlns="${uri}"`)],
      [uri, bare.replace(/<\/?(?=\w+[ >])/g, '$&g:').replace('<g:gpx', `$& xmlns:g="${uri}"`)],
    ],
  ),
];
const pointsOf = ({ tracks }: Gpx): Point[] => tracks[0]?.segments[0]?.points ?? [];

/** The namespaces of all elements but the extension, which must have kept its own. */
function namespacesIn(xml: string): Array<string | null> {
  const elements = Array.from(parseDocument(xml).getElementsByTagName('*'));
  for (const element of elements) assert.equal(element.localName === 'hr', element.namespaceURI === 'urn:x');
  return [
    ...new Set(
      elements.filter(({ localName }) => localName !== 'hr').map(({ namespaceURI }) => namespaceURI),
    ),
  ];
}

test('one mapping reads each listed namespace, and a document keeps its own for new content', () => {
  for (const [namespace, source] of DOCUMENTS) {
    const read = gpx.read(source);
    assert.equal(pointsOf(read)[0]?.elevation, 3);
    assert.equal(gpx.write(read), source);
    pointsOf(read).push(Object.assign(new Point(), { name: 'new' }));
    read.minLat = 1;
    assert.deepEqual(namespacesIn(gpx.write(read)), [namespace]);
    assert.deepEqual(gpx.read(gpx.write(read)), read);
  }
});

test('an object that moves to a document in another of the namespaces takes that one, with its unmapped content', () => {
  for (const [from, source] of DOCUMENTS) {
    for (const [to, target] of DOCUMENTS) {
      const written = edited(gpx, target, (read) => pointsOf(read).push(...pointsOf(gpx.read(source))));
      assert.deepEqual(namespacesIn(written), [to]);
      assert.equal(written.match(/hdop>4</g)?.length, 2);
      assert.equal(pointsOf(gpx.read(written))[1]?.elevation, 3);
      if (from && from !== to) assert.ok(!written.includes(from));
    }
  }
});

test('a new document gets the first namespace, and so does the schema', () => {
  for (const [, source] of DOCUMENTS)
    assert.deepEqual(namespacesIn(gpx.write(Object.assign(new Gpx(), gpx.read(source)))), [GPX_1_1]);
  assert.match(gpx.xsd(), /targetNamespace="[^"]*1\/1"/);
});

test('another namespace is refused at the root, with all that were expected, and unmapped below it', () => {
  fails(
    () => gpx.read('<gpx xmlns="urn:z"/>'),
    'WRONG_FORMAT',
    /1\/1 or the namespace .*1\/0 or no namespace/,
  );
  assert.deepEqual(gpx.read('<gpx creator="c"><trk xmlns="urn:z"/></gpx>').tracks, []);
});

test("a field's own list serves elements, wrappers, attributes and keys that are names", () => {
  const namespace = ['urn:new', 'urn:old'];
  const list = boxOf<number[]>({ element: 'v', wrapper: 'w', namespace, list: true, type: 'int' });
  assert.equal(compact(list, box([1])), '<box><w xmlns="urn:new"><v>1</v></w></box>');
  assert.equal(
    edited(list, '<box><w xmlns="urn:old"><v>1</v></w></box>', ({ value }) => value?.push(2)),
    '<box><w xmlns="urn:old"><v>1</v><v>2</v></w></box>',
  );
  const named = boxOf<Map<string, number>>({ wrapper: 'w', namespace, map: { key: 'name' }, type: 'int' });
  assert.equal(
    edited(named, '<box><w xmlns="urn:old"><a>1</a></w></box>', ({ value }) => value?.set('b', 2)),
    '<box><w xmlns="urn:old"><a>1</a><b>2</b></w></box>',
  );
  const attribute = boxOf<number>({ attribute: 'v', namespace, prefix: 'n', type: 'int' });
  assert.equal(compact(attribute, box(1)), '<box xmlns:n="urn:new" n:v="1"/>');
  assert.equal(
    edited(attribute, '<box xmlns:o="urn:old" o:v="1"/>', (read) => Object.assign(read, { value: 2 })),
    '<box xmlns:o="urn:old" o:v="2"/>',
  );
});

test("xsi:type names a subclass in the document's namespace", () => {
  class Crate extends Box<unknown> {}
  const namespace = ['urn:new', 'urn:old'];
  const inner = mapping(Box, { namespace, fields: {} });
  mapping(Crate, { extends: inner, fields: {} });
  const outer = mapping(Box<unknown>, {
    element: 'box',
    namespace,
    fields: { value: { element: 'v', type: inner } },
  });
  const written = edited(outer, '<o:box xmlns:o="urn:old"/>', (read) =>
    Object.assign(read, { value: new Crate() }),
  );
  assert.match(written, /<o:v .*xsi:type="o:Crate"/);
  assert.ok(outer.read(written).value instanceof Crate);
});

test('two fields whose lists overlap clash', () => {
  const choice = [
    { element: 'v', namespace: ['urn:a', 'urn:b'], type: 'int' },
    { element: 'v', namespace: ['urn:c', 'urn:b'], type: 'string' },
  ] as const;
  fails(() => boxOf<unknown>({ choice }), 'BAD_REGISTRATION', /<v> is taken/);
});

test.run();
