import assert from 'node:assert/strict';
import { test } from 'uvu';
import { parse, Registry, stringify, UnknownObject, XmlReader } from '../../../lib/index.js';
import { Account, registry as all, CASES } from '../../support/cases.js';
import { archive, unreadable, valuesOf, writerOf } from '../../support/round-trip.js';

const withSpec = (type, spec?) => ({ registry: new Registry().register(type, spec) });
const client = (content: string, suids = {}) =>
  archive(`<object objectID="1" class="Client">${content}</object>`, suids);
const TEL = '<string field="tel">5</string>';

test('aliases read former names, wherever a field has moved, and today’s are written', () => {
  class Party {
    phone = '';
  }
  class Customer extends Party {}
  const registry = new Registry()
    .register(Party, { fields: ['phone'], fieldAliases: { tel: 'phone' } })
    .register(Customer, { aliases: ['Client'] });
  assert.equal(
    valuesOf(stringify(parse(client(TEL), { registry }), { registry })),
    '<object objectID="1" class="Customer"><superclass name="Party"><string field="phone">5</string></superclass></object>',
  );
});

test('rename takes a name or a pattern, and a field may leave its base', () => {
  class Client {}
  const xml = archive(`<object class="old.Client"><superclass name="old.Base">${TEL}</superclass></object>`);
  for (const rule of [
    ['old.Client', 'app.Client'],
    [/^old\.(\w+)/, 'app.$1'],
  ]) {
    const registry = new Registry().register(Client, { name: 'app.Client' }).rename(...rule);
    const copy = parse(xml, { registry });
    assert.deepEqual(copy, Object.assign(new Client(), { tel: '5' }));
    assert.doesNotMatch(stringify(copy, { registry }), /old/);
  }
});

test('a field that the class has lost may hold the only definition of a shared object', () => {
  class Client {}
  const xml = client('<date field="lost" objectID="2">2020-01-01</date><object field="kept" objectREF="2"/>');
  for (const unknownFields of ['keep', 'drop']) {
    const copy = parse(xml, { ...withSpec(Client, { fields: ['kept'] }), unknownFields });
    assert.deepEqual({ ...copy }, { kept: new Date('2020-01-01') });
  }
});

test('pass-through hooks may be added or dropped', () => {
  class Hooked {
    writeXml(out) {
      out.defaultWrite();
    }
    readXml(input) {
      input.defaultRead();
    }
  }
  assert.equal(parse(client(TEL), withSpec(Hooked, { name: 'Client' })).tel, '5');
  assert.equal(parse(client(`${TEL}<endDefaultData/>`), withSpec(class Client {})).tel, '5');
});

test('a field that is now only a getter is unknown: kept, dropped or refused', () => {
  class Client {
    get tel() {
      return 'computed';
    }
  }
  const options = withSpec(Client);
  const rewritten = (unknownFields) => stringify(parse(client(TEL), { ...options, unknownFields }), options);
  assert.equal(parse(client(TEL), options).tel, 'computed');
  assert.ok(rewritten(undefined).includes(TEL));
  assert.ok(!rewritten('drop').includes('tel'));
  assert.equal(unreadable(client(TEL), { ...options, unknownFields: 'error' }, 'UNKNOWN_FIELD').path, 'tel');
});

test('an unknown field is kept whatever it holds, with its references to known objects', () => {
  const options = withSpec(class Client {}, { fields: [] });
  const content =
    '<object field="plan" objectID="2" class="Plan"><object field="client" objectREF="1"/><constant field="tier" name="gold"/>' +
    '<external field="db" name="db"/></object>';
  const xml = client(content, { Client: 1, Plan: 4 });
  assert.equal(stringify(parse(xml, options), options), xml);
});

test('a superclass that the class does not have keeps its fields, its hook’s data and its version', () => {
  const options = withSpec(class Client {}, { fields: [] });
  const xml = client(`<superclass name="Audited">${TEL}<endDefaultData/><int>1</int></superclass>`, {
    Client: 1,
    Audited: 3,
  });
  assert.equal(stringify(parse(xml, options), options), xml);
});

test('versions that cannot be read are errors that name the class and both versions', () => {
  class Client {}
  const options = withSpec(Client, { suid: 2 });
  unreadable(
    client('', { Client: 3 }),
    options,
    'VERSION_MISMATCH',
    /Client was saved at version 3, and the class is at version 2/,
  );
  unreadable(client('', { Client: 1 }), options, 'VERSION_MISMATCH', /`migrations`/);
  assert.ok(parse(client(''), options) instanceof Client);
  assert.ok(parse(client('', { Client: 3 }), { ...options, suidCheck: false }) instanceof Client);
  const gap = withSpec(Client, { suid: 4, migrations: { 1: (fields) => fields, 3: (fields) => fields } });
  unreadable(client('', { Client: 1 }), gap, 'VERSION_MISMATCH', /no migration from version 2 to 3/);
});

test('a read hook sees the saved version, and the fields of that time', () => {
  class Client {
    readXml(input) {
      this.phone = input.suid < 2 ? input.readField('tel') : input.readField('phone');
    }
  }
  const options = withSpec(Client, { suid: 2, fields: ['phone'] });
  assert.equal(
    valuesOf(stringify(parse(client(TEL, { Client: 1 }), options), options)),
    valuesOf(client(TEL.replace('tel', 'phone'))),
  );
});

