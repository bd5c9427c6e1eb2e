import { XML_NAMESPACE } from '../../../xml/dom.js';

export interface Name {
  readonly localName: string;
  readonly namespace: string | null;
  /** Set where a mapping accepts several namespaces. `namespace` is then the first of them. */
  readonly namespaces?: ReadonlyArray<string | null> | undefined;
  /** The prefix to declare, where the document has none for the namespace. */
  readonly prefix?: string | undefined;
}

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
export const XSI_NIL: Name = { localName: 'nil', namespace: XSI, prefix: 'xsi' };
export const XSI_TYPE: Name = { localName: 'type', namespace: XSI, prefix: 'xsi' };

export function namespacesOf({ namespace, namespaces }: Name): ReadonlyArray<string | null> {
  return namespaces ?? [namespace];
}

/** Whether one element or attribute could have both names. */
export function isSameName(a: Name | undefined, b: Name | undefined): boolean {
  if (!a || !b) return a === b;
  if (a.localName !== b.localName) return false;
  return (
    a.namespace === b.namespace || namespacesOf(a).some((namespace) => namespacesOf(b).includes(namespace))
  );
}

export function describeName(name: Name): string {
  const places = namespacesOf(name).map((uri) => (uri === null ? 'no namespace' : `the namespace ${uri}`));
  return `<${name.localName}> in ${places.join(' or ')}`;
}

/** The prefixes in force at an element. The default namespace has the prefix '', and no namespace is ''. */
export class Prefixes {
  static readonly outermost = new Prefixes(undefined).bind('', '').bind('xml', XML_NAMESPACE);
  readonly #outer: Prefixes | undefined;
  #bindings: Map<string, string> | undefined;

  constructor(outer: Prefixes | undefined) {
    this.#outer = outer;
  }

  /** What this very element declares. */
  get declarations(): Iterable<[prefix: string, uri: string]> {
    return this.#bindings ?? [];
  }

  get isEmpty(): boolean {
    return this.#bindings === undefined;
  }

  bind(prefix: string, uri: string): this {
    this.#bindings ??= new Map();
    this.#bindings.set(prefix, uri);
    return this;
  }

  uriOf(prefix: string): string | undefined {
    for (let scope: Prefixes | undefined = this; scope; scope = scope.#outer) {
      const uri = scope.#bindings?.get(prefix);
      if (uri !== undefined) return uri;
    }
    return undefined;
  }

  /** A prefix, other than that of the default namespace, that stands for `uri`. */
  prefixOf(uri: string): string | undefined {
    for (let scope: Prefixes | undefined = this; scope; scope = scope.#outer) {
      for (const [prefix, bound] of scope.declarations) {
        if (bound === uri && prefix !== '' && this.uriOf(prefix) === uri) return prefix;
      }
    }
    return undefined;
  }
}
