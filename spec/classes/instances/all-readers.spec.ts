import assert from 'node:assert/strict';
import { configure, isObservable, makeAutoObservable } from 'mobx';
import { test } from 'uvu';
import { readJavaBeans, writeJavaBeans } from '../../../lib/formats/java/javabeans/index.js';
import { readUnidata, writeUnidata } from '../../../lib/formats/java/unidata/index.js';
import { mapping } from '../../../lib/formats/mapped/index.js';
import { readXmi, TypeSystem } from '../../../lib/formats/xmi/index.js';
import { parse, Registry, stringify } from '../../../lib/index.js';
import { fails } from '../../support/failure.js';

// One table of class behaviours, through all five readers. Each reads the same graph: a Whole that holds a Part,
// and two Pointers to that Part, of which one comes before the Whole and one after it.

configure({ enforceActions: 'never' });

class Whole {
  value = 0;
  max = 0;
  part = null;
  list = [];
}
class Part {
  count = 0;
  names = [];
}
class Pointer {
  to = null;
}
class Root {
  before = null;
  whole = null;
  after = null;
}

function savedGraph() {
  const part = Object.assign(new Part(), { count: 3, names: ['a', 'b'] });
  const whole = Object.assign(new Whole(), { value: 50, max: 100, part, list: ['x', 'y'] });
  const [before, after] = [1, 2].map(() => Object.assign(new Pointer(), { to: part }));
  return Object.assign(new Root(), { before, whole, after });
}

const registryOf = ({ type = Whole, spec = {} }) =>
  new Registry()
    .registerAll({ 't.Root': Root, 't.Part': Part, 't.Pointer': Pointer })
    .register(type, { name: 't.Whole', ...spec });
const written = (write) => write(savedGraph(), { registry: registryOf({}) });

function readAsXmi(behaviour, options) {
  const typeOf = (name, features) => ({
    name: `t.${name}`,
    supertype: 'uima.cas.TOP',
    features: Object.entries(features).map(([name, range]) => ({ name, range })),
  });
  const [int, strings] = ['uima.cas.Integer', 'uima.cas.StringArray'];
  const types = new TypeSystem([
    typeOf('Root', { before: 't.Pointer', whole: 't.Whole', after: 't.Pointer' }),
    typeOf('Whole', { value: int, max: int, part: 't.Part', list: strings }),
    typeOf('Part', { count: int, names: strings }),
    typeOf('Pointer', { to: 't.Part' }),
  ]);
  const xmi = `<xmi:XMI xmlns:xmi="http://www.omg.org/XMI" xmlns:cas="http:///uima/cas.ecore" xmlns:t="http:///t.ecore">
    <cas:Sofa xmi:id="1" sofaNum="1" sofaID="_InitialView"/>
    <t:Root xmi:id="2" before="3" whole="4" after="6"/><t:Pointer xmi:id="3" to="5"/>
    <t:Whole xmi:id="4" value="50" max="100" part="5"><list>x</list><list>y</list></t:Whole>
    <t:Part xmi:id="5" count="3"><names>a</names><names>b</names></t:Part><t:Pointer xmi:id="6" to="5"/>
    <cas:View sofa="1" members="2"/></xmi:XMI>`;
  return readXmi(xmi, types, { registry: registryOf(behaviour), ...options }).select(Root)[0];
}

function readAsMapped({ type = Whole, spec = {} }, options) {
  const [int, strings] = [
    (attribute) => ({ attribute, type: 'int' }),
    (attribute) => ({ attribute, type: 'string', list: true }),
  ];
  const part = mapping(Part, {
    fields: { id: { attribute: 'id', type: 'id' }, count: int('count'), names: strings('names') },
  });
  const pointer = mapping(Pointer, { fields: { to: { attribute: 'to', type: { ref: part } } } });
  // A mapping has no `constructorFields`, and says the same with a factory.
  const construct =
    spec.constructorFields && ((fields) => new type(...spec.constructorFields.map((name) => fields[name])));
  const whole = mapping(type, {
    create: spec.create ?? construct,
    fields: {
      value: int('value'),
      max: int('max'),
      part: { element: 'part', type: part },
      list: strings('list'),
    },
  });
  const [before, after] = ['before', 'after'].map((element) => ({ element, type: pointer }));
  const root = mapping(Root, {
    element: 'root',
    fields: { before, whole: { element: 'whole', type: whole }, after },
  });
  const xml =
    '<root><before to="p"/><whole value="50" max="100" list="x y"><part id="p" count="3" names="a b"/></whole><after to="p"/></root>';
  return root.read(xml, options);
}

const READERS = {
  archive: (behaviour, options) => parse(written(stringify), { registry: registryOf(behaviour), ...options }),
  javabeans: (behaviour, options) =>
    readJavaBeans(
      written((root, known) => writeJavaBeans([root], known)),
      { registry: registryOf(behaviour), ...options },
    )[0],
  unidata: (behaviour, options) =>
    readUnidata(written(writeUnidata), { registry: registryOf(behaviour), ...options }),
  xmi: readAsXmi,
  mapped: readAsMapped,
};

/** A class whose four properties are accessors. `setters` replace the plain ones. */
function withSetters(setters) {
  const states = new WeakMap();
  class Accessed {
    constructor() {
      states.set(this, { value: 0, max: 10, part: null, list: [] });
    }
  }
  for (const key of ['value', 'max', 'part', 'list']) {
    Object.defineProperty(Accessed.prototype, key, {
      get() {
        return states.get(this)[key];
      },
      set(given) {
        const state = states.get(this);
        state[key] = setters[key] ? setters[key](given, state) : given;
      },
    });
  }
  return { type: Accessed, spec: { accessors: true } };
}

