// Each edit is made twice: on the archive, and in plain JavaScript on the graph.
import fc from 'fast-check';
import { test } from 'uvu';
import { editorOf, readEdited } from '../support/editing.js';
import { assertSameGraph } from '../support/same-graph.js';

interface Vertex {
  id: number;
  link?: unknown;
  list: unknown[];
  map: Map<number, unknown>;
}

const target = fc.nat(7);
const edges = fc.record({
  link: target,
  list: fc.array(target, { maxLength: 3 }),
  map: fc.array(target, { maxLength: 2 }),
  detour: fc.constantFrom(0, 0, 0, 60, 123),
});
const edit = fc.record({
  verb: fc.constantFrom('set', 'remove'),
  part: fc.constantFrom('link', 'list', 'map'),
  modulus: fc.integer({ min: 1, max: 3 }),
  depth: fc.constantFrom(0, 1, 130),
  balances: fc.boolean(),
});

const wrapped = (value: unknown, depth: number) =>
  Array.from({ length: depth }).reduce((inner) => [inner], value);

function graphOf(shape: Array<{ link: number; list: number[]; map: number[]; detour: number }>): Vertex[] {
  const vertices = shape.map((_, id): Vertex => ({ id, list: [], map: new Map() }));
  const at = (index: number) => vertices[index % vertices.length];
  for (const [id, { link, list, map, detour }] of shape.entries()) {
    Object.assign(vertices[id], {
      link: wrapped(at(link), detour),
      list: list.map(at),
      map: new Map(map.map(at).entries()),
    });
  }
  return vertices;
}

function applyTo(vertex: Vertex, verb: string, part: string, value: unknown): void {
  const isSet = verb === 'set';
  if (part === 'link' && !isSet) delete vertex.link;
  else if (part === 'link' && 'link' in vertex) vertex.link = value;
  else if (part === 'list' && vertex.list.length > 0) vertex.list.splice(0, 1, ...(isSet ? [value] : []));
  else if (part === 'map' && !isSet) vertex.map.delete(0);
  else if (part === 'map' && vertex.map.has(0)) vertex.map.set(0, value);
}

test('any series of edits leaves a whole archive of the graph that the same changes give', () => {
  const owners = "//*[@objectID][field('id') mod $modulus = 0]";
  const queries = {
    link: `field(${owners}, 'link')`,
    list: `field(${owners}, 'list')/*[1]`,
    map: `field(${owners}, 'map')/entry[*[1] = 0]/*[2]`,
  };
  fc.assert(
    fc.property(
      fc.array(edges, { minLength: 1, maxLength: 8 }),
      fc.array(edit, { minLength: 1, maxLength: 4 }),
      (shape, edits) => {
        const vertices = graphOf(shape);
        const root = vertices.at(-1);
        const editor = editorOf(root);
        for (const { verb, part, modulus, depth, balances } of edits) {
          const value = wrapped('new', depth);
          if (balances) editor.balanceDOM();
          if (verb === 'set') editor.set(queries[part], value, { modulus });
          else editor.remove(queries[part], { modulus });
          for (const vertex of vertices) if (vertex.id % modulus === 0) applyTo(vertex, verb, part, value);
          assertSameGraph(readEdited(editor), root);
          // Nothing that has left the graph lingers in the archive.
          assertSameGraph(editor.select('count(//@objectID)'), editorOf(root).select('count(//@objectID)'));
        }
      },
    ),
    { seed: 3, numRuns: 200 },
  );
});

test.run();
