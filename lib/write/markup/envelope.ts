import { DEFAULT_LAYOUT, FORMAT_VERSION, isReadable } from '../../archive/vocabulary.js';
import type { Attributes } from '../../classes/unknown.js';
import type { WriteSettings } from '../options.js';
import type { Sink } from '../sinks/sink.js';
import type { Emitter } from './emitter.js';
import { ITEM } from './slot.js';

// What stands around the values: the `archive` element, and the SUID table.

export function archiveAttributes({ layout, name, namespace }: WriteSettings): Attributes {
  const attributes: Array<[string, string]> = [];
  if (namespace) attributes.push([namespace.prefix ? `xmlns:${namespace.prefix}` : 'xmlns', namespace.uri]);
  attributes.push(['objectArchive', `${isReadable(layout)}`], ['format', `${FORMAT_VERSION}`]);
  if (name !== undefined) attributes.push(['name', name]);
  for (const [option, value] of Object.entries(layout)) {
    if (value !== Reflect.get(DEFAULT_LAYOUT, option)) attributes.push([option, `${value}`]);
  }
  return attributes;
}

export function openArchive(sink: Sink, settings: WriteSettings): void {
  sink.open('archive');
  for (const [name, value] of archiveAttributes(settings)) sink.attribute(name, value);
}

export function writeSuidRows(emitter: Emitter, rows: Iterable<readonly [string, number]>): void {
  for (const [name, suid] of rows) emitter.named('suid', ITEM, name, suid);
}

export function writeSuidTable(
  emitter: Emitter,
  settings: WriteSettings,
  rows: Iterable<readonly [string, number]>,
): void {
  if (!settings.suidCheck) return;
  emitter.open('suids');
  writeSuidRows(emitter, rows);
  emitter.close();
}
