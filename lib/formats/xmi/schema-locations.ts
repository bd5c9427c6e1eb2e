import { badStructure } from '../../errors/error.js';
import { badOption } from '../../errors/options.js';
import type { Reporter } from '../../errors/reporter.js';
import { isLegalText } from '../../xml/characters.js';
import type { XmlElement } from '../../xml/elements.js';
import { splitWords } from './model/feature-values.js';

// `xsi:schemaLocation` is a list of words: a namespace, the location of its schema, the next namespace, and so on.

/** @internal */
export const XSI_NAMESPACE = 'http://www.w3.org/2001/XMLSchema-instance';

/** The location of a schema, by namespace. */
export type SchemaLocations = ReadonlyMap<string, string> | Readonly<Record<string, string>>;

/** @internal */
export function readSchemaLocations(root: XmlElement, reporter: Reporter): Map<string, string> {
  const given = root.attributes.find(
    ({ namespace, localName }) => namespace === XSI_NAMESPACE && localName === 'schemaLocation',
  );
  const words = splitWords(given?.value ?? '');
  if (words.length % 2 !== 0) {
    const problem = `its xsi:schemaLocation has no location for ${words.pop()}, which is therefore not kept`;
    const describe = () => badStructure(problem, 'Give each namespace one location, with %20 for a blank.');
    reporter.warn(readSchemaLocations, problem, describe, undefined, undefined, root.position);
  }
  const locations = new Map<string, string>();
  for (let at = 0; at < words.length; at += 2) locations.set(words[at] as string, words[at + 1] as string);
  return locations;
}

/** @internal The attribute's value; empty for no locations. */
export function printSchemaLocations(locations: SchemaLocations): string {
  const words: unknown[] = (
    locations instanceof Map ? [...locations] : Object.entries(Object(locations))
  ).flat();
  const isWord = (word: unknown): boolean =>
    typeof word === 'string' && /^\S+$/.test(word) && isLegalText(word);
  const isMap = typeof locations === 'object' && locations !== null && !Array.isArray(locations);
  if (isMap && words.every(isWord)) return words.join(' ');
  throw badOption('schemaLocations', 'a map from namespace to location, with no blanks in either');
}
