/** Node's Buffer, which is many times faster here than `btoa`; absent in browsers. */
const nativeBuffer = (globalThis as { Buffer?: typeof Buffer }).Buffer;

export function toBase64(bytes: Uint8Array): string {
  if (nativeBuffer)
    return nativeBuffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('base64');
  return btoa(toLatin1(bytes));
}

/** The bytes, in a buffer of their own; `undefined` if `text` is not Base64. Blanks are ignored. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> | undefined {
  return decodeCompact(text) ?? decodeCompact(text.replace(/[ \t\r\n]+/g, ''));
}

/** A decoder skips characters that are not Base64, so a short result reveals them, far faster than a regex would. */
function decodeCompact(text: string): Uint8Array<ArrayBuffer> | undefined {
  if (text.length % 4 !== 0) return undefined;
  const length = (text.length / 4) * 3 - (text.endsWith('==') ? 2 : Number(text.endsWith('=')));
  if (nativeBuffer) {
    const bytes = new Uint8Array(length);
    // Buffer would also accept `-` and `_`, and would read a character beyond ASCII as its low byte.
    const isPlain =
      !text.includes('-') && !text.includes('_') && nativeBuffer.byteLength(text) === text.length;
    return isPlain && nativeBuffer.from(bytes.buffer).write(text, 'base64') === length ? bytes : undefined;
  }
  try {
    const decoded = fromLatin1(atob(text));
    return decoded.length === length ? decoded : undefined;
  } catch {
    return undefined;
  }
}

/** One character for each byte. */
export function toLatin1(bytes: Uint8Array): string {
  if (nativeBuffer)
    return nativeBuffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('latin1');
  let text = '';
  for (let start = 0; start < bytes.length; start += 8192) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + 8192));
  }
  return text;
}

export function fromLatin1(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}
