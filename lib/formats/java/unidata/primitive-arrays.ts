import { quote, refuse } from '../../../errors/error.js';
import { fromBase64, toBase64 } from '../../../xml/base64.js';
import { PRIMITIVES, type Primitive, type PrimitiveValue } from '../../java-primitives.js';
import { itemOf } from '../model/primitive-values.js';

// A long <parray> is Java's serial form of the array: a fixed header, a count and the items, all big-endian.

interface Codec {
  /** The serialVersionUID of the array's class. */
  readonly uid: bigint;
  get(view: DataView, at: number): PrimitiveValue;
  set(view: DataView, at: number, item: PrimitiveValue): void;
}

function numbers(uid: bigint, name: 'Int8' | 'Int16' | 'Int32' | 'Float32' | 'Float64'): Codec {
  return {
    uid,
    get: (view, at) => view[`get${name}`](at),
    set: (view, at, item) => view[`set${name}`](at, Number(item)),
  };
}

const CODECS: Readonly<Record<Primitive, Codec>> = {
  boolean: {
    uid: 0x578f203914b85de2n,
    get: (view, at) => view.getUint8(at) !== 0,
    set: (view, at, item) => view.setUint8(at, Number(item)),
  },
  char: {
    uid: 0xb02666b0e25d84acn,
    get: (view, at) => String.fromCharCode(view.getUint16(at)),
    set: (view, at, item) => view.setUint16(at, (item as string).charCodeAt(0)),
  },
  long: {
    uid: 0x782004b512b17593n,
    get: (view, at) => view.getBigInt64(at),
    set: (view, at, item) => view.setBigInt64(at, BigInt(item)),
  },
  byte: numbers(0xacf317f8060854e0n, 'Int8'),
  short: numbers(0xef832e06e55db0fan, 'Int16'),
  int: numbers(0x4dba602676eab2a5n, 'Int32'),
  float: numbers(0x0b9c818922e00c42n, 'Float32'),
  double: numbers(0x3ea68c14ab635a1en, 'Float64'),
};

const COUNT_AT = 23;
const ITEMS_AT = 27;

function headerOf(type: Primitive): Uint8Array {
  const header = new Uint8Array(COUNT_AT);
  header.set([0xac, 0xed, 0, 5, 0x75, 0x72, 0, 2, 0x5b, PRIMITIVES[type].letter.charCodeAt(0)]);
  new DataView(header.buffer).setBigUint64(10, CODECS[type].uid);
  header.set([2, 0, 0, 0x78, 0x70], 18);
  return header;
}

export function serializeArray(type: Primitive, items: ArrayLike<unknown>): string {
  const size = PRIMITIVES[type].bytes;
  const bytes = new Uint8Array(ITEMS_AT + items.length * size);
  const view = new DataView(bytes.buffer);
  bytes.set(headerOf(type));
  view.setUint32(COUNT_AT, items.length);
  for (let index = 0; index < items.length; index++) {
    CODECS[type].set(view, ITEMS_AT + index * size, itemOf(type, items, index));
  }
  return toBase64(bytes);
}

export function deserializeArray(type: Primitive, text: string): PrimitiveValue[] {
  const size = PRIMITIVES[type].bytes;
  const bytes = fromBase64(text) ?? new Uint8Array();
  const view = new DataView(bytes.buffer);
  const hasHeader = bytes.length >= ITEMS_AT && headerOf(type).every((byte, at) => byte === bytes[at]);
  if (!hasHeader || ITEMS_AT + view.getUint32(COUNT_AT) * size !== bytes.length) {
    const remedy = 'Restore the text; or give the <parray> a `length`, and separate its items with commas.';
    refuse('BAD_LITERAL', `${quote(text.trim())} is not Base64 of a whole serialized ${type}[]`, remedy);
  }
  return Array.from({ length: view.getUint32(COUNT_AT) }, (_, index) =>
    CODECS[type].get(view, ITEMS_AT + index * size),
  );
}
