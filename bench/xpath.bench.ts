import assert from 'node:assert/strict';
import xpath from 'xpath';
import { XmlWriter } from '../lib/index.js';
import { QUERIES } from '../spec/support/queries.js';
import { archiveOfAccounts } from './accounts.js';
import { reportRatio, time } from './measure.js';

const few = archiveOfAccounts(12);
for (const query of QUERIES) {
  const [ours, theirs] = [few.select(query), xpath.select(query, few.getCurrentElement() as never)];
  const isSame = Array.isArray(ours)
    ? Array.isArray(theirs) &&
      ours.length === theirs.length &&
      ours.every((node, at) => Object.is(node, theirs[at]))
    : Object.is(ours, theirs);
  assert.ok(isSame, query);
}
console.log(`The same results as xpath.select on ${QUERIES.length} queries, over every axis.`);

// Empty objects, since the stock package would take minutes over their fields.
const siblings = new XmlWriter();
siblings.writeObject(Array.from({ length: 4000 }, () => ({})));
const byId = '//*[@objectID=2000]';
const start = performance.now();
xpath.select(byId, siblings.getCurrentElement() as never);
const stock = performance.now() - start;
reportRatio(
  `${byId} in 4,000 siblings / stock xpath`,
  time(() => siblings.select(byId)),
  stock,
  1 / 50,
);

const GROWING = [
  '//*[@objectID=2000]',
  "//*[@class='Account'][field('id') = 2000]",
  "//*[field(field('partner'), 'id') = 2000]",
  'deref(//*[@objectREF])',
  '//*[@objectID = deref(//*[@objectREF])/@objectID]',
  "//*[field('all') = 'none']",
  '//object/following-sibling::*[1]',
  '//string | //number',
];
const [small, large] = [10_000, 100_000].map((count) => {
  const writer = archiveOfAccounts(count);
  return GROWING.map((query) => time(() => writer.select(query), { runs: 3 }));
}) as [number[], number[]];
console.log('100,000 / 10,000 objects:');
for (const [index, query] of GROWING.entries())
  reportRatio(query, large[index] as number, small[index] as number, 15);
