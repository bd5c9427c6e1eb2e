import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import xpath from 'xpath';
import { openInDom } from '../../lib/archive/find-in-dom.js';
import { selectInArchive } from '../../lib/archive/select.js';
import { type Element, isNode, type Node } from '../../lib/xml/dom.js';
import { parseDocument } from '../../lib/xml/parse-document.js';
import type { XPathValue, XPathVariables } from '../../lib/xpath/evaluate.js';
import { fails } from '../support/failure.js';
import { QUERIED_ARCHIVE, QUERIES } from '../support/queries.js';

function selector(xml: string, name?: string) {
  const archive = openInDom(xml, { name });
  return (query: string, variables?: XPathVariables): XPathValue =>
    selectInArchive(archive, query, variables);
}

const archiveOf = (content: string): string => `<archive objectArchive="true">${content}</archive>`;
const select = selector(QUERIED_ARCHIVE);
const ids = (nodes: XPathValue): string =>
  (nodes as Element[]).map((node) => node.getAttribute('objectID')).join();

/** Where each node stands below the archive, which can be compared between documents. */
function places(result: unknown): unknown {
  const placeOf = (node: Node): string => {
    if (node.nodeType === 9 || (node as Element).localName === 'archive') return `${node.nodeType}`;
    const owner = Reflect.get(node, 'ownerElement');
    if (owner) return `${placeOf(owner)}/@${node.nodeName}`;
    const parent = node.parentNode as Node;
    return `${placeOf(parent)}/${Array.from(parent.childNodes).indexOf(node)}`;
  };
  return Array.isArray(result) ? result.filter(isNode).map(placeOf) : result;
}

const stock = (query: string, xml: string): unknown =>
  xpath.select(query, parseDocument(xml).documentElement as never);

test('gives what the stock package gives, on every axis', () => {
  for (const query of QUERIES)
    assert.deepEqual(places(select(query)), places(stock(query, QUERIED_ARCHIVE)), query);
});

test('gives what the stock package gives, on random paths', () => {
  const axes =
    'child descendant descendant-or-self parent ancestor ancestor-or-self self following preceding';
  const step = fc
    .tuple(
      fc.constantFrom('/', '//'),
      fc.constantFrom(...axes.split(' '), 'following-sibling', 'preceding-sibling'),
      fc.constantFrom('*', 'object', 'node()', 'text()'),
      fc.array(fc.constantFrom('[1]', '[2]', '[last()]', '[@field]', '[*[2]]', '[position() > 1]'), {
        maxLength: 2,
      }),
    )
    .map(([slash, axis, name, predicates]) => `${slash}${axis}::${name}${predicates.join('')}`);
  fc.assert(
    fc.property(fc.array(step, { minLength: 1, maxLength: 2 }), (steps) => {
      const query = `//*[@objectID]${steps.join('')}`;
      assert.deepEqual(places(select(query)), places(stock(query, QUERIED_ARCHIVE)));
    }),
    { seed: 3, numRuns: 200 },
  );
});

test('finds the same nodes inside a host, and none of the host or of its other archive', () => {
  const inner = QUERIED_ARCHIVE.replace('<archive', '<archive xmlns=""');
  const other = inner.replace('<archive', '<archive name="other"');
  const hosted = selector(
    `<!--c--><host xmlns="urn:h" class="Account">x${other}${inner}<string>y</string></host>`,
  );
  for (const query of QUERIES) assert.deepEqual(places(hosted(query)), places(select(query)), query);
  assert.equal(hosted('count(.. | following::node() | preceding::node() | ../*)'), 2);
  assert.equal(hosted('string(..)'), select('string(.)'));
});

test('id() stays inside the archive', () => {
  const hosted = selector(`<host id="a">${archiveOf('<null id="b"/>')}</host>`);
  assert.equal(hosted("count(id('a b'))"), 1);
  assert.equal(hosted("name(id('a b'))"), 'null');
});

test("a name without a prefix matches in the archive's namespace, and the document's prefixes are known", () => {
  const hosted = selector(
    '<h xmlns:a="urn:a"><far xmlns:same="urn:a"/><a:archive objectArchive="true"><a:number>1</a:number>' +
      '<x:number xmlns:x="urn:x" x:unit="mm">2</x:number></a:archive></h>',
  );
  for (const query of ['number', 'a:number', 'same:number', 'a:*'])
    assert.equal(hosted(`sum(.//${query})`), 1);
  assert.equal(hosted('string(//x:number/@x:unit)'), 'mm');
  assert.equal(hosted('count(//@unit)'), 0);
  assert.equal(hosted('count(x:number/namespace::* | x:number/namespace::x)'), 3);
});

test('an attribute precedes the children of its element', () => {
  assert.equal(ids(select('//*[@objectID = 4]/@class/following::*[@objectID]')), '5');
  assert.equal(select('name(//*[@objectID = 4]/@class/following::*[1])'), 'number');
});

test('deref() gives the definition of each reference, and leaves other nodes be', () => {
  assert.equal(ids(select('deref(array/object)')), '2,3,4');
  assert.equal(ids(select('deref(//*[@objectREF])')), '2,3,4');
  assert.equal(select('string(deref(//string))'), 'Ada');
  assert.deepEqual(select('deref(//nothing)'), []);
});