function meddle(part) {
  part.count++;
  part.names.unshift('added');
  return part;
}
class Meddling extends Whole {
  constructor(part, value) {
    super();
    Object.assign(this, { part: meddle(part), value: value + 1 });
  }
}
const fix = (owner, key, value) => Object.defineProperty(owner, key, { value, writable: false });

/** With each of these as the Whole, the saved graph must come back. `also` checks what is special to it. */
const COME_BACK = {
  'an ordinary class': {},
  'a class that is read without its constructor': { spec: { create: 'blank' } },
  'a constructor with side effects': { type: Meddling, spec: { constructorFields: ['part', 'value'] } },
  'a factory with side effects': {
    type: Meddling,
    spec: { create: ({ part, value }) => new Meddling(part, value) },
  },
  'a setter with side effects on its value': withSetters({ part: meddle }),
  'a setter with side effects on another property': withSetters({
    list: (list, state) => Object.assign(state, { value: 0, max: 0 }) && list,
  }),
  'a setter that clamps to a later limit': withSetters({ value: (value, { max }) => Math.min(value, max) }),
  'a setter that throws until a later limit is set': withSetters({
    value: (value, { max }) => (value <= max ? value : assert.fail('too large')),
  }),
  'a setter that stores a copy': withSetters({
    part: (part) => Object.assign(new Part(), part, { names: [...part.names] }),
  }),
  'a MobX store': {
    type: class {
      value = 0;
      max = 0;
      part = null;
      list = [];
      constructor() {
        makeAutoObservable(this);
      }
    },
    also: ({ whole }) => assert.ok(isObservable(whole.list)),
  },
  'read-only fields that the constructor fills': {
    type: class extends Whole {
      constructor() {
        super();
        fix(this, 'part', fix(new Part(), 'names', ['initial']));
        fix(this, 'list', ['initial']);
      }
    },
  },
  'a frozen class': {
    type: class {
      constructor(value, max, part, list) {
        Object.freeze(Object.assign(this, { value, max, part, list: Object.freeze([...list]) }));
      }
    },
    spec: { constructorFields: ['value', 'max', 'part', 'list'] },
  },
  'an afterXmlRead, which sees the saved values': {
    type: class extends Meddling {
      afterXmlRead() {
        this.seen = [this.value, this.part.count];
      }
    },
    spec: { constructorFields: ['part', 'value'] },
    also: ({ whole }) => assert.deepEqual(whole.seen, [50, 3]),
  },
};

const FAIL = {
  'a factory that returns nothing': [{ spec: { create() {} } }, 'HOOK_MISUSE', /returned/],
  'a constructor that throws': [
    {
      type: class {
        constructor() {
          throw new Error('broken');
        }
      },
    },
    'HOOK_FAILED',
    /broken/,
  ],
  'a setter that always throws': [
    withSetters({ max: () => assert.fail('broken') }),
    'HOOK_FAILED',
    /max.*broken/,
  ],
  'a read-only number': [
    {
      type: class extends Whole {
        constructor() {
          super();
          fix(this, 'max', 1);
        }
      },
    },
    'STATE_LOSS',
    /max.*read-only/,
  ],
};

for (const [format, read] of Object.entries(READERS)) {
  for (const [name, behaviour] of Object.entries(COME_BACK)) {
    test(`${format}: what was saved wins with ${name}`, () => {
      const root = read(behaviour, { onWarning: (warning) => assert.fail(warning.message) });
      const { value, max, part, list } = root.whole;
      assert.deepEqual(
        [value, max, [...list], part.count, [...part.names]],
        [50, 100, ['x', 'y'], 3, ['a', 'b']],
      );
      assert.deepEqual([root.before.to === part, root.after.to === part], [true, true]);
      behaviour.also?.(root);
    });
  }

  for (const [name, [behaviour, code, message]] of Object.entries(FAIL)) {
    test(`${format}: ${name} is an error with a path`, () => {
      assert.match(fails(() => read(behaviour, {}), code, message).path, /whole/i);
    });
  }

  // A mapping lists no `fields` that a document may lack: each is optional or required.
  if (format !== 'mapped') {
    test(`${format}: a listed field that no constructor supplies is warned of, unless afterXmlRead sets it`, () => {
      const spec = { create: 'blank', fields: ['value', 'max', 'part', 'list', 'added'] };
      class Mending {
        afterXmlRead() {
          this.added = 1;
        }
      }
      const warnings = [];
      for (const type of [Whole, Mending])
        read({ type, spec }, { onWarning: (warning) => warnings.push(warning) });
      assert.equal(warnings.length, 1);
      assert.match(`${warnings[0].path} ${warnings[0].problem}`, /whole.* no value for added/i);
    });
  }

  test(`${format}: a setter that will not keep its value is warned of`, () => {
    const warnings = [];
    const { whole } = read(withSetters({ value: () => 1 }), {
      onWarning: (warning) => warnings.push(warning),
    });
    assert.deepEqual([whole.max, warnings.map(({ code }) => code)], [100, ['STATE_LOSS']]);
    assert.match(warnings[0].path, /whole.*value/i);
  });
}

test.run();
