import { getHeapStatistics } from 'node:v8';
import { Archive } from '../archive/archive.js';
import { findArchive, listArchives } from '../archive/find.js';
import { checkArchive } from '../edit/check-archive.js';
import { refuse } from '../errors/error.js';
import { recogniseHost, textInPlace } from '../hosts/recognise-host.js';
import { chooseArchive, type StoredArchive, type TextHost } from '../hosts/text-host.js';
import type { XmlInput } from '../xml/dom.js';
import type { Limits } from '../xml/limits.js';
import { openXml } from '../xml/open.js';
import { parseTable } from '../xml/parse-table.js';
import type { Table } from '../xml/table.js';
import { type Invocation, UsageError } from './command.js';

// The commands work on a table wherever they can, since a DOM takes about 50 times the memory of its text.

const MEGABYTE = 2 ** 20;
/** Bytes of heap, measured on xmldom, with room for what a command does with the nodes. */
const ELEMENT_COST = 1100;
const OTHER_NODE_COST = 400;

/** The page or the picture that a file is; `undefined` for XML. */
export function textHostOf({ options, limits }: Invocation, bytes: Uint8Array): TextHost | undefined {
  const host = recogniseHost(bytes, limits, options.has('at'));
  if (host && options.has('at'))
    throw new UsageError(`--at is for XML, and a ${host.noun} has one place for archives`);
  return host;
}

/** The XML of a file. For a page or a picture, that is the archive that `--name` picks, or the only one. */
export function xmlOf(call: Invocation, bytes: Uint8Array): Uint8Array {
  const host = textHostOf(call, bytes);
  return host ? Buffer.from(textInPlace(chooseArchive(host, call.options.text('name')))) : bytes;
}

/** The archive of a page or a picture that `--name` picks, or else each of its archives. */
export function storedIn({ options }: Invocation, host: TextHost): readonly StoredArchive[] {
  const takesAll = !options.has('name') && host.archives.length > 0;
  return takesAll ? host.archives : [chooseArchive(host, options.text('name'))];
}

export function tableOf({ limits }: Invocation, xml: XmlInput): Table {
  return parseTable(openXml(xml, 'NO_ARCHIVE', limits) as string, limits);
}

/** The archive that `--name` picks, or the only one. */
export function archiveIn({ options }: Invocation, table: Table, start = table.root): Archive<number> {
  return findArchive(table, start, options.text('name'));
}

/** The archive that `--name` picks, or else each archive. */
export function archivesIn(call: Invocation, table: Table): Array<Archive<number>> {
  const roots = call.options.has('name') ? [] : listArchives(table, table.root);
  return roots.length > 0 ? roots.map((root) => new Archive(table, root)) : [archiveIn(call, table)];
}

/** Returns `archive`, or throws its first problem. */
export function assertSound<N>(archive: Archive<N>, limits: Required<Limits>): Archive<N> {
  for (const problem of checkArchive(archive, limits)) throw problem;
  return archive;
}

/** Refuses XML whose DOM would fill the heap. Running out of heap cannot be caught: it aborts the process. */
export function assertDomFits(xml: Uint8Array): void {
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
  const needed = Math.ceil((used + domCostOf(xml)) / MEGABYTE);
  // The limit includes 48 MB for young objects, where a DOM cannot stay.
  const available = Math.floor(limit / MEGABYTE) - 48;
  if (needed <= available) return;
  refuse(
    'NEEDS_DOM',
    `this needs a DOM, which would take about ${needed} MB of memory, and the heap has ${available} MB`,
    `Run the command with NODE_OPTIONS=--max-old-space-size=${needed + 256}.`,
  );
}

/** Counts nodes without parsing: `<a` for an element, `="` for an attribute, and `</` or a blank after `>` for text. */
function domCostOf(xml: Uint8Array): number {
  let cost = 4 * xml.length;
  let previous = 0;
  for (let at = 0; at < xml.length; at++) {
    // UTF-16 has zero bytes between these characters.
    const byte = xml[at] || previous;
    if (byte === previous) continue;
    if (previous === 0x3c) cost += byte === 0x2f ? OTHER_NODE_COST : ELEMENT_COST;
    else if (previous === 0x3d ? byte === 0x22 || byte === 0x27 : previous === 0x3e && byte <= 0x20)
      cost += OTHER_NODE_COST;
    previous = byte;
  }
  return cost;
}
