// One mapping with every kind of field, and random values for it.

import fc from 'fast-check';
import { type Mapping, type MappingSpec, mapping } from '../../../../lib/formats/mapped/index.js';

export class Shape {
  id?: string;
  label?: string;
  twin?: Shape;
}

export class Circle extends Shape {
  radius = 0;
  note?: string;
}

export class Layer extends Shape {
  shapes: Shape[] = [];
  opacity?: number;
}

export class Caption {
  language?: string;
  text = '';
}

export class Drawing {
  title = '';
  revision = 0n;
  count = 0;
  scale = 1;
  isDraft?: boolean;
  saved?: Date;
  thumbnail?: Uint8Array;
  unit: 'mm' | 'in' = 'mm';
  home?: URL;
  owner: string | null = 'me';
  width: number | null = null;
  dashes?: number[];
  tags: string[] = [];
  weights?: Array<number | null>;
  slots?: string[];
  sizes?: Map<string, number>;
  named?: Map<number, Shape>;
  history?: Map<Date, string[]>;
  extras?: Map<string, string>;
  notes: Array<string | boolean | Caption> = [];
  cover?: Shape | null;
  shapes: Shape[] = [];
  selection?: Shape[];
}

export function drawingMapping(
  subclassBy: MappingSpec<Shape>['subclassBy'],
  other: string | null,
): Mapping<Drawing> {
  const namespace = 'urn:drawing';
  const shape: Mapping<Shape> = mapping(Shape, {
    namespace,
    subclassBy,
    fields: {
      id: { attribute: 'id', type: 'id' },
      label: { element: 'label', wrapper: 'style', type: 'string' },
      twin: { attribute: 'twin', type: { ref: () => shape } },
    },
  });
  mapping(Circle, {
    extends: shape,
    element: 'circle',
    fields: {
      radius: { attribute: 'r', type: 'number', required: true },
      note: { element: 'note', namespace: other, type: 'string' },
    },
  });
  mapping(Layer, {
    extends: shape,
    element: 'layer',
    fields: {
      shapes: { element: 'shape', list: true, type: shape },
      opacity: { element: 'opacity', wrapper: 'style', type: 'number' },
    },
  });
  const language = other === null ? 'language' : 'xml:lang';
  const caption = mapping(Caption, {
    fields: { language: { attribute: language, type: 'string' }, text: { text: true, type: 'string' } },
  });
  const url = {
    toText: (value: URL) => value.href,
    fromText: (text: string) => new URL(text),
    schemaType: 'anyURI',
  };

  return mapping(Drawing, {
    element: 'drawing',
    namespace,
    fields: {
      title: { attribute: 'title', type: 'string', required: true },
      revision: { attribute: 'revision', namespace: other, type: 'bigint' },
      count: { element: 'count', type: 'int', required: true },
      scale: { element: 'scale', type: 'number', default: 1 },
      isDraft: { attribute: 'draft', wrapper: 'meta', type: 'boolean' },
      saved: { element: 'saved', wrapper: 'meta', type: 'date' },
      thumbnail: { element: 'thumbnail', namespace: other, type: 'bytes' },
      unit: { attribute: 'unit', type: { enum: ['mm', 'in'] }, default: 'mm' },
      home: { element: 'home', type: url },
      owner: { element: 'owner', type: 'string', nillable: true },
      width: { element: 'width', type: 'number', emptyAsNull: true, required: true },
      dashes: { attribute: 'dashes', list: true, type: 'int' },
      tags: { element: 'tag', list: true, type: 'string' },
      weights: { element: 'weight', wrapper: 'weights', list: true, type: 'number', nillable: true },
      slots: {
        element: 'slot',
        wrapper: 'slots',
        list: true,
        sparse: { index: 'at', length: 'of' },
        type: 'string',
      },
      sizes: {
        element: 'size',
        wrapper: 'sizes',
        map: { key: { attribute: 'of', type: 'string' } },
        type: 'int',
      },
      named: {
        element: 'shape',
        wrapper: 'named',
        map: { key: { attribute: 'key', type: 'int' } },
        type: shape,
      },
      history: {
        element: 'day',
        wrapper: 'history',
        map: { key: { element: 'on', type: 'date' }, value: { element: 'did', list: true, type: 'string' } },
      },
      extras: { wrapper: 'extras', map: { key: 'name' }, type: 'string' },
      notes: {
        list: true,
        choice: [
          { element: 'remark', type: 'string' },
          { element: 'flag', type: 'boolean' },
          { element: 'caption', type: caption },
        ],
      },
      cover: { element: 'shape', wrapper: 'cover', type: shape, nillable: true },
      shapes: { element: 'shape', wrapper: 'shapes', list: true, type: shape },
      selection: { attribute: 'selection', list: true, type: { ref: shape } },
    },
  });
}

