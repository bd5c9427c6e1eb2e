// Jest's jsdom environment takes these two globals away. There they come from Node's `util`, which is reached
// without an import so that browsers can load this file.
const home = 'TextDecoder' in globalThis ? globalThis : process.getBuiltinModule('node:util');

export const TextEncoder: new () => {
  encode(text: string): Uint8Array<ArrayBuffer>;
  encodeInto(text: string, bytes: Uint8Array): { read: number; written: number };
} = home.TextEncoder;

export const TextDecoder: new (
  encoding?: string,
  options?: { fatal?: boolean; ignoreBOM?: boolean },
) => { readonly encoding: string; decode(bytes?: Uint8Array, options?: { stream?: boolean }): string } =
  home.TextDecoder;
