import { openCompactly } from '../archive/find.js';
import type { Source } from '../xml/dom.js';
import { Cursor } from './elements/cursor.js';
import { assertSelfContained, topLevelValues } from './elements/top-level.js';
import { type ReadOptions, resolveReadOptions } from './options.js';
import { Definitions } from './progress/definitions.js';
import { readWhole } from './transaction.js';
import { LEFT_OUT, ReadWalk } from './walk.js';

/** An archive's first value, as `XmlReader.readObject()` would give it, with no DOM in between. */
export function parse<T = unknown>(source: Source, options?: ReadOptions): T {
  const settings = resolveReadOptions(options);
  const archive = openCompactly(source, settings);
  assertSelfContained(archive);
  const walk = new ReadWalk(archive, settings, new Definitions(archive));
  const first = walk.atRoot(() => new Cursor(topLevelValues(archive)).expect());
  const [value] = readWhole(walk, [first]);
  return (value === LEFT_OUT ? undefined : value) as T;
}
