import { badLiteral } from '../../archive/literals.js';
import { refuse } from '../../errors/error.js';
import { fromBase64, toBase64 } from '../../xml/base64.js';
import { type Limits, limitExceeded } from '../../xml/limits.js';
import { type Builtin, type Constructor, intrinsic, type SavedContents } from './builtin.js';

const TypedArray: { prototype: Uint8Array } = Object.getPrototypeOf(Uint8Array);
const TYPED_ARRAYS = ['Int8', 'Uint8', 'Uint8Clamped', 'Int16', 'Uint16', 'Int32', 'Uint32']
  .concat('Float16', 'Float32', 'Float64', 'BigInt64', 'BigUint64')
  .map((element) => `${element}Array`);

const optionalType = (name: string): Constructor | undefined => Reflect.get(globalThis, name);

function savedBytes(saved: SavedContents): Uint8Array<ArrayBuffer> {
  const text = saved.text();
  const bytes = fromBase64(text);
  if (!bytes) throw badLiteral(text, 'Base64', 'aGk=');
  return bytes;
}

function bytesOf(buffer: ArrayBufferLike): Uint8Array {
  try {
    return new Uint8Array(buffer);
  } catch {
    return refuse(
      'UNSUPPORTED_VALUE',
      'its ArrayBuffer is detached',
      'Save it before you transfer it, or leave it out.',
    );
  }
}

function maxLengthOf(buffer: ArrayBufferLike): number | undefined {
  const canGrow = (buffer as ArrayBuffer).resizable || (buffer as SharedArrayBuffer).growable;
  return canGrow ? buffer.maxByteLength : undefined;
}

function copyBytes(target: Uint8Array, source: Uint8Array): void {
  if (target.length !== source.length)
    refuse(
      'WRONG_TYPE',
      `${source.length} bytes do not fit in place of ${target.length}`,
      'Read it as a new object.',
    );
  TypedArray.prototype.set.call(target, source);
}

function bufferBuiltin(name: 'ArrayBuffer' | 'SharedArrayBuffer'): Builtin<ArrayBuffer> {
  const type = optionalType(name) as ArrayBufferConstructor;
  return {
    tag: 'arrayBuffer',
    name,
    ...(name === 'SharedArrayBuffer' && { variant: name }),
    type,
    holds: 'text',
    describe(buffer, limits) {
      intrinsic(type, 'byteLength', buffer);
      const maxByteLength = maxLengthOf(buffer);
      if ((maxByteLength ?? 0) > limits.size)
        throw limitExceeded("the buffer's maxByteLength", 'size', limits);
      return { attributes: { maxByteLength: maxByteLength?.toString() }, text: toBase64(bytesOf(buffer)) };
    },
    argumentsFor(saved) {
      const maxByteLength = saved.count('maxByteLength');
      if (maxByteLength !== undefined) saved.reserve(maxByteLength);
      return [savedBytes(saved), maxByteLength];
    },
    construct(parameters) {
      const [bytes, maxByteLength] = parameters as [Uint8Array<ArrayBuffer>, number | undefined];
      if (name === 'ArrayBuffer' && maxByteLength === undefined) return bytes.buffer;
      const buffer = new type(bytes.length, { maxByteLength });
      new Uint8Array(buffer).set(bytes);
      return buffer;
    },
    copy(target, source) {
      if (target.resizable) target.resize(source.byteLength);
      else if (maxLengthOf(target) !== undefined)
        (target as unknown as SharedArrayBuffer).grow(source.byteLength);
      copyBytes(bytesOf(target), bytesOf(source));
    },
    clone: (buffer) => bytesOf(buffer).slice().buffer as ArrayBuffer,
  };
}

/**
 * Whether a view grows with its buffer. No getter says so; resizing the buffer for a moment does.
 * A shared buffer cannot shrink again, so there a view that reaches the end is taken to.
 */
