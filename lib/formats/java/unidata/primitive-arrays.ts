import { quote, refuse } from '../../../errors/error.js';
import { fromBase64, toBase64 } from '../../../xml/base64.js';
import { PRIMITIVES, type Primitive, type PrimitiveValue } from '../../java-primitives.js';
import { itemOf } from '../model/primitive-values.js';

// A long <parray> is Java's serial form of the array: a fixed header, a count and the items, all big-endian.

/** The serialVersionUID of each array class, and DataView's name for its items. */
const LAYOUTS = {
  boolean: [0x578f203914b85de2n, 'Uint8'],
  byte: [0xacf317f8060854e0n, 'Int8'],
  char: [0xb02666b0e25d84acn, 'Uint16'],
  short: [0xef832e06e55db0fan, 'Int16'],
  int: [0x4dba602676eab2a5n, 'Int32'],
  long: [0x782004b512b17593n, 'BigInt64'],
  float: [0x0b9c818922e00c42n, 'Float32'],
  double: [0x3ea68c14ab635a1en, 'Float64'],
} as const;

const COUNT_AT = 23;
const ITEMS_AT = 27;

function headerOf(type: Primitive): Uint8Array {
  const header = new Uint8Array(COUNT_AT);
  header.set([0xac, 0xed, 0, 5, 0x75, 0x72, 0, 2, 0x5b, PRIMITIVES[type].letter.charCodeAt(0)]);
  new DataView(header.buffer).setBigUint64(10, LAYOUTS[type][0]);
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
    const [at, item] = [ITEMS_AT + index * size, itemOf(type, items, index)];
    if (type === 'long') view.setBigInt64(at, BigInt(item));
    else view[`set${LAYOUTS[type][1]}`](at, typeof item === 'string' ? item.charCodeAt(0) : Number(item));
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
  return Array.from({ length: view.getUint32(COUNT_AT) }, (_, index) => {
    const item = view[`get${LAYOUTS[type][1]}`](ITEMS_AT + index * size);
    return type === 'char' ? String.fromCharCode(item as number) : type === 'boolean' ? item !== 0 : item;
  });
}
