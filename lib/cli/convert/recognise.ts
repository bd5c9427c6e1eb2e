import { XmlArchiveError } from '../../errors/error.js';
import { isValueTag } from '../../formats/java/unidata/unidata-tags.js';
import { FORMATS, type FormatName } from './format-table.js';

/** The format of a file, by its tags alone. Its reader then judges the rest. */
export function recognise(bytes: Uint8Array): FormatName {
  // Tags are ASCII in every encoding, but for UTF-16's zero bytes. Unidata's files may declare a wrong one.
  const text = Buffer.from(bytes).toString('latin1').replaceAll('\0', '');
  const start = /[!-~]/.exec(text)?.[0];
  if (start !== undefined && start !== '<') return 'json';
  const tags = text.replace(/<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)/gs, '');
  const root = /<(?![?!])(?:[^\s/>:<]+:)?([^\s/><]+)/.exec(tags)?.[1];

  if (/<(?:[^\s/>:<]+:)?archive\s[^<]*objectArchive\s*=/.test(tags)) return 'archive';
  if (root === 'XMI' || /xmlns(?::[\w.-]+)?=["']http:\/\/\/uima\/cas\.ecore/.test(tags)) return 'xmi';
  if (root === 'java' || /<java\s[^<]*java\.beans\.XMLDecoder/.test(tags)) return 'javabeans';
  // Unidata's format has no frame, and shares its tags with a bare value of XMLEncoder's.
  if (isValueTag(root ?? '')) return /<void[\s/>]/.test(tags) ? 'javabeans' : 'unidata';
  const found =
    start === undefined ? 'an empty text' : root === undefined ? 'no element' : `the element <${root}>`;
  throw new XmlArchiveError('WRONG_FORMAT', `its format is not recognised: found ${found}`, {
    remedy: `Name it with --from, if it is one of ${Object.keys(FORMATS).join(', ')}.`,
  });
}
