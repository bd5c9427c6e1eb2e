import { type KeptPart, UnknownObject } from '../../classes/unknown.js';
import type { Path } from '../../errors/path.js';
import { filledIndexes } from '../../formats/java/model/item-types.js';
import { isPlain, keyOfName } from '../../formats/java/model/java-object.js';
import { metadataOf } from '../../formats/java/model/metadata.js';
import { Cas, type FeatureStructure, TypeSystem } from '../../formats/xmi/index.js';
import { casAsData, recordAsData } from './cas-data.js';
import type { Losses } from './losses.js';
import { rewrite } from './replace-values.js';

// The meeting point of all formats is plain data as the Java readers give it: an object has its class in `$class`.

/** A graph, which it changes, as plain data. */
export function toData(root: unknown, losses: Losses): unknown {
  let types: TypeSystem | undefined;
  return rewrite(root, (value, path) => {
    if (value instanceof UnknownObject) return unknownAsData(value, path, losses);
    if (value instanceof TypeSystem) return { $class: 'uima.TypeSystem', types: value.types };
    if (value instanceof Cas) {
      types = value.typeSystem;
      return casAsData(value);
    }
    const { $type } = Object(value);
    if (!types || typeof $type !== 'string') return value;
    const features = types.features($type);
    const keys = Array.isArray(value) ? [] : Object.keys(value as object);
    if (!types.has($type))
      losses.note('a record that --types does not describe keeps its numbers and references as text', path);
    else if (keys.some((key) => key !== '$type' && !features?.has(key)))
      losses.note('a feature that --types does not describe keeps its numbers and references as text', path);
    return recordAsData(value as FeatureStructure);
  });
}

function unknownAsData({ className, suid, text, kept }: UnknownObject, path: Path, losses: Losses): object {
  if (kept.tag === 'constant' || kept.tag === 'external') return { [`$${kept.tag}`]: className };
  if (suid !== undefined && suid !== 1) losses.note('the version of a class is left out', path);
  const data = new Map<string, unknown>([['$class', className]]);
  const unnamed: unknown[] = [];
  for (const part of kept.parts.flatMap(outOfSection)) {
    if (part.is === 'foreign') losses.note('an element that a hook added is left out', path);
    else if (part.is === 'element' && part.tag === 'entry') unnamed.push(part.parts.flatMap(valueIn));
    else if (part.is === 'value') {
      const key = part.field === undefined ? undefined : keyOfName(part.field);
      if (key === undefined || data.has(key)) unnamed.push(part.value);
      else data.set(key, part.value);
    }
  }
  if (text !== undefined) data.set('$arguments', [text]);
  if (unnamed.length > 0) data.set('$values', unnamed);
  return Object.fromEntries(data);
}

function outOfSection(part: KeptPart): readonly KeptPart[] {
  return part.is === 'element' && part.tag === 'superclass' ? part.parts : [part];
}

function valueIn(part: KeptPart): unknown[] {
  return part.is === 'value' ? [part.value] : [];
}

/** Tells of what Java's writers would drop or change without a word, and takes it out of the data. */
export function forJava(root: unknown, losses: Losses): unknown {
  return rewrite(root, (value, path) => {
    if (value === undefined) losses.note('undefined is written as null', path);
    // In an array that came from Java, a hole is a slot that keeps its default.
    if (Array.isArray(value) && filledIndexes(value).length < value.length && !metadataOf(value).type)
      losses.note('the holes of an array are not kept', path);
    if (!isPlain(value)) return value;
    if (typeof (value.$external ?? value.$constant) === 'string') {
      losses.note('an external or a constant is written as null', path);
      return null;
    }
    if (value.$class !== undefined && '$values' in value) {
      losses.note("what has no name in an object, such as a hook's data or its items, is left out", path);
      delete value.$values;
    }
    return value;
  });
}
