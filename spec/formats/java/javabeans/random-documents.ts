import fc from 'fast-check';
import { inJava } from './samples.js';

type Sort = 'bean' | 'list' | 'map' | 'array';

/** Writes one valid document for Judge$Witness, with each choice taken from `choices`. */
function writeDocument(choices: readonly number[]): string {
  const ids: Record<Sort, string[]> = { bean: [], list: [], map: [], array: [] };
  let [taken, count] = [0, 0];
  const below = (bound: number): number => (choices[taken++] ?? 0) % bound;
  const oneOf = (...ways: Array<() => string>): string => (ways[below(ways.length)] as () => string)();
  const int = (): string => `<int>${count++}</int>`;
  const tag = (name: string, attributes: string, content = ''): string =>
    `<${name} ${attributes}>${content}</${name}>`;
  const call = (attributes: string, content = ''): string => tag('void', attributes, content);

  /** An element whose value is of this sort, with an ID and with statements. */
  function open(sort: Sort, name: string, attributes: string, depth: number, given = ''): string {
    const id = `x${count++}`;
    ids[sort].push(id);
    return tag(name, `${attributes} id="${id}"`, given + statements(sort, depth));
  }

  function reference(sort: Sort, name: string, depth: number): string | undefined {
    const id = ids[sort][below(ids[sort].length || 1)];
    return id && tag(name, `idref="${id}"`, name === 'void' ? statements(sort, depth) : '');
  }

  function value(sort: Sort, depth: number, name = 'object'): string {
    const known = name === 'object' && below(2) === 0 && reference(sort, name, depth);
    if (known) return known;
    if (sort === 'array') return open(sort, 'array', 'class="int" length="3"', depth);
    if (sort !== 'bean')
      return open(sort, name, `class="java.util.${sort === 'list' ? 'ArrayList' : 'LinkedHashMap'}"`, depth);
    return open(
      sort,
      name,
      'class="Judge$Witness"',
      depth,
      depth > 0 && below(4) === 0 ? any(depth - 1) : '',
    );
  }

  const sort = (): Sort => (['bean', 'list', 'map', 'array'] as const)[below(4)] as Sort;
  const any = (depth: number): string => (below(3) === 0 ? int() : value(sort(), depth));
  const key = (): string => `<string>${'ab'[below(2)]}</string>`;

  function statements(of: Sort, depth: number): string {
    const length = depth < 0 ? 0 : below(4);
    return Array.from({ length }, () =>
      below(6) === 0 ? elsewhere(depth - 1) : statement(of, depth - 1),
    ).join('');
  }

  const elsewhere = (depth: number): string => reference(sort(), 'void', depth) ?? '';

  function statement(of: Sort, depth: number): string {
    if (of === 'array') return call(`index="${below(3)}"`, int());
    const add = () => call('method="add"', any(depth));
    if (of === 'list')
      return oneOf(
        add,
        add,
        add,
        () => call('method="clear"'),
        () => add() + call('index="0"', any(depth)),
      );
    const put = () => call('method="put"', key() + any(depth));
    const kept = '<string>kept</string>';
    if (of === 'map') {
      const refill = () =>
        call('method="put"', kept + value('list', depth)) + open('list', 'void', 'method="get"', depth, kept);
      return oneOf(put, put, () => call('method="remove"', key()), refill);
    }
    const set = (name: string, given: () => string) => () => call(`property="${name}"`, given());
    return oneOf(
      set('stamp', int),
      set('any', () => any(depth)),
      set('peer', () => value('bean', depth)),
      set('items', () => value('list', depth)),
      set('copy', () => value('list', depth)),
      () => open('list', 'void', 'property="items"', depth),
      () => open('list', 'void', 'field="notes"', depth),
      () => call('property="copy"', add()),
      () => open('array', 'void', 'property="slots"', depth),
      () => call('property="table"', open('list', 'void', 'method="get"', depth, kept) + put()),
      () => call('method="look"', any(depth)),
      () => call('method="look"', any(depth)),
      () => call('method="spawn"'),
    );
  }

  const topLevel = () =>
    oneOf(
      () => value('bean', 3),
      () => value(sort(), 2),
      () => value('bean', 2, 'void'),
      () => elsewhere(2),
    );
  return inJava(value('bean', 3) + Array.from({ length: below(4) }, topLevel).join(''));
}

export const randomDocument = fc
  .array(fc.noBias(fc.nat(359_999)), { minLength: 300, maxLength: 300 })
  .map(writeDocument);
