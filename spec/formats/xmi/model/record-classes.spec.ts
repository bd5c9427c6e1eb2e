import assert from 'node:assert/strict';
import { test } from 'uvu';
import type { ObjectInput, ObjectOutput } from '../../../../lib/classes/hooks.js';
import { Registry } from '../../../../lib/classes/registry.js';
import { Cas, readXmi, writeXmi } from '../../../../lib/formats/xmi/index.js';
import { fails } from '../../../support/failure.js';
import { first, sampleCas, types, xmi } from '../samples.js';

const SAMPLE = writeXmi(sampleCas());
const registryOf = (...[type, spec]: Parameters<Registry['register']>): Registry =>
  new Registry().register(type, { name: 't.Token', ...spec });

test('builds a registered class as itself, and selects by it', () => {
  class Token {
    lemma: string | null = 'unknown';
    head: object | null = null;
    loud = '';
    afterXmlRead(): void {
      this.loud = this.lemma?.toUpperCase() ?? '';
    }
  }
  const cas = readXmi(SAMPLE, types, { registry: registryOf(Token, { transient: ['loud'] }) });
  const wrote = cas.select(Token)[1];
  assert.ok(wrote instanceof Token);
  assert.equal(wrote.loud, 'WRITE');
  assert.equal(first(cas.select('t.Name')).head, wrote);
  assert.equal(writeXmi(cas), SAMPLE);
  assert.equal(cas.add<Token>('t.Token').lemma, 'unknown');
  assert.equal(cas.coveredText(cas.add(Object.assign(new Token(), { begin: 1, end: 3 }))), 'da');
  assert.deepEqual(cas.select(Token, { within: { begin: 0, end: 0 } }).length, 1);
});

test('builds immutable classes through their constructor or a factory', () => {
  class Token {
    readonly lemma: unknown;
    readonly head: unknown;
    constructor(lemma: unknown, head: unknown) {
      this.lemma = lemma;
      this.head = head;
      Object.freeze(this);
    }
  }
  const constructorFields = ['lemma', 'head'];
  const create = ({ lemma, head }: Record<string, unknown>) => new Token(lemma, head);
  for (const spec of [{ constructorFields }, { create }]) {
    const registry = registryOf(Token, spec);
    const cas = readXmi(SAMPLE, types, { registry });
    const texts = cas
      .select(Token)
      .map((token) => [cas.coveredText(token), token.lemma, token instanceof Token]);
    assert.deepEqual(texts, [
      ['Ada', null, false],
      ['wrote', 'write', true],
      ['notes', '', true],
    ]);
    assert.equal(writeXmi(cas), SAMPLE);
    fails(() => readXmi(xmi('<t:Token xmi:id="2" head="2"/>'), types, { registry }), 'UNCLOSABLE_CYCLE');
    const [a, b] = [cas.add('t.Token'), cas.add('t.Token')];
    assert.notEqual(a, b);
  }
});

test('refuses at save time a cycle that no constructor can close', () => {
  class Token {
    head: unknown;
    constructor(head: unknown) {
      this.head = head;
    }
  }
  const cas = new Cas(types, { registry: registryOf(Token, { constructorFields: ['head'] }) });
  const token = cas.add('t.Token', { head: cas.add('t.Token') });
  writeXmi(cas);
  Object.assign(token.head as object, { head: token });
  fails(() => writeXmi(cas), 'UNCLOSABLE_CYCLE', /members\[\d\]/);
});

test("a file's names call only listed accessors, and hide no method", () => {
  class Token {
    #lemma = '';
    get lemma(): string {
      return this.#lemma;
    }
    set lemma(lemma: string) {
      this.#lemma = lemma;
    }
    set danger(_: unknown) {
      assert.fail('called');
    }
    describe(): string {
      return `"${this.#lemma}"`;
    }
  }
  const text = xmi(
    '<t:Token xmi:id="2" sofa="1" lemma="a" danger="b" describe="c"/>',
    '<cas:View members="2"/>',
  );
  const cas = readXmi(text, types, { registry: registryOf(Token, { accessors: ['lemma'] }) });
  assert.equal(first(cas.select(Token)).describe(), '"a"');
  assert.match(writeXmi(cas), /lemma="a" danger="b" describe="c"/);
});

test('refuses state that only a hook would save', () => {
  class Token {
    #count = 0;
    writeXml(out: ObjectOutput): void {
      out.writeInt(this.#count);
    }
    readXml(input: ObjectInput): void {
      this.#count = input.readInt();
    }
  }
  fails(() => writeXmi(readXmi(SAMPLE, types, { registry: registryOf(Token) })), 'STATE_LOSS', /#count/);
});

test("a constructor's failure has the record's place", () => {
  class Token {
    lemma = assert.fail('no');
  }
  const error = fails(
    () => readXmi(xmi('<t:Token xmi:id="2"/>'), types, { registry: registryOf(Token) }),
    'HOOK_FAILED',
  );
  assert.deepEqual([error.path, error.line], ['t.Token#2', 2]);
});

test("a factory that returns nothing is misuse, and a setter's error has its feature's place", () => {
  class Token {
    get lemma() {
      return '';
    }
    set lemma(_: string) {
      throw new Error('no');
    }
  }
  const text = xmi('<t:Token xmi:id="2" lemma="a"/>');
  const read = (spec: object) => () => readXmi(text, types, { registry: registryOf(Token, spec) });
  assert.equal(fails(read({ create() {} }), 'HOOK_MISUSE', /returned no object/).path, 't.Token#2');
  fails(
    () => new Cas(types, { registry: registryOf(Token, { create() {} } as object) }).add('t.Token'),
    'HOOK_MISUSE',
  );
  const error = fails(read({ accessors: ['lemma'] }), 'HOOK_FAILED', /setter.*no/);
  assert.deepEqual([error.path, error.line], ['t.Token#2.lemma', 2]);
});

test('onWarning hears of a class that loses state, in writing and in reading', () => {
  class Token {
    #lemma = '';
    constructor() {
      Object.defineProperty(this, 'cache', { value: [], writable: true });
    }
    get lemma() {
      return this.#lemma;
    }
    set lemma(lemma: string) {
      this.#lemma = lemma.toUpperCase();
    }
  }
  const heard: unknown[] = [];
  const onWarning = ({ path }: { path?: string }) => heard.push(path);
  const registry = registryOf(Token, { accessors: ['lemma'] });
  const text = xmi('<t:Token xmi:id="2" sofa="1" lemma="a"/>', '<cas:View members="2"/>');
  writeXmi(readXmi(text, types, { registry, onWarning }), { onWarning });
  assert.deepEqual(heard, ['t.Token#2.lemma', 'views[0].members[0]']);
  assert.throws(() => readXmi(text, types, { registry, onWarning: () => assert.fail('stop') }), {
    message: 'stop',
  });
});

test.run();
