import { SaxesParser, type SaxesTagPlain } from 'saxes';

// All that depends on saxes's version is in this file.

export type Tokenizer = SaxesParser<{ xmlns: false; fragment: boolean; position: false }>;
export type RawTag = SaxesTagPlain;

/** A strict tokenizer of XML 1.0. It leaves namespaces and the DTD to its caller, and asks it for each entity's text. */
export function createTokenizer(
  fragment: boolean,
  resolveEntity: (name: string) => string | undefined,
): Tokenizer {
  const version = { defaultXMLVersion: '1.0', forceXMLVersion: true } as const;
  const tokenizer: Tokenizer = new SaxesParser({ xmlns: false, fragment, position: false, ...version });
  tokenizer.ENTITIES = new Proxy({}, { get: (_, name: string) => resolveEntity(name) });
  reserveHandlerFields(tokenizer);
  return tokenizer;
}

/**
 * `on` stores each handler in a private field, by a computed key. After that many such additions, V8 would turn the
 * tokenizer into a dictionary, which is several times slower.
 */
function reserveHandlerFields(tokenizer: Tokenizer): void {
  for (const event of 'xmldecl doctype error openTag closeTag text cdata comment pi'.split(' '))
    Object.defineProperty(tokenizer, `${event}Handler`, { writable: true });
}
