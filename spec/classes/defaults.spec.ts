import assert from 'node:assert/strict';
import { test } from 'uvu';
import { parse, Registry, stringify } from '../../lib/index.js';
import { comesBack } from '../support/round-trip.js';

test('only the first save of a class runs its constructor', () => {
  let made = 0;
  class Enemy {
    hp = 10;
    gone = 1;
    constructor({ name } = {}) {
      this.name = name;
      made++;
    }
  }
  const enemy = new Enemy();
  delete enemy.gone;
  const options = { registry: new Registry().register(Enemy), omitDefaults: true };
  const first = stringify(Object.preventExtensions(enemy), options);
  made = 0;
  assert.deepEqual([stringify(enemy, options), made], [first, 0]);
});

test('the defaults stay right when an app changes the instances that they were taken from', () => {
  const world = [];
  class Enemy {
    hp = 10;
    loot = { coins: new Map([['gold', [1]]]) };
    constructor() {
      world.push(this);
    }
  }
  const options = { registry: new Registry().register(Enemy), omitDefaults: true };
  const enemy = new Enemy();
  assert.doesNotMatch(stringify(enemy, options), /hp|loot/);
  for (const each of world) each.loot.coins.get('gold').push(each.hp--);
  assert.deepEqual(comesBack(enemy, options), enemy);
});

test('omitted defaults outlast a save by an app that lacks the class, or its base', () => {
  class Zoom {
    level = 3;
    step = 1;
    readXml(input) {
      this.level = input.readField('level');
      this.step = input.readField('step');
    }
  }
  class View extends Zoom {}
  const registry = new Registry().register(Zoom, { fields: ['level', 'step'] }).register(View);
  const views = [new Zoom(), new View(), Object.assign(new View(), { step: 2 })];
  const xml = stringify(views, { registry, omitDefaults: true });
  const lacking = { registry: new Registry(), unknownClasses: 'keep' };
  const passOn = (text, options?) => stringify(parse(text, lacking), { ...lacking, ...options });
  assert.deepEqual(parse(passOn(passOn(xml)), { registry }), views);
  assert.equal(passOn(passOn(xml), { omitDefaults: true }), xml);
});

test.run();
