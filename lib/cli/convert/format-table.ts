import { openCompactly } from '../../archive/find.js';
import { readJavaBeans, writeJavaBeans } from '../../formats/java/javabeans/index.js';
import { readUnidata, writeUnidata } from '../../formats/java/unidata/index.js';
import { Cas, readXmi, type TypeSystem, writeXmi } from '../../formats/xmi/index.js';
import { topLevelValues } from '../../read/elements/top-level.js';
import { stringify } from '../../write/stringify.js';
import { XmlWriter } from '../../write/writer.js';
import type { Limits } from '../../xml/limits.js';
import { assertDomFits } from '../archives.js';
import { readerOf } from '../classless-reader.js';
import { dataAsCas } from './cas-data.js';
import { readJson } from './json-read.js';
import { writeJson } from './json-write.js';
import type { Losses } from './losses.js';
import { forJava, toData } from './plain-data.js';

export interface Conversion {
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
  write(values, { indent, limits, losses }) {
    noteOwner(values, losses);
    const options = { indent, limits, onError: losses.leftOut };
    if (values.length === 1) return stringify(values[0], options);
    // Only an XmlWriter takes several values. The same as one array shows how large its DOM will be.
    assertDomFits(Buffer.from(stringify(values, { limits, onError() {}, onWarning() {} })));
    const writer = new XmlWriter(options);
    for (const value of values) writer.writeObject(value);
    return writer.toString();
  },
};

const javabeans: Format = {
  read: (bytes, { limits }) => readJavaBeans(bytes, { limits }),
  write: (values, { indent, limits, losses }) =>
    writeJavaBeans(forJava(toData(values, losses), losses) as unknown[], {
      indent,
      limits,
      onError: losses.leftOut,
    }),
};

const unidata: Format = {
  read: (bytes, { limits }) => [readUnidata(bytes, { limits })],
  write: (values, { indent, limits, losses }) =>
    writeUnidata(forJava(toData(asOne(values, losses), losses), losses), {
      indent,
      limits,
      onError: losses.leftOut,
    }),
};

const xmi: Format = {
  read: (bytes, { typeSystem, limits }) => [readXmi(bytes, typeSystem, { limits })],
  write(values, { typeSystem, indent, limits, losses }) {
    const [first] = values;
    const isCas = first instanceof Cas && values.length === 1;
    const cas = isCas ? first : dataAsCas(toData(values, losses) as unknown[], typeSystem, losses);
    return writeXmi(cas, { indent, limits, onError: losses.leftOut });
  },
};

const json: Format = {
  read: (bytes) => [readJson(bytes)],
  write: (values, { indent, losses }) => writeJson(toData(asOne(values, losses), losses), indent, losses),
};

export const FORMATS = { archive, javabeans, unidata, xmi, json };
export type FormatName = keyof typeof FORMATS;

function asOne(values: unknown[], losses: Losses): unknown {
  noteOwner(values, losses);
  if (values.length === 1) return values[0];
  losses.note(`${values.length} top-level values are written as one list`);
  return [...values];
}

/** readJavaBeans puts these on its array. */
function noteOwner(values: unknown[], losses: Losses): void {
  if ('owner' in values || '$calls' in values)
    losses.note('the calls on the decoder and its owner are left out');
}
