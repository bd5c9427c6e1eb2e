import type { Archive } from '../archive/archive.js';
import { chooseByName, type FindOptions, type NamedArchive } from '../archive/find.js';
import { archiveToReplace } from '../archive/namesakes.js';
import { printAlone } from '../archive/print-archive.js';
import { XmlArchiveError } from '../errors/error.js';
import type { WriteOptions } from '../write/options.js';
import type { Element } from '../xml/dom.js';
import { withinSize } from '../xml/limits.js';
import { prologLength } from '../xml/other-formats.js';
import { parseTable } from '../xml/parse-table.js';
import { resolveIndent } from '../xml/serialize.js';

export type ExtractOptions = FindOptions;

/** An archive that a host keeps as a text of its own. */
export interface StoredArchive extends NamedArchive {
  /** False for one that is part of the host's own markup. */
  readonly isReplaceable: boolean;
  read(): string;
}

/** The text of an archive that takes the place of `previous`, or else is added. */
export interface ArchiveChange<A extends StoredArchive = StoredArchive> {
  readonly previous: A | undefined;
  readonly text: string;
}

/** A host that is not XML, such as an HTML page or a PNG picture. */
export interface TextHost {
  /** For messages: "page" or "picture". */
  readonly noun: string;
  readonly archives: readonly StoredArchive[];
  /** The host after these changes, with every other byte as it was. */
  change(changes: readonly ArchiveChange[]): string | Uint8Array;
}

/** The archive of that name; without a name, the only one, or else the only one that has no name. */
export function chooseArchive(host: Omit<TextHost, 'change'>, name: string | undefined): StoredArchive {
  if (host.archives.length > 0) return chooseByName(host.archives, name, 'Pass one of these as `name`.');
  throw new XmlArchiveError('NO_ARCHIVE', `the ${host.noun} holds no archive`, {
    remedy: 'Use the file as it was saved: a program that rewrote it may have dropped the archive.',
  });
}

/** `host` with `archive` in it, in place of its archive of the same name if `replace` allows that. */
export function storeArchive(
  host: TextHost,
  archive: Archive<Element>,
  options: Pick<WriteOptions, 'replace' | 'indent' | 'limits'>,
): string | Uint8Array {
  const name = archive.tree.attribute(archive.root, 'name');
  const namesakes = host.archives.filter((stored) => stored.name === name);
  const fixed = namesakes.find((stored) => !stored.isReplaceable);
  if (fixed) {
    throw new XmlArchiveError('ARCHIVE_EXISTS', "an SVG in the page holds an archive with this one's name", {
      ...fixed.position,
      remedy: 'Pass another `name`. To save over that archive, use embed on the SVG, and paste it again.',
    });
  }
  const previous = archiveToReplace(namesakes, `the ${host.noun}`, options.replace);
  const text = printAlone(archive, archive.root, resolveIndent(options.indent));
  return withinSize(host.change([{ previous, text }]), options.limits);
}

const ARCHIVE_TAG = /^<(?:[^\s:<>]+:)?archive((?:\s+[^\s=<>]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*\/?>/;

/** The name in the start tag of an archive's text; `undefined` if `text` does not begin with a whole such tag. */
export function archiveHeadOf(text: string): NamedArchive | undefined {
  const attributes = ARCHIVE_TAG.exec(text.slice(prologLength(text)))?.[1];
  if (attributes === undefined || !/\sobjectArchive\s*=/.test(attributes)) return undefined;
  const head = parseTable(`<archive${attributes}/>`);
  return { name: head.attribute(head.root, 'name') };
}
