// Small files that ask for much. Run as a program under a small heap, it prints what becomes of each.
import { embed, parse, XmlArchiveError, XmlEditor, XmlReader } from '../../lib/index.js';

const times = (count: number, part: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => part(index)).join('');
const host = (values: string, subset?: string): string =>
  `${subset ? `<!DOCTYPE h [${subset}]>` : ''}<h><archive objectArchive="true">${values}</archive></h>`;
const list = (count: number, item: (index: number) => string): string =>
  host(`<array>${times(count, item)}</array>`);
const ladder = (base: string): string =>
  `<!ENTITY e0 "${base}">${times(12, (index) => `<!ENTITY e${index + 1} "${`&e${index};`.repeat(10)}">`)}`;
const LONG = 'x'.repeat(100_000);

/** Each file, and the limit that it must meet; or `reads`. */
const FILES: Record<string, () => [file: string | Uint8Array, expected: string]> = {
  'nested entities': () => [host('<string>&e12;</string>', ladder('ha')), 'entityGrowth'],
  'nested empty entities': () => [host('<string>&e12;</string>', ladder('')), 'entityGrowth'],
  'nested entities in an attribute': () => [host('<null a="&e12;"/>', ladder('ha')), 'entityGrowth'],
  'nested entities of elements': () => [host('<array>&e12;</array>', ladder('<null/>')), 'entityGrowth'],
  'nested parameter entities': () => [
    host(
      '<null/>',
      `<!ENTITY % p0 " ">${times(12, (at) => `<!ENTITY % p${at + 1} "${`&#37;p${at};`.repeat(10)}">`)}%p12;`,
    ),
    'entityGrowth',
  ],
  'one long entity, often': () => [
    host(`<string>${'&e;'.repeat(50_000)}</string>`, `<!ENTITY e "${LONG}">`),
    'entityGrowth',
  ],
  'a long default attribute, often': () => [
    host('<null/>'.repeat(20_000), `<!ATTLIST null a CDATA "${LONG}">`),
    'entityGrowth',
  ],
  'deep nesting': () => [host('<array>'.repeat(200_000)), 'depth'],
  'a large file': () => [new Uint8Array(2 ** 28 + 1), 'size'],
  'a long array': () => [host('<array length="4294967295"/>'), 'length'],
  'a far index': () => [host('<array><null index="4294967294"/></array>'), 'length'],
  'a long view': () => [
    host('<typedArray type="Float64Array" length="4000000000"><arrayBuffer/></typedArray>'),
    'length',
  ],
  'a buffer that reserves much': () => [host('<arrayBuffer maxByteLength="8000000000"/>'), 'size'],
  'many buffers that reserve some': () => [
    list(1000, () => '<arrayBuffer maxByteLength="200000000"/>'),
    'size',
  ],

  'many empty arrays at the limit': () => [list(1000, () => '<array length="100000000"/>'), 'reads'],
  'many empty arrays of middling length': () => [list(40_000, () => '<array length="1000"/>'), 'reads'],
  'many arrays with one late item': () => [
    list(25_000, () => '<array><null index="1000"/></array>'),
    'reads',
  ],
  'many arrays with one early item': () => [
    list(1000, () => '<array length="30000000"><null index="0"/></array>'),
    'reads',
  ],
  'items far apart': () => [list(40_000, (at) => `<null index="${at * 1000}"/>`), 'reads'],
  'a field named length': () => [
    list(100, () => '<array><number field="length">30000000</number></array>'),
    'BAD_STRUCTURE',
  ],
  'high IDs': () => [list(1000, (at) => `<object objectID="${999_999_999 - at}"/>`), 'reads'],
  'references that double at each step': () => [
    list(
      200,
      (at) => `<array objectID="${at}">${`<object objectREF="${Math.min(at + 1, 199)}"/>`.repeat(2)}</array>`,
    ),
    'reads',
  ],
  'a long chain of forward references': () => [
    list(20_000, (at) => `<set objectID="${at}"><object objectREF="${(at + 1) % 20_000}"/></set>`),
    'reads',
  ],
  'many views of one buffer': () => [
    host(
      `<array><arrayBuffer objectID="b">${'A'.repeat(400_000)}</arrayBuffer>${'<dataView><object objectREF="b"/></dataView>'.repeat(10_000)}</array>`,
    ),
    'reads',
  ],
  'many boxes of one long number': () => [
    host(
      `<array><bigint objectID="s">${'7'.repeat(500_000)}</bigint>${'<boxed type="BigInt"><object objectREF="s"/></boxed>'.repeat(5000)}</array>`,
    ),
    'reads',
  ],
  'a long number': () => [host(`<bigint>${'7'.repeat(500_000)}</bigint>`), 'reads'],
  'a pattern that backtracks': () => [host(`<regexp>${'(a*)*'.repeat(1000)}b</regexp>`), 'reads'],
  'many attributes': () => [host(`<null${times(30_000, (at) => ` a${at}=""`)}/>`), 'reads'],
  'a long namespace, often': () => [
    host(
      `<array xmlns:p="${LONG}"${times(10_000, (at) => ` p:a${at}=""`)}>${times(10_000, (at) => `<p:a${at}/>`)}</array>`,
    ),
    'reads',
  ],
  'many faults under a long name': () => [
    host(`<object><array field="${LONG}">${'<x/>'.repeat(5000)}</array></object>`),
    'BAD_STRUCTURE',
  ],
};

function outcomeOf(action: () => unknown): string {
  try {
    action();
    return 'reads';
  } catch (error) {
    if (!(error instanceof XmlArchiveError)) throw error;
    return error.code === 'LIMIT_EXCEEDED'
      ? `${/exceeds limits\.(\w+)/.exec(error.message)?.[1]}`
      : error.code;
  }
}

for (const [name, make] of Object.entries(FILES)) {
  // If the heap runs out, the last line says on which file.
  console.error(name);
  const [file, expected] = make();
  const ways: Record<string, () => unknown> = {
    parse: () => parse(file),
    XmlReader: () => new XmlReader(file).readObject(),
    check() {
      const [problem] = new XmlEditor(file).check();
      if (problem) throw problem;
    },
  };
  if (['entityGrowth', 'depth'].includes(expected)) ways.embed = () => embed(file, 1, { name: 'other' });
  for (const [way, action] of Object.entries(ways))
    console.log(JSON.stringify({ name, way, expected, outcome: outcomeOf(action) }));
}
