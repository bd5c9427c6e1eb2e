import { isLocalName } from '../../../xml/characters.js';

const XMI_NAMESPACE = 'http://www.omg.org/XMI';
const NO_PACKAGE = 'uima.noNamespace';
/** A file states a namespace once, but every record's type name repeats it, so a huge one would exhaust memory. */
const MAX_NAME_LENGTH = 1024;

/** `Token` for `nlp.Token`. */
export function shortName(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1);
}

export function isXmiNamespace(uri: string | null): boolean {
  return uri !== null && /^https?:\/\/(www|schema)\.omg\.org\/(spec\/)?XMI\b/.test(uri);
}

export function isTypeName(name: unknown): name is string {
  return typeof name === 'string' && name.length <= MAX_NAME_LENGTH && name.split('.').every(isLocalName);
}

export function isFeatureName(name: unknown): name is string {
  return typeof name === 'string' && isLocalName(name) && name !== 'xmlns';
}

/** The type that an element stands for, if it can stand for one: `a.b.T` for `T` in `http:///a/b.ecore`. */
function typeOfElement(namespace: string | null, localName: string): string | undefined {
  if (namespace && namespace.length > 2 * MAX_NAME_LENGTH) return undefined;
  const path = namespace?.replace(/^[a-z]+:(\/\/[^/]*)?\/*/i, '').replace(/\.ecore$/, '');
  const packageName = path?.replaceAll('/', '.') ?? NO_PACKAGE;
  const type = packageName === NO_PACKAGE ? localName : `${packageName}.${localName}`;
  return isTypeName(type) && !localName.includes('.') ? type : undefined;
}

/** `typeOfElement`, remembered for one document. */
export class ElementTypes {
  readonly #byNamespace = new Map<string | null, Map<string, string | undefined>>();

  of(namespace: string | null, localName: string): string | undefined {
    const types = this.#byNamespace.get(namespace) ?? new Map<string, string | undefined>();
    if (!types.has(localName)) {
      this.#byNamespace.set(namespace, types.set(localName, typeOfElement(namespace, localName)));
    }
    return types.get(localName);
  }
}

/** Names the elements of one document, and collects the prefixes that they need. */
export class ElementNames {
  /** The prefix of each namespace. */
  readonly #prefixes = new Map([[XMI_NAMESPACE, 'xmi']]);
  readonly #taken = new Set<string>();
  readonly #clashes = new Map<string, number>();
  readonly #names = new Map<string, string>();

  get declarations(): Array<[name: string, uri: string]> {
    return Array.from(this.#prefixes, ([uri, prefix]) => [`xmlns:${prefix}`, uri]);
  }

  of(type: string): string {
    let name = this.#names.get(type);
    if (!name) {
      const packageName = type.includes('.') ? type.slice(0, type.lastIndexOf('.')) : NO_PACKAGE;
      const namespace = `http:///${packageName.replaceAll('.', '/')}.ecore`;
      const prefix = this.#prefixes.get(namespace) ?? this.declare(namespace, shortName(packageName));
      name = `${prefix}:${shortName(type)}`;
      this.#names.set(type, name);
    }
    return name;
  }

  /** Gives a namespace a free prefix that is like `segment`. */
  declare(namespace: string, segment: string): string {
    // XML reserves `xml…`, and UIMA skips every element whose name begins with `xmi`.
    const stem = /^xm[il]/i.test(segment) ? `_${segment}` : segment;
    let prefix = stem;
    while (this.#taken.has(prefix)) {
      const count = (this.#clashes.get(stem) ?? 1) + 1;
      this.#clashes.set(stem, count);
      prefix = stem + count;
    }
    this.#taken.add(prefix);
    this.#prefixes.set(namespace, prefix);
    return prefix;
  }
}
