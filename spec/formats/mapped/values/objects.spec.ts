import assert from 'node:assert/strict';
import { test } from 'uvu';
import { type Mapping, type MappingSpec, mapping, sourceOf } from '../../../../lib/formats/mapped/index.js';
import { fails } from '../../../support/failure.js';
import { dependencyOn, POM, Project, project } from '../formats/pom.js';
import { box, boxOf, compact, edited, XSI } from '../support.js';

class Animal {
  name = 'a';
}
class Dog extends Animal {
  tricks = 0;
}
class Puppy extends Dog {}

function animals(spec: Omit<MappingSpec<Animal>, 'fields'>) {
  const animal = mapping(Animal, {
    element: 'animal',
    ...spec,
    fields: { name: { element: 'name', type: 'string' } },
  });
  const element = spec.subclassBy === 'element' ? 'dog' : undefined;
  const dog = mapping(Dog, {
    extends: animal,
    element,
    fields: { tricks: { element: 'tricks', type: 'int' } },
  });
  return { animal, dog, zoo: boxOf<Animal[]>({ element: 'animal', list: true, type: animal }) };
}

test('subclasses are told apart in three ways, and base fields come first', () => {
  const content = '<name>a</name><tricks>0</tricks>';
  const ways: Array<[MappingSpec<Animal>['subclassBy'], string, string]> = [
    ['xsi:type', ` ${XSI}`, `<animal xsi:type="Dog">${content}</animal>`],
    [{ attribute: 'class' }, '', `<animal class="Dog">${content}</animal>`],
    ['element', '', `<dog>${content}</dog>`],
  ];
  for (const [subclassBy, declaration, dogXml] of ways) {
    const { animal, dog, zoo } = animals({ subclassBy });
    const xml = `<box${declaration}><animal><name>a</name></animal>${dogXml}</box>`;
    assert.equal(compact(zoo, box([new Animal(), new Dog()])), xml);
    assert.deepEqual(zoo.read(xml).value, [new Animal(), new Dog()]);
    assert.deepEqual(animal.read(animal.write(new Dog())), new Dog());
    assert.deepEqual(animal.read(dog.write(new Dog())), new Dog());
    assert.ok(!animal.equals(new Animal(), new Dog()));
    fails(() => zoo.write(box([new Puppy()])), 'UNREGISTERED_CLASS', /value\[0\].*Puppy/);
  }
});

test("xsi:type is resolved with the document's own prefixes", () => {
  const { animal } = animals({ namespace: 'urn:zoo' });
  const typed = (type: string) =>
    `<animal xmlns="urn:zoo" xmlns:z="urn:zoo" xmlns:o="urn:o" ${XSI} xsi:type="${type}"/>`;
  for (const type of ['Dog', 'z:Dog', ' z:Animal ']) {
    assert.equal(animal.read(typed(type)) instanceof Dog, type.endsWith('Dog'));
    assert.equal(animal.write(animal.read(typed(type))), typed(type));
  }
  fails(() => animal.read(typed('o:Dog')), 'UNKNOWN_CLASS', /\{urn:zoo\}Dog, but found "o:Dog"/);
});

class Person {
  id?: string;
  boss?: Person;
  friends?: Person[];
}
const person: Mapping<Person> = mapping(Person, {
  fields: {
    id: { attribute: 'id', type: 'id' },
    boss: { element: 'boss', type: { ref: () => person } },
    friends: { attribute: 'friends', list: true, type: { ref: () => person } },
  },
});
const staff = boxOf<Person[]>({ element: 'p', list: true, type: person });
const STAFF = '<box><p id="a" friends="b  a"><boss>b</boss></p>\n<p id="b"><boss> b </boss></p></box>';

test('references give shared objects, forwards, backwards and in cycles', () => {
  const read = staff.read(STAFF);
  for (const people of [read, staff.clone(read)]) {
    const [a, b] = people.value as [Person, Person];
    assert.ok(a.boss === b && b.boss === b && a.friends?.[0] === b && a.friends[1] === a);
    assert.equal(staff.write(people), STAFF);
  }
});

test('references follow a changed ID', () => {
  assert.equal(
    edited(staff, STAFF, ({ value }) => Object.assign(value?.[1] ?? {}, { id: 'c' })),
    '<box><p id="a" friends="c a"><boss>c</boss></p>\n<p id="c"><boss> c </boss></p></box>',
  );
});

