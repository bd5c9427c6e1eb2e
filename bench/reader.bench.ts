// An XmlReader that is given text, against parse.
import { parse, stringify, XmlReader } from '../lib/index.js';
import { reportRatio, time } from './measure.js';
import { shop, shopRegistry } from './shop.js';
import { tracker, trackerRegistry } from './tracker.js';

const options = { registry: shopRegistry() };
const bare = stringify(shop(10_000), options);

for (const [label, text] of Object.entries({ bare, 'in a host': `<host>${bare}</host>` })) {
  const parsing = time(() => parse(text, options));
  const timeOf = (use: (reader: XmlReader) => unknown) => time(() => use(new XmlReader(text, options)));
  reportRatio(
    `readObject / parse, ${label}`,
    timeOf((reader) => reader.readObject()),
    parsing,
    1.5,
  );
  reportRatio(
    `readInto / parse, ${label}`,
    timeOf((reader) => reader.readInto({})),
    parsing,
    1.5,
  );
  reportRatio(
    `query / parse, ${label}`,
    timeOf((reader) => reader.query("//*[@class][field('id') = 7]")),
    parsing,
  );
}

const hooked = { registry: trackerRegistry() };
const text = stringify(tracker(300), hooked);
const parsing = time(() => parse(text, hooked));
reportRatio(
  'readObject / parse, with hooks',
  time(() => new XmlReader(text, hooked).readObject()),
  parsing,
  1.5,
);
reportRatio(
  'readInto / parse, with hooks',
  time(() => new XmlReader(text, hooked).readInto([])),
  parsing,
  1.5,
);
