import type { XmlArchiveError } from '../../../lib/errors/error.js';
import { Cas, readXmi, type TypeDescription, TypeSystem } from '../../../lib/formats/xmi/index.js';

export const ANNOTATION = 'uima.tcas.Annotation';
export const TOP = 'uima.cas.TOP';

/** Items for each of UIMA's collections, at the edges of their ranges. */
export const ITEMS: Readonly<Record<string, readonly unknown[]>> = {
  BooleanArray: [true, false],
  ByteArray: [-128, 0, 15, 127],
  ShortArray: [-32768, 32767],
  IntegerArray: [-(2 ** 31), 2 ** 31 - 1],
  LongArray: [-(2n ** 63n), 2n ** 63n - 1n],
  FloatArray: [0.5, -0, Number.NaN],
  DoubleArray: [5e-324, 1e21, Number.NEGATIVE_INFINITY],
  StringArray: ['a b', '', ' <&>\r\n'],
  FSArray: [null],
  IntegerList: [1, -2],
  FloatList: [1.5],
  StringList: ['x y', 'z'],
  FSList: [null],
};

const SCALARS = ['Boolean', 'Byte', 'Short', 'Integer', 'Long', 'Float', 'Double', 'String'];
const featureFor = (type: string) => ({ name: `a${type}`, range: `uima.cas.${type}` });

export const TYPES: readonly TypeDescription[] = [
  { name: 't.Tag', supertype: 'uima.cas.String', allowedValues: ['noun', 'verb'] },
  { name: 't.Sentence', supertype: ANNOTATION },
  {
    name: 't.Token',
    supertype: ANNOTATION,
    features: [
      { name: 'tag', range: 't.Tag' },
      { name: 'lemma', range: 'uima.cas.String' },
      { name: 'head', range: ANNOTATION },
    ],
  },
  { name: 't.Name', supertype: 't.Token', features: [{ name: 'entity', range: TOP }] },
  { name: 't.Scalars', supertype: TOP, features: SCALARS.map(featureFor) },
  { name: 't.Inline', supertype: TOP, features: Object.keys(ITEMS).map(featureFor) },
  {
    name: 't.Shared',
    supertype: TOP,
    features: Object.keys(ITEMS).map((type) => ({ ...featureFor(type), multipleReferencesAllowed: true })),
  },
];

/** Lacks most types, and all of a token's features but `head`. */
export const NARROW_TYPES: readonly TypeDescription[] = [
  { name: 't.Token', supertype: ANNOTATION, features: [{ name: 'head', range: ANNOTATION }] },
  { name: 't.Inline', supertype: TOP, features: [featureFor('FSArray')] },
];

export const types = new TypeSystem(TYPES);
export const narrow = new TypeSystem(NARROW_TYPES);

export function descriptorOf(descriptions: readonly TypeDescription[], imports = ''): string {
  const tag = (name: string, ...content: unknown[]): string => `<${name}>${content.join('')}</${name}>`;
  const printed = descriptions.map(({ name, supertype, features = [], allowedValues = [] }) => {
    const values = allowedValues.map((value) => tag('value', tag('string', value)));
    const members = features.map((feature) =>
      tag(
        'featureDescription',
        tag('name', feature.name),
        tag('rangeTypeName', feature.range),
        feature.multipleReferencesAllowed ? tag('multipleReferencesAllowed', true) : '',
      ),
    );
    const body = values.length > 0 ? tag('allowedValues', ...values) : tag('features', ...members);
    return `\n${tag('typeDescription', tag('name', name), tag('supertypeName', supertype), body)}`;
  });
  const root = 'typeSystemDescription';
  const content = tag('imports', imports) + tag('types', ...printed);
  return `<${root} xmlns="http://uima.apache.org/resourceSpecifier">${content}</${root}>`;
}

/** A document whose first line is its root and a sofa with the ID 1. Each part is a further line. */
export function xmi(...lines: string[]): string {
  return delta(`<cas:Sofa xmi:id="1" sofaID="_InitialView" sofaString="Ada wrote notes"/>`, ...lines);
}

export function delta(...lines: string[]): string {
  const prefixes =
    'xmlns:xmi="http://www.omg.org/XMI" xmlns:cas="http:///uima/cas.ecore" xmlns:t="http:///t.ecore"';
  return `<xmi:XMI ${prefixes} xmi:version="2.0">${lines.join('\n')}</xmi:XMI>`;
}

/** The only record of a document, which need not list it in a view. */
export function readOne(element: string): Record<string, unknown> {
  return [...readXmi(xmi(element), types).detached][0] as Record<string, unknown>;
}

/** Two views, a cycle, a record in no view, and every kind of feature. */
export function sampleCas(): Cas {
  const cas = new Cas(types);
  cas.text = 'Ada wrote notes';
  const sentence = cas.add('t.Sentence', { begin: 0, end: 15 });
  const ada = cas.add('t.Name', { begin: 0, end: 3, tag: 'noun' });
  const wrote = cas.add('t.Token', { begin: 4, end: 9, tag: 'verb', lemma: 'write', head: ada });
  cas.add('t.Token', { begin: 10, end: 15, lemma: '' });
  ada.head = wrote;
  ada.entity = cas.create('t.Scalars', { aBoolean: true, aLong: 2n ** 53n + 1n, aString: '"\t😀\n' });
  for (const type of ['t.Inline', 't.Shared']) {
    const features = Object.entries(ITEMS).map(([range, items]) => [
      `a${range}`,
      range.startsWith('FS') ? [wrote, ...items, sentence] : [...items],
    ]);
    cas.add(type, Object.fromEntries(features));
  }
  cas.addView('German', 'Ada schrieb').add('t.Token', { begin: 4, end: 11, head: wrote });
  return cas;
}

export function first<T>(list: readonly T[]): T {
  if (list.length === 0) throw new Error('The list is empty.');
  return list[0] as T;
}

/** An `onError` that lists each error as its code and path. */
export function errorLog(): { onError: (error: XmlArchiveError) => void; errors: string[] } {
  const errors: string[] = [];
  return { onError: ({ code, path }) => errors.push(`${code} ${path}`), errors };
}
