import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Node, parse } from 'acorn';
import { Registry } from '../lib/index.js';
import { SHOP_CLASSES, shop, shopRegistry } from './shop.js';
import { TRACKER_CLASSES, tracker, trackerRegistry } from './tracker.js';

export interface Shape {
  make(): unknown;
  readonly registry?: Registry;
  readonly classes?: Record<string, { prototype: object }>;
  /** How many calls make one measurement, where one call is too quick to time. */
  readonly calls?: number;
  /** The most that a write and a read may take, over devalue's: on the first call, and later. */
  readonly atMost?: readonly [number, number];
}

/** Numbers from 0 to 1, the same in every process. */
function randomNumbers(): () => number {
  let state = 1;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

class Person {
  readonly name: string;
  readonly joined: Date;
  readonly friends = new Set<Person>();
  readonly scores = new Map<string, number>();
  readonly posts: Post[] = [];

  constructor(name: string, joined: Date) {
    this.name = name;
    this.joined = joined;
  }
}

class Post {
  author: Person | null = null;
  text = '';
  tags: string[] = [];
  place: { latitude: number; longitude: number } | undefined;
}

/** People who are friends at random, in circles of 100. Such chains pass the depth cap, so some are deferred. */
function network(count: number): Person[] {
  const random = randomNumbers();
  const pick = <T>(list: readonly T[]): T => list[Math.floor(random() * list.length)];
  const topics = ['music', 'travel', 'food', 'sport', 'films', 'books'];
  const people = Array.from(
    { length: count },
    (_, index) => new Person(`Person ${index}`, new Date(Math.floor(1.6e12 + random() * 1e11))),
  );
  for (const [rank, author] of people.entries()) {
    const circle = people.slice(rank - (rank % 100), rank - (rank % 100) + 100);
    for (let index = 0; index < 4; index++) author.friends.add(pick(circle));
    for (let index = 0; index < 2; index++) {
      author.scores.set(pick(topics), Math.floor(random() * 1000));
      const place = random() < 0.3 ? { latitude: random() * 90, longitude: random() * 180 } : undefined;
      const text = `Thoughts on ${pick(topics)}, by ${author.name}`;
      author.posts.push(Object.assign(new Post(), { author, text, tags: [pick(topics)], place }));
    }
  }
  return people;
}

const read = (url: string | URL): string => readFileSync(fileURLToPath(url), 'utf8');
const CLASSES = [1, 0.65] as const;
const PLAIN = [1.6, 1.4] as const;

export const shopOf = (orders: number): Shape => ({
  make: () => shop(orders),
  registry: shopRegistry(),
  classes: SHOP_CLASSES,
  atMost: CLASSES,
});

export const SHAPES: Record<string, Shape> = {
  shop: shopOf(10_000),
  'syntax tree': {
    make: () => parse(read(import.meta.resolve('acorn')), { ecmaVersion: 'latest', sourceType: 'module' }),
    registry: new Registry().register(Node),
    classes: { Node },
    atMost: CLASSES,
  },
  network: {
    make: () => network(5000),
    registry: new Registry().registerAll({ Person, Post }),
    classes: { Person, Post },
    atMost: CLASSES,
  },
  tracker: {
    make: () => tracker(300),
    registry: trackerRegistry(),
    classes: TRACKER_CLASSES,
    atMost: CLASSES,
  },
  'lock files': {
    make: () =>
      Array.from({ length: 40 }, () => JSON.parse(read(new URL('../package-lock.json', import.meta.url)))),
    atMost: PLAIN,
  },
  dictionary: {
    make: () =>
      Object.fromEntries(Array.from({ length: 50_000 }, (_, at) => [`menu.item${at}.label`, `Entry ${at}`])),
    atMost: PLAIN,
  },
  numbers: {
    make() {
      const random = randomNumbers();
      return Array.from({ length: 20_000 }, (_, index) => [index, random() * 100, random() - 0.5]);
    },
    atMost: [1.1, 0.7],
  },
  settings: {
    make: () => ({
      theme: 'dark',
      fontSize: 14,
      zoom: 1.25,
      autosave: true,
      lastFile: null,
      window: { width: 1280, height: 800 },
      recent: ['notes.txt', 'plan.md'],
    }),
    calls: 5000,
    atMost: [3, 2],
  },
  'long strings': {
    make: () =>
      Array.from({ length: 50 }, (_, index) =>
        `Zürich & Genève, line ${index} of a long report.\n`.repeat(2500),
      ),
  },
  'typed arrays': {
    make: () =>
      Array.from({ length: 50 }, (_, index) =>
        Float64Array.from({ length: 20_000 }, (_, at) => Math.sin(at + index)),
      ),
  },
};
