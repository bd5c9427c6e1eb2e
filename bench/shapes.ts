import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Node, parse } from 'acorn';
import { Registry } from '../lib/index.js';
import { SHOP_CLASSES, shop, shopRegistry } from './shop.js';

export interface Shape {
  make(): unknown;
  readonly registry: Registry;
  readonly classes: Record<string, { prototype: object }>;
}

const shopOf = (n: number): Shape => ({
  make: () => shop(n),
  registry: shopRegistry(),
  classes: SHOP_CLASSES,
});

export const SHAPES: Record<string, Shape> = {
  shop: shopOf(10_000),
  'shop × 10': shopOf(100_000),
  'syntax tree': {
    make: () =>
      parse(readFileSync(fileURLToPath(import.meta.resolve('acorn')), 'utf8'), {
        ecmaVersion: 'latest',
        sourceType: 'module',
      }),
    registry: new Registry().register(Node),
    classes: { Node },
  },
  'long values': {
    make: () =>
      Array.from({ length: 50 }, (_, index) => ({
        text: `Zürich & Genève, line ${index} of a long report.\n`.repeat(2500),
        samples: Float64Array.from({ length: 20_000 }, (_, at) => Math.sin(at + index)),
      })),
    registry: new Registry(),
    classes: {},
  },
};
