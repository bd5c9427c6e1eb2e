import assert from 'node:assert/strict';
import fc from 'fast-check';
import { test } from 'uvu';
import { parse, stringify, UnknownObject, XmlArchiveError, XmlEditor, XmlReader } from '../lib/index.js';
import * as cases from './support/cases.js';
import { mutantsOf } from './support/mutants.js';

const { CASES, registry } = cases;
/** Set MUTANTS for a longer search. */
const numRuns = Number(process.env.MUTANTS ?? 3000);
const mutants = mutantsOf(
  CASES.flatMap(({ make }) =>
    [{}, { classNameAsTagName: true }].map((layout) => stringify(make(), { registry, ...layout })),
  ).filter((xml) => xml.length < 4000),
);

const BUILT_INS = Object.getOwnPropertyNames(globalThis)
  .filter((name) =>
    /^(Object|Map|Set|Date|RegExp|Boolean|Number|String|BigInt|Symbol|DataView|URL.*|.*(Error|Array|Buffer))$/.test(
      name,
    ),
  )
  .map((name) => globalThis[name]);
const ALLOWED = [...BUILT_INS, UnknownObject, ...Object.values(cases)].filter(
  (type) => typeof type === 'function',
);
const ALLOWED_PROTOTYPES = new Set([null, ...ALLOWED.map(({ prototype }) => prototype)]);

/** The value, or the error, which must be ours. */
function outcomeOf(action: () => unknown): { value?: unknown; error?: XmlArchiveError } {
  try {
    return { value: action() };
  } catch (error) {
    if (!(error instanceof XmlArchiveError)) throw error;
    return { error };
  }
}

function assertOnlyAllowedClasses(root: unknown): void {
  const seen = new Set([root]);
  for (const value of seen) {
    assert.notEqual(typeof value, 'function');
    if (typeof value !== 'object' || value === null) continue;
    assert.ok(ALLOWED_PROTOTYPES.has(Object.getPrototypeOf(value)), 'its class is registered or built in');
    const members =
      value instanceof Map ? [...Map.prototype.entries.call(value)] : value instanceof Set ? [...value] : [];
    const properties = Object.values(Object.getOwnPropertyDescriptors(value)).map(
      (property) => property.value,
    );
    for (const part of [...members, ...properties]) seen.add(part);
  }
}

const snapshot = (): unknown[] =>
  [...ALLOWED, Function]
    .flatMap((type) => [type, type.prototype])
    .map((holder) => [Object.getPrototypeOf(holder), Object.getOwnPropertyDescriptors(holder)]);

test('each mutant reads or is refused, alike with and without a DOM, and no prototype changes', () => {
  class Stranger {
    constructor() {
      assert.fail('an unregistered class was built');
    }
  }
  Object.assign(globalThis, { Stranger });
  const before = snapshot();
  const codes = new Set<string | undefined>();
  const lenience = fc.constantFrom({}, { unknownClasses: 'keep' }, { onError() {} });
  fc.assert(
    fc.property(mutants, lenience, (xml, lenient) => {
      const options = { registry, ...lenient };
      const fromText = outcomeOf(() => parse(xml, options));
      const fromDom = outcomeOf(() => new XmlReader(xml, options).readObject());
      assert.equal(fromText.error?.code, fromDom.error?.code);
      assertOnlyAllowedClasses([fromText.value, fromDom.value]);
      codes.add(fromText.error?.code);
    }),
    { seed: 3, numRuns },
  );
  Reflect.deleteProperty(globalThis, 'Stranger');
  assert.deepEqual(snapshot(), before);
  for (const code of [
    undefined,
    'MALFORMED_XML',
    'BAD_STRUCTURE',
    'BAD_LITERAL',
    'UNKNOWN_CLASS',
    'DUPLICATE_ID',
  ])
    assert.ok(codes.has(code), `some mutant ends in ${code}`);
});

test('check() foresees each fault of structure that reading meets, and an edit adds none', () => {
  const structural = ['BAD_STRUCTURE', 'BAD_LITERAL', 'DANGLING_REFERENCE', 'DUPLICATE_ID'];
  const edits = [
    (editor: XmlEditor, at: number) => editor.remove('(//*)[$at]', { at }),
    (editor: XmlEditor, at: number) => editor.set('(//*)[$at]', [new cases.Account()], { at }),
    (editor: XmlEditor) => editor.balanceDOM(),
  ];
  fc.assert(
    fc.property(mutants, fc.constantFrom(...edits), fc.integer({ min: 3, max: 9 }), (xml, edit, at) => {
      const editor = outcomeOf(() => new XmlEditor(xml, { registry })).value as XmlEditor | undefined;
      if (!editor) return;
      const isSound = editor.check().length === 0;
      const { error } = outcomeOf(() => parse(xml, { unknownClasses: 'keep' }));
      if (isSound && error && structural.includes(error.code)) throw error;

      const before = editor.toString();
      if (outcomeOf(() => edit(editor, at)).error) assert.equal(editor.toString(), before);
      else if (isSound) assert.deepEqual(editor.check().map(String), []);
    }),
    { seed: 4, numRuns },
  );
});

test.run();
