import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { test } from 'uvu';
import { parse, Registry, stringify, verify } from '../../lib/index.js';
import { verify as verifyInNode } from '../../lib/node/index.js';

// Each trait gives a class one way to keep a number. The test reaches that number by the trait's own `peek`,
// which `verify` knows nothing of.

const HIDDEN = { enumerable: false, writable: true, configurable: true };

/** Each takes a base class, a property's name and whether to save it properly. */
const TRAITS = {
  field: (Base, key) => ({
    type: class extends Base {
      [key] = 0;
    },
  }),
  'hidden property': (Base, key, isSaved) => ({
    type: class extends Base {
      constructor() {
        super();
        Object.defineProperty(this, key, { ...HIDDEN, value: 0 });
      }
    },
    spec: { fields: isSaved ? [key] : [] },
  }),
  'symbol key'(Base, key) {
    const symbol = Symbol(key);
    const type = class extends Base {
      [symbol] = 0;
    };
    return {
      type,
      spec: { fields: [] },
      poke: (object, n) => Reflect.set(object, symbol, n),
      peek: (object) => object[symbol],
    };
  },
  'clamping setter over a WeakMap'(Base, key, isSaved) {
    const values = new WeakMap();
    const type = class extends Base {
      get [key]() {
        return values.get(this) ?? 0;
      }
      set [key](n) {
        values.set(this, Math.min(n, 2));
      }
    };
    return { type, spec: { fields: [], accessors: isSaved }, poke: (object, n) => values.set(object, n) };
  },
  'setter with a side effect'(Base, key) {
    const values = new WeakMap();
    const type = class extends Base {
      [`${key}Log`] = [];
      get [key]() {
        return values.get(this) ?? 0;
      }
      set [key](n) {
        values.set(this, n);
        this[`${key}Log`].push(n);
      }
    };
    return {
      type,
      spec: { fields: [`${key}Log`], accessors: true },
      peek: (object) => [object[key], object[`${key}Log`]],
    };
  },
  'hook that forgets to read'(Base, key, isSaved) {
    const values = new WeakMap();
    const type = class extends Base {
      writeXml(out) {
        out.writeField(key, values.get(this) ?? 0);
      }
      readXml(input) {
        const n = input.readField(key);
        if (isSaved) values.set(this, n);
      }
    };
    return {
      type,
      spec: { fields: [] },
      poke: (object, n) => values.set(object, n),
      peek: (object) => values.get(object) ?? 0,
    };
  },
  'hook that forgets the default data': (Base, key, isSaved) => ({
    type: class extends Base {
      [key] = 0;
      writeXml(out) {
        out.defaultWrite();
      }
      readXml(input) {
        if (isSaved) input.defaultRead();
      }
    },
  }),
  'hook that forgets a #private field': (Base, _key, isSaved) => {
    class Secretive extends Base {
      #n = 0;
      static poke(object, n) {
        object.#n = n;
      }
      static peek = (object) => object.#n;
      writeXml(out) {
        out.writeInt(isSaved ? this.#n : 0);
      }
      readXml(input) {
        this.#n = input.readInt();
      }
    }
    return {
      type: Secretive,
      spec: { fields: [] },
      poke: Secretive.poke,
      peek: Secretive.peek,
      needsInspector: !isSaved,
    };
  },
  'hook that changes what was read': (Base, key, isSaved) => ({
    type: class extends Base {
      [key] = 0;
      afterXmlRead() {
        if (!isSaved) this[key] &= 1;
      }
    },
  }),
};

class Owner {
  members = [];
}

/** A class for each trait, each extending the last. On top may come one whose constructor adds itself to its owner. */
function build(chain, joinsOwner) {
  let type = class Member {
    owner = undefined;
  };
  const registry = new Registry().register(Owner).register(type, { fields: ['owner'] });
  const traits = chain.map(([name, isSaved], index) => {
    const key = `p${index}`;
    const trait = TRAITS[name](type, key, isSaved);
    type = trait.type;
    registry.register(type, { name: `T${index}`, fields: [key], ...trait.spec });
    return { poke: (object, n) => Reflect.set(object, key, n), peek: (object) => object[key], ...trait };
  });
  const Last = class extends type {
    constructor(owner) {
      super();
      this.owner = owner;
      owner.members.push(this);
    }
  };
  registry.register(Last, { name: 'Last', fields: [], constructorFields: ['owner'] });
  return {
    registry,
    traits,
    make: (owner) => (joinsOwner ? new Last(owner) : Object.assign(new type(), { owner })),
  };
}

test('whenever verify finds nothing, the test finds the copy the same too', () => {
  const trait = fc.tuple(fc.constantFrom(...Object.keys(TRAITS)), fc.boolean());
  const numbers = fc.array(fc.nat(3), { minLength: 3, maxLength: 3 });
  const counts = { same: 0, different: 0 };
  fc.assert(
    fc.property(
      fc.array(trait, { minLength: 1, maxLength: 3 }),
      fc.boolean(),
      fc.array(numbers, { minLength: 1, maxLength: 2 }),
      (chain, joinsOwner, rows) => {
        const { registry, traits, make } = build(chain, joinsOwner);
        const options = { registry, onWarning() {} };
        const owner = new Owner();
        const objects = rows.map(() => make(owner));
        for (const [row, object] of objects.entries()) {
          for (const [index, { poke }] of traits.entries()) poke(object, rows[row][index]);
        }
        const view = (state) => [
          state.objects.map((object) => [
            object.owner === state.owner,
            ...traits.map(({ peek }) => peek(object)),
          ]),
          state.owner.members.map((member) => state.objects.indexOf(member)),
        ];
        const state = { objects, owner };
        const isSame = isDeepStrictEqual(view(parse(stringify(state, options), options)), view(state));

        counts[isSame ? 'same' : 'different']++;
        assert.equal(verifyInNode(state, options).length === 0, isSame);
        if (!traits.some(({ needsInspector }) => needsInspector))
          assert.equal(verify(state, options).length === 0, isSame);
      },
    ),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 200) },
  );
  assert.ok(counts.same > 25 && counts.different > 25, JSON.stringify(counts));
});

test.run();
