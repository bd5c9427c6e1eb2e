import { DEFAULT_LAYOUT, FORMAT_VERSION, isReadable } from '../../archive/vocabulary.js';
import type { Attributes } from '../../classes/unknown.js';
import type { WriteSettings } from '../options.js';
import { type Sink, type StartTag, startTag } from '../sinks/sink.js';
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

let usualArchive: StartTag | undefined;

export function openArchive(sink: Sink, settings: WriteSettings): void {
  const { layout, name, namespace } = settings;
  const isUsual = layout === DEFAULT_LAYOUT && name === undefined && !namespace;
  const tag = (isUsual && usualArchive) || startTag('archive', archiveAttributes(settings));
  if (isUsual) usualArchive = tag;
  sink.open(tag);
}

type SuidRows = Iterable<readonly [name: string, suid: number]>;

export function writeSuidRows(emitter: Emitter, rows: SuidRows): void {
  for (const [name, suid] of rows) emitter.named('suid', ITEM, name, [['value', `${suid}`]]);
}

export function writeSuidTable(emitter: Emitter, settings: WriteSettings, rows: SuidRows): void {
  if (!settings.suidCheck) return;
  emitter.open('suids');
  writeSuidRows(emitter, rows);
  emitter.close();
}
