import { openCompactly } from '../archive/find.js';
import type { Source } from '../xml/dom.js';
import { openXml } from '../xml/open.js';
import { Cursor } from './elements/cursor.js';
import { assertSelfContained, topLevelValues } from './elements/top-level.js';
import { type ReadOptions, type ReadSettings, resolveReadOptions } from './options.js';
import { DefinitionTable } from './progress/definition-table.js';
import type { Constructed } from './quick/constructed.js';
import { readQuickly } from './quick/index.js';
import { readValues } from './transaction.js';
import { LEFT_OUT, ReadWalk } from './walk.js';

/** An archive's first value, as `XmlReader.readObject()` would give it, with no DOM in between. */
export function parse<T = unknown>(source: Source, options?: ReadOptions): T {
  const settings = resolveReadOptions(options);
  const opened = openXml(source, 'NO_ARCHIVE', settings.limits);
  if (typeof opened !== 'string') return readFully(opened, settings) as T;
  const quick = readQuickly(opened, settings);
  return (quick.isRead ? quick.value : readFully(opened, settings, quick.constructed)) as T;
}

/** @internal The same by the full reader alone. */
export function readFully(source: Source, settings: ReadSettings, constructed?: Constructed): unknown {
  const archive = openCompactly(source, settings);
  assertSelfContained(archive);
  const walk = new ReadWalk(archive, settings, new DefinitionTable(archive));
  constructed?.handTo(walk);
  const first = walk.atRoot(() => new Cursor(topLevelValues(archive)).expect());
  const [value] = readValues(walk, [first]);
  return value === LEFT_OUT ? undefined : value;
}
