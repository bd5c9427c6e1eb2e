import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { test } from 'uvu';
import { type Cas, itemsOf, readTypeSystem, readXmi, writeXmi } from '../../../lib/formats/xmi/index.js';
import { parse, stringify } from '../../../lib/index.js';
import { corpusPath } from '../../support/external.js';
import { ANNOTATION, first } from './samples.js';

const SENTENCES = 'Joe waited for the train . The train was late .';
const FLOATS = [0, 1, Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY, Number.NaN];

const one = (cas: Cas, type: string) => first(cas.select(type));
const texts = (cas: Cas, type: string) => cas.select(type).map((record) => cas.coveredText(record));
const feature = (records: unknown, name: string) =>
  itemsOf<object>(records).map((each) => Reflect.get(each, name));

/** For each folder, what to look at, and what the file's own text says it is. */
const KNOWN: Record<string, readonly [look: (cas: Cas) => unknown, expected: unknown]> = {
  'cassis-casWithEmojiUnicodeTextAndAnnotations': [
    (cas) => [1, 2, 5, 8, 9].map((index) => texts(cas, ANNOTATION)[index]),
    ['🥳', 'This', '✆', 'test', '👻'],
  ],
  'cassis-casWithSofaDataArray': [
    (cas) => Buffer.from(itemsOf<number>(cas.view().sofa.sofaArray)).toString(),
    'This is a test',
  ],
  'cassis-casWithSofaDataURI': [
    (cas) => [cas.text, cas.view().sofa.sofaURI],
    [null, 'classpath:/ProgrammaticallyCreatedCasDataSuite/document.txt'],
  ],
  'cassis-cas_has_fs_with_no_namespace': [(cas) => texts(cas, 'TypeWithNoNameSpace'), ['I am test']],
  'cassis-cas_with_array_features': [
    (cas) => [
      feature(one(cas, 'FsArrayHolderMR').fsArray, 'end'),
      feature(cas.select('StringArrayHolder'), 'stringArray'),
    ],
    [
      [1, 2],
      [['blah', 'blub'], []],
    ],
  ],
  'cassis-cas_with_collections': [
    (cas) => feature(cas.select('cassis.Group'), 'bytes'),
    [[66, -37, 48, 100], [], null],
  ],
  'cassis-cas_with_floating_point_special_values': [
    (cas) => [one(cas, 'SpecialValuesType').floatNan, itemsOf(one(cas, 'uima.cas.DoubleArray'))],
    [Number.NaN, FLOATS],
  ],
  'cassis-cas_with_multiple_references_allowed_string_array': [
    (cas) => [itemsOf(one(cas, 'test.type').target), texts(cas, 'uima.tcas.DocumentAnnotation')],
    [['LNC', 'MTH', 'SNOMEDCT_US'], [SENTENCES]],
  ],
  'cassis-cas_with_reserved_names': [
    (cas) => [one(cas, 'test.type').self, cas.coveredText(one(cas, 'test.type').type as object)],
    [2, SENTENCES],
  ],
  'cassis-lenient_cas': [
    (cas) => [
      texts(cas, 'cassis.Token').join(' '),
      texts(cas, 'cassis.NotInTypesystem'),
      one(cas, 'cassis.NotInTypesystem').id,
    ],
    [SENTENCES, ['The train was late .'], '42'],
  ],
  'uima-cas_with_empty_array_reference': [
    (cas) => itemsOf<object>(one(cas, 'uima.cas.FSList')).map((item) => cas.typeOf(item)),
    ['uima.cas.StringArray', 'cassis.Group'],
  ],
  'uima-cas_with_nonindexed_fs': [
    (cas) =>
      feature(one(cas, 'de.tudarmstadt.ukp.dkpro.core.api.metadata.type.TagsetDescription').tags, 'name'),
    ['<+ADJ>', '<+ADV>', '<+ART>'],
  ],
  'uima-cas_with_two_sofas': [
    (cas) => cas.views.map(({ name, text, members }) => [name, text, members.size]),
    [
      ['_InitialView', SENTENCES, 1],
      ['_SecondView', SENTENCES, 1],
    ],
  ],
  'uima-json-allValuesNoOmits': [
    (cas) =>
      ['aByte', 'aLong', 'aFloat', 'aString', 'aArrayString', 'aListFs'].map(
        (name) => first(cas.select())[name],
      ),
    [-117, 1234n, 1.3, 'some "String"', [''], [null]],
  ],
  'uima-json-array-self-non-embeddable-l': [
    (cas) => itemsOf(first(cas.select()).aListFs).map((item) => cas.select<object>().indexOf(item as object)),
    [1, 2, 3],
  ],
  'uima-simpleCas': [
    (cas) => [
      one(cas, 'org.apache.uima.testTypeSystem.Entity').variantForms,
      feature(cas.select('org.apache.uima.testTypeSystem.Person'), 'begin').at(-1),
      cas.text?.slice(46, 57),
    ],
    [['USC', 'U of SC'], 2685, 'Grants\r\n\r\nR'],
  ],
  'uima-tsv3-testStackedComplexSlotFeatureWithoutValues': [
    (cas) =>
      feature(one(cas, 'webanno.custom.ComplexLinkHost').links, 'target').map((span) =>
        cas.coveredText(span),
      ),
    ['is', 'a'],
  ],
  'uima-xml11-collections': [(cas) => itemsOf(one(cas, 'uima.cas.LongArray')), [2516571677013944794n]],
};

for (const folder of readdirSync(corpusPath('xmi'))) {
  test(`${folder} holds its known values, and survives XMI and an archive`, () => {
    const bytes = readFileSync(corpusPath('xmi', folder, 'data.xmi'));
    const typeSystem = readTypeSystem(readFileSync(corpusPath('xmi', folder, 'typesystem.xml')));
    const cas = readXmi(bytes, typeSystem);
    const [look, expected] = KNOWN[folder] ?? assert.fail('Add its known values.');
    assert.deepEqual(look(cas), expected);
    for (const rewritten of [cas, parse(stringify(cas)) as Cas, readXmi(bytes)]) {
      assert.deepEqual(readXmi(writeXmi(rewritten), typeSystem), cas);
    }
  });
}

test("reads the types in UIMA's own descriptors", () => {
  const namesIn = (file: string): string[] => {
    const url = pathToFileURL(corpusPath('uima-descriptors', file));
    const { types } = readTypeSystem(readFileSync(url), {
      resolveImport: (path, by) => (by === 'location' ? readFileSync(new URL(path, url)) : undefined),
    });
    return types.map(({ name }) => name);
  };
  assert.deepEqual(namesIn('tutorial/ex2/RoomNumberAnnotator.xml'), ['org.apache.uima.tutorial.RoomNumber']);
  assert.deepEqual(namesIn('analysis_engine/SofaExampleAnnotator.xml'), ['sofa.test.CrossAnnotation']);
  assert.deepEqual(namesIn('TypeSystemDescriptionImplTest/TestTypeSystem.xml').slice(-3), [
    'Sentence',
    'TestType1',
    'TestType3',
  ]);
});

test.run();
