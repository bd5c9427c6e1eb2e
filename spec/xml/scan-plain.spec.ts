import assert from 'node:assert/strict';
import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { test } from 'uvu';
import { stringify } from '../../lib/index.js';
import { isBlank } from '../../lib/xml/characters.js';
import { parseDocument } from '../../lib/xml/parse-document.js';
import { parseTable, parseTableFully } from '../../lib/xml/parse-table.js';
import { scanPlainXml } from '../../lib/xml/scan-plain.js';
import { printNode, printTree } from '../../lib/xml/serialize.js';
import { Table } from '../../lib/xml/table.js';
import { attributeNodes, walkNodes } from '../../lib/xml/tree.js';
import { CASES, registry } from '../support/cases.js';

const OTHER_TOOLS_PROLOGS = [
  "<?xml version='1.0' encoding='utf-8'?>\n",
  '<?xml version="1.0" ?><!-- a -->\n<!DOCTYPE a PUBLIC "-//W3C//DTD SVG 1.1//EN"\n "http://a/b.dtd">\n',
  '<!DOCTYPE a SYSTEM "a.dtd"><!-- b -->',
];

const ARCHIVES = CASES.flatMap(({ make }) => [0, 1].map((indent) => stringify(make(), { registry, indent })))
  .filter((xml) => xml.length < 1500)
  .concat(
    `<?xml version="1.0" encoding="UTF-8"?>\n<a b='1' c="&#x41;"><!-- c -->${'long '.repeat(20)}&#65;</a>\n`,
    ...OTHER_TOOLS_PROLOGS.flatMap((prolog) => Array(5).fill(`${prolog}<a b="1">c</a>`)),
    ...Array(30).fill(
      '<?xml version="1.0" standalone="no"?><!-- a-b --><a xmlns="u" xmlns:p="v" p:c="1"><p:b xml:lang="x"/><b xmlns="" xmlns:q="v" q:c="2"><![CDATA[x]]></b></a>',
    ),
  );

const FRAGMENTS = [
  ...'<>/&;"\'=!-?:]#x1 \t\r\n\0\x0b\x85é\u2028\ufffe'.split(''),
  ...[
    '\ud83d',
    '\ude00',
    '😀',
    '&amp;',
    '&#0;',
    '&#xD800;',
    '&#x110000;',
    '&#13;',
    '&nbsp;',
    '&#X41;',
    ']]>',
    '--',
    '\r\n',
  ],
  ...[
    '<!--',
    '-->',
    '<!---->',
    '<![CDATA[<]]>',
    '<?p?>',
    '<?xml?>',
    '<b>',
    '</b>',
    '<b/>',
    ' field="a"',
    ' xmlns="u"',
    ' xmlns:p=""',
    ' xmlns:xml="u"',
    ' p:c="3"',
    'p:',
    'xmlns:',
    '<xmlns/>',
  ],
];

const edit = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom('', ...FRAGMENTS));
const mutant = fc.tuple(fc.constantFrom(...ARCHIVES), fc.array(edit, { maxLength: 3 })).map(([xml, edits]) =>
  edits.reduce((text, [place, removed, added]) => {
    const at = place % (text.length + 1);
    return text.slice(0, at) + added + text.slice(at + (removed >> 1));
  }, xml),
);

function outline(table: Table) {
  const nodes = [];
  const describe = (node) => [table.nodeType(node), table.nodeName(node), table.namespace(node)];
  const enter = (node) => {
    const leaves = table.nodeType(node) === 1 ? attributeNodes(table, node) : [node];
    if (table.nodeType(node) === 1) nodes.push([describe(node), table.span(node), table.text(node)]);
    for (const leaf of leaves) nodes.push([describe(leaf), table.nodeValue(leaf)]);
  };
  walkNodes({ tree: table, root: table.root }, enter, () => nodes.push('end'));
  return nodes;
}

function outcome(action: () => unknown): unknown {
  try {
    return action();
  } catch (error) {
    return error.message;
  }
}

test('the quick scanner accepts only what saxes accepts, and sees the same in it', () => {
  const counts = { quick: 0, refused: 0 };
  const property = fc.property(mutant, (xml) => {
    if (scanPlainXml(new Table(xml), 1024)) {
      counts.quick++;
      new SaxesParser({ xmlns: true }).write(xml).close();
    }
    const expected = outcome(() => outline(parseTableFully(xml)));
    assert.deepEqual(
      outcome(() => outline(parseTable(xml))),
      expected,
    );
    if (typeof expected === 'string' && !isBlank(xml)) counts.refused++;
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 6000) });
  assert.ok(counts.quick > 1000 && counts.refused > 1000, JSON.stringify(counts));
});

test('the prologs that other tools write do not cost a large file the quick scanner', () => {
  for (const prolog of OTHER_TOOLS_PROLOGS) assert.ok(scanPlainXml(new Table(`${prolog}<a/>`), 9), prolog);
  assert.ok(!scanPlainXml(new Table('<!DOCTYPE a SYSTEM "a.dtd"><a>&nbsp;</a>'), 9));
});

test('a table prints as its DOM does', () => {
  const property = fc.property(mutant, fc.constantFrom('', ' '), (xml, indent) => {
    const expected = outcome(() => printNode(parseDocument(xml).documentElement, { indent }));
    if (expected.startsWith('<'))
      assert.equal(printTree({ tree: parseTable(xml), root: 0 }, { indent }), expected);
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 1500) });
  const withDefaults =
    '<!DOCTYPE a [<!ATTLIST b c CDATA "1"><!ENTITY e "<d/>"><!ENTITY n "">]><a><b/>&e;<d>&n;</d></a>';
  assert.equal(printTree({ tree: parseTable(withDefaults), root: 0 }), '<a><b c="1"/><d/><d/></a>');
});

test.run();
