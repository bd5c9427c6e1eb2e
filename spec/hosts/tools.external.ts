// The manual's table of what survives which tool is made again here, and compared with the page.
import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { parse as parseHtml, serialize } from 'parse5';
import { format } from 'prettier';
import { optimize } from 'svgo';
import { test } from 'uvu';
import { embedInHtml, extractFromHtml } from '../../lib/hosts/html/index.js';
import { embed, parse, stringify } from '../../lib/index.js';
import { CASES, registry } from '../support/cases.js';
import { run } from '../support/external.js';
import { fails } from '../support/failure.js';
import { textOf } from '../support/pages.js';

const SVG = '<svg xmlns="http://www.w3.org/2000/svg"><metadata/><circle r="4"/></svg>';
const namespace = { uri: 'urn:example:state', prefix: 's' };
const VALUE = {
  code: '  indented\n    more\n',
  'two  blanks': 'a  b',
  '007': [null, ' ', new Map([[1, new Date(0)]])],
  prose: 'many words '.repeat(20).trim(),
};

const HOSTS: Record<string, string> = {
  'SVG, in `metadata`': embed(SVG, VALUE, { at: 'metadata', namespace, escapeBlanks: true }),
  'SVG, in the root': embed(SVG, VALUE),
  'The same, with a prefix': embed(SVG, VALUE, { namespace }),
  'The same, with a prefix and `escapeBlanks`': embed(SVG, VALUE, { namespace, escapeBlanks: true }),
  'HTML, by `embedInHtml`': embedInHtml('<!doctype html><title>a</title><p>b', VALUE, { indent: 2 }),
};

const isSvg = (host: string): boolean => host.startsWith('<svg');
/** Each gives the XML to read; `undefined` if it is not for such a host. The last two get an SVG pasted into a page. */
const TOOLS: Array<(host: string) => unknown> = [
  (host) => isSvg(host) && optimize(host).data,
  (host) => isSvg(host) && run('xmllint', ['--format', '-'], { input: host }),
  async (host) => extractFromHtml(await format(host, { parser: 'html' })),
  (host) => extractFromHtml(serialize(parseHtml(host))),
];

async function outcome(tool: (host: string) => unknown, host: string): Promise<string> {
  try {
    const xml = await tool(host);
    if (!xml) return '';
    return isDeepStrictEqual(parse(xml), VALUE) ? 'kept' : '**changed**';
  } catch (error) {
    return error.code === 'NO_ARCHIVE' ? 'deleted' : `${error.code ?? error.message}`;
  }
}

test('the manual says what survives each tool', async () => {
  const rows: string[] = [];
  for (const [place, host] of Object.entries(HOSTS)) {
    const cells = await Promise.all(TOOLS.map((tool) => outcome(tool, host)));
    rows.push(`| ${[place, ...cells].join(' | ')} |`.replace(/ +/g, ' '));
  }
  const table = rows.join('\n');
  assert.ok(textOf('docs/embedding.md').includes(table), table);
});

test('with a prefix and `escapeBlanks`, every kind of value survives svgo, but for an empty name', () => {
  const options = { registry, namespace, escapeBlanks: true, onWarning() {} };
  const reread = (xml: string): string => stringify(parse(xml, options), options);
  for (const { make } of CASES) {
    const host = embed(SVG, make(), options);
    if (host.includes('field=""')) fails(() => reread(optimize(host).data), 'BAD_STRUCTURE');
    else assert.equal(reread(optimize(host).data), reread(host));
  }
});

test.run();