function tracksLength(buffer: ArrayBuffer, start: number, unit: number, currentBytes: () => number): boolean {
  const maxLength = maxLengthOf(buffer);
  const { byteLength } = buffer;
  const bytes = currentBytes();
  if (maxLength === undefined || start + bytes + unit <= byteLength) return false;
  if (!buffer.resizable) return true;
  const canGrow = start + bytes + unit <= maxLength;
  if (!canGrow && bytes === 0) return false;

  const trialLength = start + bytes + (canGrow ? unit : -unit);
  const tail = new Uint8Array(buffer).slice(trialLength);
  buffer.resize(trialLength);
  try {
    // A fixed view that no longer fits reports no bytes at all, or throws.
    return canGrow ? currentBytes() > bytes : currentBytes() === bytes - unit;
  } catch {
    return false;
  } finally {
    buffer.resize(byteLength);
    if (!canGrow) new Uint8Array(buffer).set(tail, trialLength);
  }
}

function viewBuiltin(name: string): Builtin<ArrayBufferView> {
  const type = optionalType(name);
  const isTyped = name !== 'DataView';
  const base = isTyped ? TypedArray : DataView;
  const unit: number = (type && Reflect.get(type, 'BYTES_PER_ELEMENT')) ?? 1;
  return {
    tag: isTyped ? 'typedArray' : 'dataView',
    name,
    ...(isTyped && { variant: name, keys: namedKeys }),
    type,
    holds: 'part',
    describe(view, limits: Required<Limits>) {
      const buffer = intrinsic<ArrayBuffer>(base, 'buffer', view);
      bytesOf(buffer);
      // Throws for a view that its buffer has shrunk from under.
      if (isTyped) TypedArray.prototype.at.call(view, 0);
      const start = intrinsic<number>(base, 'byteOffset', view);
      const currentBytes = (): number => intrinsic(base, 'byteLength', view);
      const length = tracksLength(buffer, start, unit, currentBytes) ? undefined : currentBytes() / unit;
      if ((length ?? 0) > limits.length) throw limitExceeded("the view's length", 'length', limits);
      return {
        attributes: { byteOffset: start ? `${start}` : undefined, length: length?.toString() },
        part: buffer,
      };
    },
    argumentsFor(saved) {
      const buffer = saved.part();
      const isShared = typeof SharedArrayBuffer === 'function' && buffer instanceof SharedArrayBuffer;
      if (buffer instanceof ArrayBuffer || isShared)
        return [buffer, saved.count('byteOffset') ?? 0, saved.count('length')];
      return refuse('WRONG_TYPE', `a ${name} must hold an <arrayBuffer>`, 'Restore its buffer.');
    },
    needsArguments: true,
  };
}

/** Node's `util`, reached without an import so that browsers can load this file. */
const nodeUtil = globalThis.process?.getBuiltinModule?.('node:util');

/** A typed array's own keys that are no index. */
function namedKeys(view: ArrayBufferView): string[] {
  const length = intrinsic<number>(TypedArray, 'length', view);
  // `Object.keys` spells out every index, which takes seconds for a large array. `inspect` skips them.
  if (length > 256 && nodeUtil) {
    const shown = nodeUtil.inspect(view, {
      maxArrayLength: 0,
      customInspect: false,
      depth: 0,
      colors: false,
    });
    if (/\[\s*\.\.\. \d+ more items\s*\]$/.test(shown)) return [];
  }
  return Object.keys(view).slice(length);
}

const NodeBuffer = optionalType('Buffer') as typeof Buffer | undefined;

/** Only its own bytes are saved: a small Buffer sits in a pool that holds other people's data. */
const nodeBufferBuiltin: Builtin<Uint8Array> = {
  tag: 'buffer',
  name: 'Buffer',
  type: (NodeBuffer ?? Uint8Array) as Constructor,
  holds: 'text',
  describe(buffer) {
    bytesOf(intrinsic(TypedArray, 'buffer', buffer));
    return { text: toBase64(buffer) };
  },
  keys: namedKeys,
  argumentsFor: (saved) => [savedBytes(saved)],
  construct: ([bytes]) => NodeBuffer?.from((bytes as Uint8Array).buffer) ?? (bytes as Uint8Array),
  copy: copyBytes,
  clone: (buffer) => new Uint8Array(buffer),
};

export const binaryBuiltins: Builtin[] = [
  bufferBuiltin('ArrayBuffer'),
  bufferBuiltin('SharedArrayBuffer'),
  ...[...TYPED_ARRAYS, 'DataView'].map(viewBuiltin),
  nodeBufferBuiltin,
];