test('broken references are refused in both directions', () => {
  const dangling = fails(() => staff.read(STAFF.replace('> b <', '>z<')), 'DANGLING_REFERENCE', /"z"/);
  assert.deepEqual([dangling.path, dangling.line], ['value[1].boss', 2]);
  fails(() => staff.read(STAFF.replace('id="b"', 'id="a"')), 'DUPLICATE_ID', /line 2.*on line 1/);

  const refuses = (change: (people: Person[]) => unknown, code: string) =>
    fails(() => edited(staff, STAFF, ({ value = [] }) => change(value)), code).path;
  const impostor = Object.assign(new Person(), { id: 'b' });
  assert.equal(
    refuses((people) => people.pop(), 'DANGLING_REFERENCE'),
    'value[0].friends',
  );
  assert.equal(
    refuses((people) => people.splice(1, 1, impostor), 'DANGLING_REFERENCE'),
    'value[0].friends',
  );
  assert.equal(
    refuses((people) => people.push(impostor), 'DUPLICATE_ID'),
    'value[2].id',
  );
  assert.equal(
    refuses(([a]) => a?.friends?.push(new Person()), 'WRONG_TYPE'),
    'value[0].friends',
  );
});

test("references may be a map's values", () => {
  class Team {
    roles = new Map<string, Person>();
    people: Person[] = [];
  }
  const team = mapping(Team, {
    element: 'team',
    fields: {
      roles: {
        element: 'role',
        map: {
          key: { attribute: 'name', type: 'string' },
          value: { attribute: 'who', type: { ref: person } },
        },
      },
      people: { element: 'p', list: true, type: person },
    },
  });
  const xml = '<team><role name="lead" who="a"/><p id="a"/></team>';
  for (const read of [team.read(xml), team.clone(team.read(xml))]) {
    assert.equal(read.roles.get('lead'), read.people[0]);
    assert.equal(team.write(read), xml);
  }
});

test('the life-cycle hooks run in order, and the last sees the whole graph', () => {
  const log: string[] = [];
  class Part {
    id = '?';
    parts: Part[] = [];
    link?: Part;
    beforeXmlRead = (parent?: Part) =>
      log.push(`open ${this.id} in ${parent?.id} at ${sourceOf(this)?.column}`);
    afterXmlRead = (parent?: Part) => log.push(`read ${this.id} in ${parent?.id} to ${this.link?.id}`);
    beforeXmlWrite = () => log.push(`write ${this.id}`);
    afterXmlWrite = () => log.push(`wrote ${this.id}`);
  }
  const part: Mapping<Part> = mapping(Part, {
    element: 'p',
    fields: {
      id: { attribute: 'id', type: 'id' },
      link: { attribute: 'to', type: { ref: () => part } },
      parts: { element: 'p', list: true, type: () => part },
    },
  });
  part.write(part.read('<p id="a"><p id="b" to="c"/><p id="c"/></p>'));
  assert.deepEqual(log, [
    ...['open ? in undefined at 1', 'open ? in a at 11', 'open ? in a at 29'],
    ...['read b in a to c', 'read c in a to undefined', 'read a in undefined to undefined'],
    ...['write a', 'write b', 'wrote b', 'write c', 'wrote c', 'wrote a'],
  ]);
});

test('what a hook throws is the cause of an error with the place', () => {
  const cause = new Error('no');
  class Touchy {
    afterXmlRead(): void {
      throw cause;
    }
  }
  const mapped = boxOf<Touchy>({ element: 't', type: mapping(Touchy, { fields: {} }) });
  const error = fails(() => mapped.read('<box>\n<t/></box>'), 'HOOK_FAILED', /Touchy.afterXmlRead threw: no/);
  assert.deepEqual([error.cause, error.path, error.line], [cause, 'value', 2]);
});

test('reading into an object keeps what the document does not mention', () => {
  const existing = Object.assign(new Project(), { artifactId: 'old', name: 'kept' });
  const xml = `<project xmlns="${POM}"><!--c--><artifactId>new</artifactId></project>`;
  assert.equal(project.readInto(existing, xml), existing);
  assert.deepEqual([existing.artifactId, existing.name], ['new', 'kept']);
  assert.equal(project.write(existing), xml.replace('</project>', '<name>kept</name>$&'));
});

