// What `verify` costs, beside a plain save and load of the same graph.
import { parse, stringify, verify } from '../lib/index.js';
import { verify as verifyInNode } from '../lib/node/index.js';
import { reportRatio, time } from './measure.js';
import { shop, shopRegistry } from './shop.js';

const [graph, options] = [shop(2000), { registry: shopRegistry() }];
const roundTrip = time(() => parse(stringify(graph, options), options), { runs: 15 });
for (const [name, check] of Object.entries({ verify, "Node's verify": verifyInNode })) {
  if (check(graph, options).length > 0) throw new Error('The shop does not come back.');
  reportRatio(
    `${name} / stringify and parse`,
    time(() => check(graph, options)),
    roundTrip,
  );
}
