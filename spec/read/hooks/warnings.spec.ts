import assert from 'node:assert/strict';
import { test } from 'uvu';
import {
  DeltaReader,
  DeltaWriter,
  parse,
  Registry,
  stringify,
  XmlReader,
  XmlWriter,
} from '../../../lib/index.js';

const withSpec = (type, spec?) => ({ registry: new Registry().register(type, { name: 'C', ...spec }) });

function read(xml, options) {
  const warnings = [];
  return { value: parse(xml, { ...options, onWarning: (warning) => warnings.push(warning) }), warnings };
}

const accountThat = (readXml) =>
  class {
    owner = '';
    writeXml(out) {
      out.defaultWrite();
    }
    readXml(input) {
      readXml(input, this);
    }
  };
const Forgetful = accountThat(() => {});
const ada = () => Object.assign(new Forgetful(), { owner: 'Ada' });

test('a hook that leaves the default data unread is warned of once, and each remedy ends that', () => {
  const xml = stringify({ accounts: [ada(), ada()] }, withSpec(Forgetful));
  const { warnings } = read(xml, withSpec(Forgetful));
  assert.deepEqual(
    warnings.map(({ code, path, line }) => [code, path, line]),
    [['STATE_LOSS', 'accounts[0]', 1]],
  );
  assert.match(warnings[0].message, /unread: owner[\s\S]*defaultRead.*readField.*transient/);
  for (const [options, owner] of [
    [withSpec(accountThat((input) => input.defaultRead())), 'Ada'],
    [withSpec(accountThat((input, self) => (self.owner = input.readField('owner')))), 'Ada'],
    [withSpec(Forgetful, { transient: ['owner'] }), ''],
  ]) {
    const { value, warnings } = read(xml, options);
    assert.deepEqual([value.accounts[0].owner, warnings], [owner, []]);
  }
});

test('an instance that is read without its constructor and lacks a listed field is warned of, and each remedy ends that', () => {
  class Post {
    tags = [];
    constructor(title = '', _) {
      this.title = title;
    }
  }
  class Blank extends Post {
    constructor(title) {
      super(title);
      this.title = title;
    }
  }
  class Mending extends Blank {
    afterXmlRead() {
      this.tags ??= [];
    }
  }
  const old = new Blank('a');
  delete old.tags;
  const xml = stringify([old], withSpec(Blank));
  const fields = ['title', 'tags'];
  const { warnings } = read(xml, withSpec(Blank, { fields }));
  assert.deepEqual(
    warnings.map(({ path }) => path),
    ['[0]'],
  );
  assert.match(
    warnings[0].message,
    /no value for tags[\s\S]*constructorFields.*create.*migration.*afterXmlRead/,
  );
  for (const options of [
    withSpec(Blank, { fields, constructorFields: ['title'] }),
    withSpec(Blank, { fields, create: 'new' }),
    withSpec(Blank, { fields, suid: 2, migrations: { 1: (saved) => ({ ...saved, tags: [] }) } }),
    withSpec(Mending, { fields }),
  ]) {
    const { value, warnings } = read(xml, options);
    assert.deepEqual([{ ...value[0] }, warnings], [{ title: 'a', tags: [] }, []]);
  }
});

test('onWarning hears of it in each call of an XmlReader and a DeltaReader, and may stop the read', () => {
  let heard = 0;
  const options = { ...withSpec(Forgetful), onWarning: () => heard++ };
  const writer = new XmlWriter(options);
  for (const value of [ada(), [ada(), ada()]]) writer.writeObject(value);
  const reader = new XmlReader(writer.toString(), options);
  while (reader.hasNext()) reader.readObject();
  assert.equal(heard, 2);

  const [deltas, mirror] = [new DeltaWriter(options), new DeltaReader(options)];
  for (const value of [ada(), ada()]) mirror.read(deltas.write(value));
  assert.equal(heard, 4);

  const stop = new Error('stop');
  const onWarning = () => {
    throw stop;
  };
  assert.throws(
    () => parse(writer.toString(), { ...options, onWarning }),
    (error) => error === stop,
  );
});

test.run();