test('a read that fails leaves the existing object as it was', () => {
  const existing = staff.read(STAFF);
  fails(() => staff.readInto(existing, '<box><p id="x" friends="y"/></box>'), 'DANGLING_REFERENCE');
  assert.equal(staff.write(existing), STAFF);
  const { animal, dog } = animals({});
  fails(() => animal.readInto(new Animal(), dog.write(new Dog())), 'WRONG_TYPE', /Dog/);
});

test('each object knows where it was read', () => {
  const xml = `<project xmlns="${POM}">\n  <parent><artifactId>p</artifactId></parent></project>`;
  const pom = project.read(xml, { url: new URL('file:///app/pom.xml') });
  assert.deepEqual(sourceOf(project.clone(pom).parent as object), {
    url: 'file:///app/pom.xml',
    line: 2,
    column: 3,
  });
  assert.equal(sourceOf(new Project()), undefined);
  assert.deepEqual(Reflect.ownKeys(pom), Reflect.ownKeys(new Project()));
});

test('immutable classes and #private members', () => {
  class Money {
    readonly #cents: number;
    constructor(cents: number) {
      this.#cents = cents;
      Object.freeze(this);
    }
    get cents(): number {
      return this.#cents;
    }
  }
  const fields = { cents: { text: true, type: 'int' } } as const;
  const money = mapping(Money, { element: 'm', fields, create: ({ cents = 0 }) => new Money(cents) });
  assert.equal(money.clone(money.read('<m>05</m>')).cents, 5);
  assert.equal(money.write(money.read('<m>05</m>')), '<m>05</m>');
  fails(() => mapping(Money, { fields }), 'BAD_REGISTRATION', /#private/);

  class Frozen {
    cents = 0;
    constructor() {
      Object.freeze(this);
    }
  }
  fails(() => mapping(Frozen, { element: 'm', fields }).write(new Frozen()), 'STATE_LOSS', /`create`/);
});

test('a getter without a setter is refused when writing, since reading could not use it', () => {
  class Counter {
    #count = 0;
    get count(): number {
      return this.#count;
    }
    increment(): this {
      this.#count++;
      return this;
    }
  }
  const counter = mapping(Counter, { element: 'c', fields: { count: { attribute: 'n', type: 'int' } } });
  fails(() => counter.write(new Counter().increment()), 'STATE_LOSS', /Counter.count.*\n.*setter/);
});

test('a reference that a frozen object could not take is refused when writing', () => {
  const fields = {
    id: { attribute: 'id', type: 'id' },
    boss: { attribute: 'boss', type: { ref: person } },
  } as const;
  const create = (values: Partial<Person>) => Object.freeze(Object.assign(new Person(), values));
  fails(
    () => mapping(Person, { element: 'p', fields, create }).write(create({ id: 'a' })),
    'STATE_LOSS',
    /Person.boss/,
  );
});

test('a constructor that takes parameters is not run', () => {
  class Named {
    name: string;
    constructor(name: string) {
      this.name = name.trim();
    }
  }
  const named = mapping(Named, { element: 'n', fields: { name: { text: true, type: 'string' } } });
  assert.deepEqual(named.read('<n>a</n>'), new Named('a'));
});

test('equals and hash look at the mapped values alone', () => {
  const pom = (entries: Array<[string, string]>, version: string) =>
    Object.assign(new Project(), {
      properties: new Map(entries),
      dependencies: [dependencyOn('d', version)],
    });
  const one = pom(
    [
      ['a', '1'],
      ['b', '2'],
    ],
    '1',
  );
  const same = Object.assign(
    pom(
      [
        ['b', '2'],
        ['a', '1'],
      ],
      '1',
    ),
    { unmapped: true },
  );
  assert.ok(project.equals(one, same));
  assert.equal(project.hash(one), project.hash(same));
  for (const other of [
    pom(
      [
        ['a', '2'],
        ['b', '1'],
      ],
      '1',
    ),
    pom(
      [
        ['a', '1'],
        ['b', '2'],
      ],
      '2',
    ),
    new Project(),
  ]) {
    assert.ok(!project.equals(one, other));
    assert.notEqual(project.hash(one), project.hash(other));
  }
});

test('a clone shares nothing that can change', () => {
  const dates = boxOf<Date[]>({ element: 'd', list: true, type: 'date' });
  const original = box([new Date(0)]);
  const copy = dates.clone(original);
  copy.value?.[0]?.setTime(1);
  copy.value?.push(new Date(2));
  assert.deepEqual(original.value, [new Date(0)]);
});

test.run();