test('field() looks through sections and references', () => {
  assert.equal(ids(select("//*[@class = 'Account'][field('id') = $id]", { id: 2 })), '3');
  assert.equal(select("sum(field(array/object, 'id'))"), 6.5);
  assert.equal(ids(select("field(//*[@objectID = 3], 'partner')")), '2');
  assert.equal(ids(select("//*[@class][field(field('partner'), 'owner') = 'Ada']")), '3');
  assert.deepEqual(select("field(array, 'id') | field(//@class, 'id')"), []);
});

test('field() sees through escaped names, and past foreign elements', () => {
  const escaped = selector(
    archiveOf(
      '<object objectID="1"><number field="x\\u0009y" escaped="true">1</number><number field="x\\u0009y">2</number>' +
        '<string field="a\\\\b" escaped="true">\\u0000</string><number field="" >3</number>' +
        '<number field="" foreign="true">4</number><absent field="gone"/></object>',
    ),
  );
  const named = (name: string): XPathValue => escaped('sum(field(object, $name))', { name });
  assert.deepEqual(['x\ty', 'x\\u0009y', '', 'gone'].map(named), [1, 2, 3, 0]);
  assert.equal(escaped('count(field(object, $name))', { name: 'a\\b' }), 1);
});

test('field() finds the same in a wide object, from each reference to it', () => {
  const fields = Array.from({ length: 100 }, (_, at) => `<number field="f${at}">${at}</number>`).join('');
  const wide = selector(
    archiveOf(
      `<object objectID="1" class="A"><superclass name="B"><null field="base"/></superclass>${fields}` +
        '<absent field="gone"/><int>1</int></object><object field="f7" objectREF="1"/><object field="f8" objectREF="1"/>',
    ),
  );
  assert.equal(wide("count(object[field('f99') = 99][field('base')][not(field('gone'))])"), 3);
  assert.equal(wide('string(object[field(@field) = 8]/@field)'), 'f8');
  assert.equal(wide('count(object[deref(.) = string(/archive/object)])'), 3);
});

test('following a damaged reference is an error with its line', () => {
  const dangling = selector(archiveOf('\n<object objectREF="9"/>'));
  assert.equal(fails(() => dangling('deref(object)'), 'DANGLING_REFERENCE').line, 2);
  const repeated = selector(archiveOf('<object objectID="1"/><set objectID="1"/><object objectREF="1"/>'));
  fails(() => repeated('deref(*)'), 'DUPLICATE_ID');
});

test('sees what the DOM holds now', () => {
  const fresh = selector(QUERIED_ARCHIVE);
  assert.equal(ids(fresh('deref(array/object[2])')), '3');
  (fresh('array/object[2]') as Element[])[0]?.setAttribute('objectREF', '5');
  assert.equal(ids(fresh('deref(array/object[2])')), '5');
});

test('variables are values, never syntax', () => {
  const text = `'] | //*["`;
  const quoted = selector(
    archiveOf(`<string>${text}</string><string/><date>1970-01-01T00:00:00.000Z</date>`),
  );
  assert.equal(quoted('count(//string[. = $text])', { text }), 1);
  assert.equal(quoted('count(//string[. = $text])', { text: '' }), 1);
  assert.equal(quoted('count(//date[. = $when])', { when: new Date(0) }), 1);
  assert.equal(quoted('$big', { big: 10n ** 30n }), `1${'0'.repeat(30)}`);
  assert.equal(quoted('$no or $zero', { no: false, zero: 0 }), false);
  assert.equal(ids(select('array/*[$n]', { n: 3 })), '4');
  const accounts = select('//*[@class]') as Element[];
  assert.equal(ids(select('$all', { all: [...accounts, ...accounts].reverse() })), '2,3,4');
  assert.equal(select("string(field($one, 'owner'))", { one: accounts[0] as Element }), 'Ada');
});

test('a bad expression is shown, with what is wrong, even where no node reaches the fault', () => {
  const faults: Array<[string, RegExp]> = [
    ['//*[', /not valid XPath/],
    ["//*[. = 'x]", /closing quote/],
    ['', /not valid XPath/],
    ['//nothing[$missing]', /\$missing has no value/],
    ['$constructor', /\$constructor has no value/],
    ['//nothing[matches(.)]', /no function matches/],
    ['//nothing/svg:g', /prefix "svg"/],
    ['sideways::*', /axis/],
    ["//object/field('id')", /no step of a path/],
    ['field()', /field\(name\) or field\(nodes, name\)/],
    ["deref('1')", /expected nodes/],
    ['1 | 2', /expected nodes/],
    ['count(1)', /expected nodes/],
    [`${'-'.repeat(50_000)}1`, /stack/],
  ];
  for (const [query, reason] of faults) {
    assert.ok(fails(() => select(query), 'BAD_XPATH', reason).message.includes(`\`${query}\``));
  }
  fails(() => select('$x', { x: {} as never }), 'BAD_XPATH', /\$x must be/);
  fails(
    () => select('$x', { x: parseDocument('<a/>').documentElement as Element }),
    'BAD_XPATH',
    /not in <archive>/,
  );
  fails(() => select(undefined as never), 'BAD_ARGUMENT');
});

test.run();
