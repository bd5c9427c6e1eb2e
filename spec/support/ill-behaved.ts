import { configure, makeAutoObservable } from 'mobx';
import { Registry } from '../../lib/index.js';

// Classes whose constructors and setters do more than store what they are given.

configure({ enforceActions: 'never' });

export class Doc {
  items = [];
  byName = new Map();
  members = new Set();
  index = {};
  count = 0;
  last = null;
  changed = new Date(0);
}
export class Item {
  constructor(doc, name) {
    this.doc = doc;
    this.name = name;
    doc.items.unshift(this);
    doc.byName.set(name, this);
    doc.members.add(this);
    doc.index[name] = this;
    doc.count++;
    doc.last = this;
    doc.changed.setTime(doc.changed.getTime() + 1);
  }
}
export class Child {
  #parent = null;
  get parent() {
    return this.#parent;
  }
  set parent(parent) {
    this.#parent = parent;
    parent.items.push(this);
    parent.count++;
  }
  secrets() {
    return [this.#parent];
  }
}

/** Each setter depends on one that is declared, and so assigned, after it. */
export class Dial {
  #state = { value: 0, max: 10, cap: 20, city: '', country: '', text: '', locked: false };
  get locked() {
    return this.#state.locked;
  }
  set locked(locked) {
    this.#state.locked = locked;
  }
  get text() {
    return this.#state.text;
  }
  set text(text) {
    if (this.locked) throw new Error('it is locked');
    this.#state.text = text;
  }
  get value() {
    return this.#state.value;
  }
  set value(value) {
    this.#state.value = Math.min(value, this.max);
  }
  get max() {
    return this.#state.max;
  }
  set max(max) {
    if (max > this.cap) throw new RangeError('past the cap');
    this.#state.max = max;
  }
  get cap() {
    return this.#state.cap;
  }
  set cap(cap) {
    this.#state.cap = cap;
  }
  get city() {
    return this.#state.city;
  }
  set city(city) {
    this.#state.city = city;
  }
  get country() {
    return this.#state.country;
  }
  set country(country) {
    Object.assign(this.#state, { country, city: '' });
  }
  secrets() {
    return Object.values(this.#state);
  }
}
export const DIAL = { cap: 500, max: 100, value: 50, country: 'NO', city: 'Oslo', text: 'a', locked: true };

export class Board {
  current = null;
  rows = [];
  selected = null;
  constructor() {
    makeAutoObservable(this);
  }
}

const fix = (owner, key, value) => Object.defineProperty(owner, key, { value, enumerable: true });
export class Vector {
  x = 0;
  owner = null;
}
export class Transform {
  constructor() {
    fix(this, 'position', new Vector());
    fix(this, 'tags', ['default']);
  }
}
export class Sprite {
  name = '';
  constructor() {
    fix(this, 'transform', new Transform());
  }
}

export const registry = new Registry()
  .registerAll({ Doc, Board, Vector, Transform, Sprite })
  .register(Item, { constructorFields: ['doc', 'name'] })
  .register(Child, { accessors: true })
  .register(Dial, { accessors: true });
