import { defineField } from '../../classes/properties.js';
import { messageOf, XmlArchiveError } from '../../errors/error.js';
import { isPlain } from '../../formats/java/model/java-object.js';
import { decodeXml } from '../../xml/decode.js';
import { Lines } from '../../xml/lines.js';
import { rewrite } from './replace-values.js';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** The value in a JSON file. What `writeJson` made of shared objects is undone, and long integers become bigints. */
export function readJson(bytes: Uint8Array): unknown {
  const text = decode(bytes);
  const root = /\d{16}/.test(text) ? parseExactly(text) : parse(text);
  const byId = new Map<number, object>();
  const referred = new Set<unknown>();
  rewrite(root, (value) => {
    if (isReference(value)) referred.add(value.$ref);
    else if (isPlain(value) && typeof value.$id === 'number') byId.set(value.$id, value);
    return value;
  });

  const restored = new Map<unknown, object>();
  const restore = (value: unknown): unknown => {
    if (!isPlain(value)) return value;
    const isShared = referred.has(value.$id) && byId.get(value.$id as number) === value;
    if (!isShared && !Array.isArray(value.$items)) return value;
    if (!restored.has(value)) restored.set(value, unwrap(value, isShared));
    return restored.get(value);
  };
  return rewrite(root, (value) => restore((isReference(value) && byId.get(value.$ref)) || value));
}

export function isReference(value: unknown): value is { $ref: number } {
  return isPlain(value) && typeof value.$ref === 'number' && Object.keys(value).length === 1;
}

function unwrap(value: Record<string, unknown>, isShared: boolean): object {
  const entries = Object.entries(value)
    .filter(([key]) => !(isShared && key === '$id'))
    .map(([key, member]) => [isShared ? key.replace(/^\$(\$+id)$/, '$1') : key, member] as const);
  if (!Array.isArray(value.$items) || Object.hasOwn(value, 'length')) return Object.fromEntries(entries);
  for (const [key, member] of entries) if (key !== '$items') defineField(value.$items, key, member);
  return value.$items;
}

function decode(bytes: Uint8Array): string {
  try {
    // With no declaration to go by, this takes what JSON allows: UTF-8, and UTF-16 in older files.
    return decodeXml(bytes, { size: bytes.length }).text;
  } catch (cause) {
    const { line, column } = cause as XmlArchiveError;
    throw new XmlArchiveError('BAD_ENCODING', 'it is neither XML nor JSON in UTF-8', {
      line,
      column,
      remedy: 'Convert it to UTF-8.',
      cause,
    });
  }
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const [reason = '', offset] = messageOf(cause).split(/ (?:in JSON )?at position (\d+)/);
    throw new XmlArchiveError('WRONG_FORMAT', `it is neither XML nor JSON: ${reason}`, {
      ...(offset !== undefined && new Lines(text).positionAt(Number(offset))),
      remedy: 'Mend the file.',
      cause,
    });
  }
}

/** JSON.parse rounds long integers, so each goes through it as a string that no file holds. */
function parseExactly(text: string): unknown {
  parse(text);
  const mark = crypto.randomUUID();
  const marked = text.replace(STRING_OR_NUMBER, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${mark}${token}"` : token,
  );
  return rewrite(parse(marked), (value) =>
    typeof value === 'string' && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value,
  );
}
