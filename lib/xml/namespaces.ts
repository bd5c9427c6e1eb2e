import { lineageOf, type Node, XML_NAMESPACE, XMLNS_NAMESPACE } from './dom.js';

/** The prefixes in force while a document is walked in order. The default namespace has the prefix ''. */
export class NamespaceScope {
  readonly #bindings = new Map([
    ['', ''],
    ['xml', XML_NAMESPACE],
    ['xmlns', XMLNS_NAMESPACE],
  ]);
  readonly #shadowed: Array<{ depth: number; prefix: string; uri: string | undefined }> = [];
  #depth = 0;

  enter(): void {
    this.#depth++;
  }

  leave(): void {
    for (let last = this.#shadowed.at(-1); last?.depth === this.#depth; last = this.#shadowed.at(-1)) {
      this.#shadowed.pop();
      if (last.uri === undefined) this.#bindings.delete(last.prefix);
      else this.#bindings.set(last.prefix, last.uri);
    }
    this.#depth--;
  }

  bind(prefix: string, uri: string): void {
    this.#shadowed.push({ depth: this.#depth, prefix, uri: this.#bindings.get(prefix) });
    this.#bindings.set(prefix, uri);
  }

  uriOf(prefix: string): string | undefined {
    return this.#bindings.get(prefix);
  }
}

/** The prefix that an attribute of this name declares, if it is a declaration. */
export function declaredPrefix(attributeName: string): string | undefined {
  if (attributeName === 'xmlns') return '';
  return attributeName.startsWith('xmlns:') ? attributeName.slice(6) : undefined;
}

/** The namespace of each prefix that `node` or an element around it declares, nearest first. */
export function prefixesAt(node: Node | null): Map<string, string> {
  const prefixes = new Map<string, string>();
  for (const { name, value } of lineageOf(node).flatMap((element) => Array.from(element.attributes))) {
    const prefix = declaredPrefix(name);
    if (prefix !== undefined && !prefixes.has(prefix)) prefixes.set(prefix, value);
  }
  return prefixes;
}
