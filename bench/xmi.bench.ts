import { Cas, readXmi, TypeSystem, writeXmi } from '../lib/formats/xmi/index.js';
import { scanXml } from '../lib/xml/scan.js';
import { reportRatio, time } from './measure.js';

const ANNOTATION = 'uima.tcas.Annotation';
const types = new TypeSystem([
  {
    name: 'nlp.Token',
    supertype: ANNOTATION,
    features: [
      { name: 'lemma', range: 'uima.cas.String' },
      { name: 'score', range: 'uima.cas.Double' },
      { name: 'head', range: 'nlp.Token' },
    ],
  },
  { name: 'nlp.Sentence', supertype: ANNOTATION, features: [{ name: 'tokens', range: 'uima.cas.FSArray' }] },
]);

/** Sentences of ten tokens, each of which refers to the one before it. */
function parsedText(tokenCount: number): Cas {
  const cas = new Cas(types);
  cas.text = 'word '.repeat(tokenCount);
  for (let start = 0; start < tokenCount; start += 10) {
    const tokens: object[] = [];
    for (let at = start; at < start + 10; at++) {
      const features = { begin: 5 * at, end: 5 * at + 4, lemma: `w${at % 997}`, score: at / 8 };
      tokens.push(cas.add('nlp.Token', { ...features, head: tokens.at(-1) ?? null }));
    }
    cas.add('nlp.Sentence', { begin: 5 * start, end: 5 * start + 49, tokens });
  }
  return cas;
}

function measure(tokenCount: number) {
  const cas = parsedText(tokenCount);
  const text = writeXmi(cas);
  return {
    scan: time(() => scanXml(text, { open() {}, close() {}, text() {} })),
    readXmi: time(() => readXmi(text, types)),
    writeXmi: time(() => writeXmi(cas)),
    indexCovered: time(() => cas.indexCovered('nlp.Sentence', 'nlp.Token')),
  };
}

measure(10_000);
const [small, large] = [measure(10_000), measure(100_000)];
reportRatio('readXmi: 100,000 tokens / 10,000', large.readXmi, small.readXmi, 15);
reportRatio('writeXmi: 100,000 tokens / 10,000', large.writeXmi, small.writeXmi, 13);
// The smaller size fits the young generation and the caches, so these show more than their tenfold work.
for (const name of ['scan', 'indexCovered'] as const) {
  reportRatio(`${name}: 100,000 tokens / 10,000`, large[name], small[name]);
}
reportRatio('readXmi / a bare scan of the XML, 100,000 tokens', large.readXmi, large.scan);
