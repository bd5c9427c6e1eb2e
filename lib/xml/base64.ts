/** Node's Buffer, which is many times faster here than `btoa`; absent in browsers. */
const nativeBuffer = (globalThis as { Buffer?: typeof Buffer }).Buffer;

export function toBase64(bytes: Uint8Array): string {
  if (nativeBuffer)
    return nativeBuffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('base64');
  return btoa(toLatin1(bytes));
}

/** The bytes, in a buffer of their own; `undefined` if `text` is not Base64. Blanks are ignored. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> | undefined {
  const stray = /[^A-Za-z\d+/]/;
  const firstStray = text.search(stray);
  const compact =
    firstStray >= 0 && firstStray < text.length - 2 ? text.replace(/[ \t\r\n]+/g, '') : text.trim();
  const digits = compact.slice(
    0,
    compact.length - (compact.endsWith('==') ? 2 : Number(compact.endsWith('='))),
  );
  if (compact.length % 4 !== 0 || (compact.length !== text.length && stray.test(digits))) return undefined;
  if (compact.length === text.length && firstStray >= 0 && firstStray < digits.length) return undefined;

  const bytes = new Uint8Array(Math.floor((digits.length * 3) / 4));
  if (nativeBuffer) nativeBuffer.from(bytes.buffer).write(compact, 'base64');
  else {
    const binary = atob(compact);
    for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  }
  return bytes;
}

/** One character for each byte. */
export function toLatin1(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += 8192) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + 8192));
  }
  return text;
}
