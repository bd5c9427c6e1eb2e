import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { parseDocument } from '../../lib/xml/parse-document.js';
import { parseTable } from '../../lib/xml/parse-table.js';
import { domTree } from '../../lib/xml/tree.js';
import { evaluateXPath } from '../../lib/xpath/evaluate.js';
import { Scope } from '../../lib/xpath/scope.js';
import { EXPRESSIONS, MIXED_DOCUMENT } from '../support/expressions.js';
import { fails } from '../support/failure.js';

const treesOf = (xml: string) => [
  { tree: domTree, root: parseDocument(xml).documentElement },
  { tree: parseTable(xml), root: 0 },
];

/** Each expression gives its value, in a DOM and in a table. */
function gives(xml: string, expected: Record<string, unknown>): void {
  for (const top of treesOf(xml)) {
    for (const [xpath, value] of Object.entries(expected))
      assert.equal(evaluateXPath(top, xpath), value, xpath);
  }
}

test('a DOM and a table give the same', () => {
  const tops = treesOf(MIXED_DOCUMENT);
  const outcome = (top, xpath: string): unknown => {
    const [value, scope] = [evaluateXPath(top, xpath), new Scope(top)];
    return Array.isArray(value) ? value.map((node) => [scope.typeOf(node), scope.stringValue(node)]) : value;
  };
  const namespaces = EXPRESSIONS.path.map((path) => `${path}/namespace::* | //@* | /`);
  const property = fc.property(fc.oneof(EXPRESSIONS.any, namespaces), (xpath) =>
    assert.deepEqual(outcome(tops[1], xpath), outcome(tops[0], xpath)),
  );
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 400) });
});

test("a token's place tells an operator from a name, and blanks may stand between any two", () => {
  gives('<r><div>6</div><mod>4</mod><text>2</text><a-b>1</a-b></r>', {
    'div div mod': 1.5,
    'div mod mod': 2,
    '* * *': 36,
    'concat(div,*,mod)': '664',
    'text + count(text ( ))': 2,
    'a-b - 1': 0,
    'count ( child :: div | @ * | processing-instruction ( ) )': 1,
    '1--1': 2,
    '2.+.5': 2.5,
  });
});

test('a number as a string has every digit it needs, and no exponent', () => {
  gives('<r/>', {
    'string(-1 div 10000000)': '-0.0000001',
    'string(-1000000000 * 1000000000 * 1500)': '-1500000000000000000000',
    'string(1 div 3)': '0.3333333333333333',
    'string(-0)': '0',
    'string(-1 div 0)': '-Infinity',
    "number('1e3')": Number.NaN,
    "number('+1')": Number.NaN,
    "number('')": Number.NaN,
    "number('\u00A01')": Number.NaN,
    'round(-0.5)': -0,
  });
});

test('strings count characters, and not code units', () => {
  gives('<r>a😀b<𝒳/></r>', {
    'string-length()': 3,
    'substring(., 2, 1)': '😀',
    'substring(., 3)': 'b',
    "translate(., '😀a', 'x😁')": '😁xb',
    "translate(., '😁', 'x')": 'a😀b',
    "substring('12345', -42, 1 div 0)": '12345',
    "substring('12345', -1 div 0, 1 div 0)": '',
    'count(𝒳)': 1,
  });
});

test('adjacent text and CDATA are one node, and empty CDATA is none', () => {
  gives('<r><a>a<![CDATA[<b>]]>c<!---->d</a><b><![CDATA[]]></b><c><![CDATA[]]>e</c></r>', {
    'count(a/node())': 3,
    'string(a/text()[1])': 'a<b>c',
    'string(a/comment()/preceding-sibling::node()[1])': 'a<b>c',
    'count(b/node())': 0,
    'string(c/text())': 'e',
  });
  const [top] = treesOf('<r>a<![CDATA[b]]></r>');
  assert.equal(evaluateXPath(top, 'string($tail)', { tail: top.root.lastChild }), 'ab');
});

test('only elements, attributes, instructions and namespaces have names', () => {
  gives('<r xmlns:p="urn:p">a<!--b--><?c d?></r>', {
    'concat(local-name(text()), local-name(comment()), local-name(/), name(/))': '',
    'local-name(processing-instruction())': 'c',
    "local-name(namespace::*[. = 'urn:p'])": 'p',
  });
});

test('a boolean compares with whether there are nodes, on either side', () => {
  gives('<r><a>5</a></r>', {
    'false() < a': true,
    'true() < a': false,
    'true() > none': true,
    'a > true()': false,
  });
});

test('many nodes compare as a few do', () => {
  const many = Array.from({ length: 40 }, (_, index) => `<a>${index || 'x'}</a><b>7</b>`).join('');
  gives(`<r>${many}</r>`, {
    "concat(a = 39, a = 40, a = 'x', a = '07', a = b)": 'truefalsetruefalsetrue',
    "concat(b != 7, b != '7', b != b, a != a, b != none)": 'falsefalsefalsetruefalse',
    'concat(a < 1, a <= 1, a > 39, 39 <= a, b < a, b > b)': 'falsetruefalsetruetruefalse',
  });
});

test('a mistake of syntax is shown with its place', () => {
  const [top] = treesOf('<r/>');
  fails(() => evaluateXPath(top, '//a[1 2]'), 'BAD_XPATH', /"\]" is needed in place of "2", at character 7/);
  for (const xpath of ['a/', '//', 'a b', '@', '.[1]', 'a::b', '1 +', 'f(,)', '$', 'a ! b', 'text(1)'])
    fails(() => evaluateXPath(top, xpath), 'BAD_XPATH', /not valid XPath/);
});

test.run();
