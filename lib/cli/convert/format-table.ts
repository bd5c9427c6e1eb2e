import { openCompactly } from '../../archive/find.js';
import { isObject } from '../../classes/containers.js';
import { readJavaBeans, writeJavaBeans } from '../../formats/java/javabeans/index.js';
import { javaTypeOf } from '../../formats/java/model/as-java.js';
import { readUnidata, writeUnidata } from '../../formats/java/unidata/index.js';
import { Cas, readXmi, type TypeSystem, writeXmi } from '../../formats/xmi/index.js';
import { topLevelValues } from '../../read/elements/top-level.js';
import { stringify } from '../../write/stringify.js';
import { XmlWriter } from '../../write/writer.js';
import type { Limits } from '../../xml/limits.js';
import { assertDomFits } from '../archives.js';
import { readerOf } from '../classless-reader.js';
import { dataAsCas } from './cas-data.js';
import { hasJavaMetadata, joinDocument, restoreJava, spellJava, splitDocument } from './java-in-json.js';
import { readJson } from './json-read.js';
import { writeJson } from './json-write.js';
import { assertFewHoles, withoutDefaultSlots } from './long-arrays.js';
import type { Losses } from './losses.js';
import { forJava, toData } from './plain-data.js';

export type FormatName = 'archive' | 'javabeans' | 'unidata' | 'xmi' | 'json';

export interface Conversion {
  readonly from: FormatName;
  readonly name: string | undefined;
  readonly indent: string;
  readonly limits: Required<Limits>;
  readonly typeSystem: TypeSystem | undefined;
  readonly losses: Losses;
}

interface Format {
  /** The top-level values of a file. */
  read(bytes: Uint8Array, conversion: Conversion): unknown[];
  write(values: unknown[], conversion: Conversion): string;
}

const archive: Format = {
  read(bytes, { name, limits, losses }) {
    const found = openCompactly(bytes, { name, limits });
    const reader = readerOf(found, limits);
    return topLevelValues(found).map(({ field }) => {
      if (field !== undefined) losses.note('the name of a top-level value is left out', field);
      return field === undefined ? reader.readObject() : reader.readField(field);
    });
  },
  write(given, conversion) {
    const { limits, losses } = conversion;
    const values = withOwnTypes(given, losses);
    const options = writeOptions(conversion);
    if (values.length === 1) return stringify(values[0], options);
    // Only an XmlWriter takes several values. The same as one array shows how large its DOM will be.
    assertDomFits(Buffer.from(stringify(values, { limits, onError() {}, onWarning() {} })));
    const writer = new XmlWriter(options);
    for (const value of values) writer.writeObject(value);
    return writer.toString();
  },
};

const javabeans: Format = {
  read: (bytes, conversion) =>
    withoutDefaultSlots(readJavaBeans(bytes, readOptions(conversion))) as unknown[],
  write(values, conversion) {
    const { losses } = conversion;
    return writeJavaBeans(forJava(toData(values, losses), losses) as unknown[], writeOptions(conversion));
  },
};

const unidata: Format = {
  read(bytes, conversion) {
    const value = readUnidata(bytes, readOptions(conversion));
    if (typeof value === 'number' || typeof value === 'bigint')
      conversion.losses.note('a number at the root does not keep its Java type');
    return [withoutDefaultSlots(value)];
  },
  write(values, conversion) {
    const { losses } = conversion;
    assertFewHoles(values, 'unidata');
    return writeUnidata(forJava(toData(asOne(values, losses), losses), losses), writeOptions(conversion));
  },
};

const xmi: Format = {
  read: (bytes, conversion) => [readXmi(bytes, conversion.typeSystem, readOptions(conversion))],
  write(values, conversion) {
    const { typeSystem, losses } = conversion;
    const [first] = values;
    if (first instanceof Cas && values.length === 1) return writeXmi(first, writeOptions(conversion));
    assertFewHoles(values, 'xmi');
    const cas = dataAsCas(toData(values, losses) as unknown[], typeSystem, losses);
    return writeXmi(cas, writeOptions(conversion));
  },
};

const json: Format = {
  read: (bytes, { limits }) => splitDocument(restoreJava(readJson(bytes), limits)),
  write(values, { from, indent, losses }) {
    if (from === 'javabeans' || from === 'unidata' || from === 'xmi')
      return writeJson(spellJava(toData(joinDocument(values), losses)), indent, losses, true);
    const data = toData(asOne(values, losses), losses);
    return writeJson(hasJavaMetadata(data) ? spellJava(data) : data, indent, losses);
  },
};

export const FORMATS: Record<FormatName, Format> = { archive, javabeans, unidata, xmi, json };

function readOptions({ limits, losses }: Conversion) {
  return { limits, onWarning: losses.warned };
}

function writeOptions(conversion: Conversion) {
  return { ...readOptions(conversion), indent: conversion.indent, onError: conversion.losses.leftOut };
}

function asOne(given: unknown[], losses: Losses): unknown {
  const values = withOwnTypes(given, losses);
  if (values.length === 1) return values[0];
  losses.note(`${values.length} top-level values are written as one list`);
  return values;
}

/** The values without the array of readJavaBeans, which also holds the owner's calls and the types of bare numbers. */
function withOwnTypes(values: unknown[], losses: Losses): unknown[] {
  if ('owner' in values || '$calls' in values)
    losses.note('the calls on the decoder and its owner are left out');
  return Array.from(values, (value, index) => {
    const type = isObject(value) ? undefined : javaTypeOf(values, index);
    return type === undefined || type === javaTypeOf(value) ? value : { $class: type, $value: value };
  });
}