test('migrations lift each section step by step, empty ones too', () => {
  class Base {}
  class Client extends Base {
    constructor(phones) {
      super();
      this.phones = phones;
    }
  }
  const registry = new Registry()
    .register(Base, { fields: ['tags'], suid: 2, migrations: { 1: (fields) => ({ ...fields, tags: [] }) } })
    .register(Client, {
      suid: 3,
      constructorFields: ['phones'],
      migrations: { 1: ({ tel }) => ({ phone: `+${tel}` }), 2: ({ phone }) => ({ phones: [phone] }) },
    });
  assert.deepEqual(
    { ...parse(client(TEL, { Base: 1, Client: 1 }), { registry }) },
    { phones: ['+5'], tags: [] },
  );
  assert.deepEqual(
    { ...parse(client(TEL.replace('tel', 'phone'), { Base: 2, Client: 2 }), { registry }) },
    { phones: ['5'] },
  );
});

test('constructed objects that hold each other are migrated', () => {
  class Peer {
    constructor(name) {
      this.name = name;
    }
  }
  const [a, b] = [new Peer('a'), new Peer('b')];
  Object.assign(a, { friend: b });
  Object.assign(b, { friend: a });
  const xml = stringify(a, withSpec(Peer, { constructorFields: ['name'] }));
  const migrations = { 1: ({ name, friend }) => ({ name: name.toUpperCase(), peer: friend }) };
  const copy = parse(xml, withSpec(Peer, { constructorFields: ['name'], suid: 2, migrations }));
  assert.deepEqual([copy.name, copy.peer.name, copy.peer.peer === copy], ['A', 'B', true]);
  const needy = { 1: ({ friend }) => ({ name: friend.name }) };
  unreadable(
    xml,
    withSpec(Peer, { constructorFields: ['name'], suid: 2, migrations: needy }),
    'UNCLOSABLE_CYCLE',
  );
});

test('a computed suid refuses any change of fields', () => {
  const at = (fields) => withSpec(Client, { suid: 'computed', fields });
  class Client {}
  const xml = stringify(new Client(), at(['a', 'b']));
  assert.ok(parse(xml, at(['b', 'a'])) instanceof Client);
  for (const fields of [['a'], ['a', 'c'], ['a', 'b', 'c']]) unreadable(xml, at(fields), 'VERSION_MISMATCH');
});

test('a class that now reads another form says so', () => {
  unreadable(
    archive('<object class="Client" form="text">x</object>'),
    withSpec(class Client {}),
    'WRONG_FORMAT',
    /unmarshal/,
  );
});

const BLIND = { registry: new Registry(), unknownClasses: 'keep' } as const;

test('an UnknownObject can be inspected and changed', () => {
  const unknown = parse(
    stringify(Object.assign(new Account().withPin(9), { id: 7 }), { registry: all }),
    BLIND,
  );
  assert.ok(unknown instanceof UnknownObject);
  assert.deepEqual(
    [unknown.className, unknown.suid, unknown.fields, unknown.values],
    ['bank.Account', 2, { id: 7, owner: '', partner: null }, [9]],
  );
  Object.assign(unknown.fields, { id: 8, partner: unknown });
  const copy = parse(stringify(unknown, BLIND), { registry: all });
  assert.deepEqual([copy.id, copy.partner === copy, copy.secrets()], [8, true, [9]]);
});

test('each case writes back byte for byte through an empty registry', () => {
  for (const { make } of CASES) {
    const xml = stringify(make(), { registry: all });
    assert.equal(stringify(parse(xml, BLIND), BLIND), xml);
  }
});

test('so does what a hook added to the DOM', () => {
  class Decorated {
    writeXml(out) {
      const element = out.getCurrentElement();
      element.setAttributeNS('urn:u', 'u:unit', 'cm');
      element.appendChild(element.ownerDocument.createElement('note')).textContent = 'a <b>';
      for (const value of [1, [], this]) {
        out.writeObject(value);
        out.getLastCreatedElement().setAttribute('max', '9');
      }
    }
    readXml() {}
  }
  const xml = writerOf(new Decorated(), withSpec(Decorated)).toString();
  assert.equal(writerOf(new XmlReader(xml, BLIND).readObject(), BLIND).toString(), xml);
  assert.equal(stringify(parse(xml, BLIND), BLIND), xml);
});

test('a newer field outlives a class that is frozen, sealed or resolved', () => {
  class Frozen {
    constructor(a) {
      this.a = a;
      Object.freeze(this);
    }
  }
  class Sealed {
    a = 0;
    constructor() {
      Object.seal(this);
    }
  }
  class Resolved {
    readResolve() {
      return Object.assign(new Resolved(), this);
    }
  }
  const values =
    '<object objectID="1" class="V"><number field="a">1</number><number field="b">2</number></object>';
  for (const [type, spec] of [
    [Frozen, { constructorFields: ['a'] }],
    [Sealed, {}],
    [Resolved, { fields: ['a'] }],
  ]) {
    const registry = new Registry().register(type, { name: 'V', ...spec });
    assert.equal(valuesOf(stringify(parse(archive(values), { registry }), { registry })), values);
    unreadable(archive(values), { registry, unknownFields: 'error' }, 'UNKNOWN_FIELD', /"b"/);
  }
});

test("a migration that sets a renamed field by today's name leaves no former one", () => {
  class Contact {}
  const registry = new Registry().register(Contact, {
    suid: 2,
    fieldAliases: { tel: 'phone' },
    migrations: { 1: (fields) => ({ ...fields, phone: `+${fields.phone}` }) },
  });
  const xml = archive('<object class="Contact"><string field="tel">1</string></object>', { Contact: 1 });
  assert.deepEqual({ ...parse(xml, { registry }) }, { phone: '+1' });
});

test.run();
