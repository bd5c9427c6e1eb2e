import assert from 'node:assert/strict';
import { test } from 'uvu';
import { mapping, sourceOf } from '../../../../lib/formats/mapped/index.js';

class Vector {
  x = 0;
}
const vector = mapping(Vector, { fields: { x: { attribute: 'x', type: 'int' } } });

test('read-only properties that the constructor fills are read into, and cloned into', () => {
  class Mesh {
    declare readonly position: Vector;
    readonly #tags: string[] = ['new'];
    constructor() {
      Object.defineProperty(this, 'position', { value: new Vector(), enumerable: true });
    }
    get tags(): string[] {
      return this.#tags;
    }
  }
  const mesh = mapping(Mesh, {
    element: 'mesh',
    fields: {
      position: { element: 'at', type: vector },
      tags: { element: 'tag', list: true, type: 'string' },
    },
  });
  const xml = '<mesh><at x="03"><!--c--></at><tag>a</tag></mesh>';
  for (const read of [mesh.read(xml), mesh.clone(mesh.read(xml))]) {
    assert.deepEqual([read.position.x, read.tags, sourceOf(read.position)?.column], [3, ['a'], 7]);
    assert.equal(mesh.write(read), xml);
  }
});

test('setters that depend on each other get their values', () => {
  class Slider {
    #value = 0;
    max = 10;
    get value(): number {
      return this.#value;
    }
    set value(value: number) {
      this.#value = Math.min(value, this.max);
    }
  }
  const slider = mapping(Slider, {
    element: 's',
    fields: { value: { attribute: 'v', type: 'int' }, max: { attribute: 'max', type: 'int' } },
  });
  const xml = '<s v="50" max="100"/>';
  for (const read of [slider.read(xml), slider.readInto(new Slider(), xml), slider.clone(slider.read(xml))])
    assert.equal(read.value, 50);
});

test("a MobX store's lists and maps stay observable, and its document is kept", async () => {
  const { isObservable, makeAutoObservable } = await import('mobx');
  class Store {
    points: Vector[] = [];
    sizes = new Map<string, number>();
    tags = new Set<string>();
    constructor() {
      makeAutoObservable(this);
    }
  }
  const store = mapping(Store, {
    element: 'store',
    fields: {
      points: { element: 'p', list: true, type: vector },
      sizes: { element: 's', map: { key: { attribute: 'k', type: 'string' } }, type: 'int' },
      tags: { element: 't', set: true, type: 'string' },
    },
  });
  const xml = '<store><p x="01"/><s k="a">02</s><t>b</t></store>';
  const read = store.read(xml, { onWarning: assert.fail });
  assert.ok([read.points, read.sizes, read.tags].every((value) => isObservable(value)));
  assert.equal(store.write(read, { onWarning: assert.fail }), xml);
});

test.run();