const awkward = fc.constantFrom(
  ' ',
  '\n',
  '\r',
  '\t',
  '&',
  '<',
  ']]>',
  '"',
  "'",
  '\x85',
  '\u2028',
  '😀',
  'é',
);
const text = fc.string({ unit: fc.oneof(awkward, fc.constantFrom('a', 'b')), maxLength: 5 });
const date = fc.date({ min: new Date('0001-01-01T00:00:00Z'), noInvalidDate: true });
const few = <T>(item: fc.Arbitrary<T>) => fc.array(item, { maxLength: 4 });
const mapOf = <K, V>(key: fc.Arbitrary<K>, value: fc.Arbitrary<V>) =>
  fc
    .uniqueArray(fc.tuple(key, value), { maxLength: 3, selector: ([one]) => one?.valueOf() })
    .map((all) => new Map(all));

/** Each field is set only at times. */
function instances<T extends object>(
  type: new () => T,
  fields: { [K in keyof T]?: fc.Arbitrary<T[K]> },
): fc.Arbitrary<T> {
  return fc.record(fields as never, { requiredKeys: [] }).map((values) => Object.assign(new type(), values));
}

const { shape: shapes } = fc.letrec<{ shape: Shape }>((tie) => ({
  shape: fc.oneof(
    { maxDepth: 2 },
    instances(Shape, { label: text }),
    instances(Circle, { label: text, radius: fc.double(), note: text }),
    instances(Layer, { label: text, shapes: few(tie('shape')), opacity: fc.double() }),
  ),
}));

function withHoles(items: Array<string | null>): string[] {
  const array = new Array<string>(items.length);
  for (const [index, item] of items.entries()) if (item !== null) array[index] = item;
  return array;
}

function link(drawing: Drawing, picks: number[]): Drawing {
  const all = [...drawing.shapes, ...(drawing.named?.values() ?? [])];
  for (const shape of all) if (shape instanceof Layer) all.push(...shape.shapes);
  for (const [index, shape] of all.entries()) {
    shape.id = `s${index}`;
    if (index < picks.length) shape.twin = all[(picks[index] as number) % all.length];
  }
  drawing.selection = all.filter((_, index) => picks.includes(index)).reverse();
  return drawing;
}

export const drawings: fc.Arbitrary<Drawing> = fc
  .tuple(
    instances(Drawing, {
      title: text,
      revision: fc.bigInt({ min: -(10n ** 20n), max: 10n ** 20n }),
      count: fc.integer(),
      scale: fc.oneof(fc.double(), fc.constant(1)),
      isDraft: fc.boolean(),
      saved: date,
      thumbnail: fc.uint8Array(),
      unit: fc.constantFrom('mm', 'in'),
      home: fc.webUrl().map((href) => new URL(href)),
      owner: fc.option(text),
      width: fc.option(fc.double()),
      dashes: few(fc.integer()),
      tags: few(text),
      weights: few(fc.option(fc.double(), { freq: 2 })),
      slots: few(fc.option(text, { freq: 2 })).map(withHoles),
      sizes: mapOf(text, fc.integer()),
      named: mapOf(fc.integer({ min: 0, max: 5 }), shapes),
      history: mapOf(date, few(text)),
      extras: mapOf(fc.constantFrom('a', 'b.c', '__proto__', 'é'), text),
      notes: few(fc.oneof(text, fc.boolean(), instances(Caption, { language: fc.constant('en'), text }))),
      cover: fc.option(shapes, { freq: 2 }),
      shapes: few(shapes),
    }),
    few(fc.nat(6)),
  )
  .map(([drawing, picks]) => link(drawing, picks));
