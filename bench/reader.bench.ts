// An XmlReader that is given text, against parse.
import { parse, stringify, XmlReader } from '../lib/index.js';
import { reportRatio, timeInTurns } from './measure.js';
import { shop, shopRegistry } from './shop.js';
import { tracker, trackerRegistry } from './tracker.js';

function compare(label: string, text: string, options: object, live: () => object): void {
  const reader = () => new XmlReader(text, options);
  const [parsing, readObject, readInto, query] = timeInTurns(
    [
      () => parse(text, options),
      () => reader().readObject(),
      () => reader().readInto(live()),
      () => reader().query("//*[@class][field('id') = 7]"),
    ],
    5,
  );
  reportRatio(`readObject / parse, ${label}`, readObject, parsing, 1.5);
  reportRatio(`readInto / parse, ${label}`, readInto, parsing, 1.5);
  reportRatio(`query / parse, ${label}`, query, parsing);
}

const options = { registry: shopRegistry() };
const bare = stringify(shop(10_000), options);
compare('bare', bare, options, () => ({}));
compare('in a host', `<host>${bare}</host>`, options, () => ({}));
const hooked = { registry: trackerRegistry() };
compare('with hooks', stringify(tracker(300), hooked), hooked, () => []);
