import { type Element, firstElement, isElement, type Node, nextElement } from '../xml/dom.js';
import {
  evaluateXPath,
  type XPathFunction,
  type XPathValue,
  type XPathVariables,
} from '../xpath/evaluate.js';
import type { Archive } from './archive.js';
import { IdMap } from './id-map.js';

/** Evaluates XPath 1.0 at the `archive` element, with `deref()` and `field()`. It never leaves the archive. */
export function selectInArchive(
  archive: Archive<Element>,
  xpath: string,
  variables?: XPathVariables,
): XPathValue {
  return evaluateXPath(archive.root, xpath, variables, { functions: new Lookup(archive).functions() });
}

/**
 * The same, for an edit. Where the result comes from `field()`, it is the field itself, and not the definition
 * that the field refers to, which stands in some other place.
 */
export function selectPlaces(
  archive: Archive<Element>,
  xpath: string,
  variables?: XPathVariables,
): XPathValue {
  const fields = new Map<Node, Node[]>();
  const functions = new Lookup(archive).functions((field, definition) => append(fields, definition, field));
  const finish = (nodes: readonly Node[]): Node[] => {
    const places = nodes.flatMap((node) => fields.get(node) ?? node);
    fields.clear();
    return places;
  };
  return evaluateXPath(archive.root, xpath, variables, { functions, finish });
}

const MAX_UNINDEXED = 32;
const NONE: readonly never[] = [];

/** Follows references for one query. The DOM may be edited between queries, so nothing is kept longer. */
class Lookup {
  readonly #archive: Archive<Element>;
  /** Their fields by name, since each of many references may lead to one of these. */
  readonly #wideOwners = new Map<Node, Map<string, Element[]>>();
  #definitions: IdMap<Element> | undefined;

  constructor(archive: Archive<Element>) {
    this.#archive = archive;
  }

  functions(onResult?: (field: Element, definition: Node) => void): Map<string, XPathFunction> {
    const deref: XPathFunction = {
      arities: [1],
      usage: 'deref(nodes)',
      call: ([nodes]) => (nodes?.nodes() ?? []).map((node) => this.#definitionOf(node)),
    };
    const field: XPathFunction = {
      arities: [1, 2],
      usage: 'field(name) or field(nodes, name)',
      call: ([first, second], contextNode, isResult) => {
        const owners = (second && first?.nodes()) ?? [contextNode];
        const name = (second ?? first)?.string() ?? '';
        return owners
          .flatMap((owner) => this.#fieldsOf(this.#definitionOf(owner), name))
          .map((mention) => {
            const definition = this.#definitionOf(mention);
            if (isResult) onResult?.(mention, definition);
            return definition;
          });
      },
    };
    return new Map(Object.entries({ deref, field }));
  }

  /** Anything but a reference stands for itself. */
  #definitionOf(node: Node): Node {
    const archive = this.#archive;
    const id = isElement(node) ? archive.tree.attribute(node, 'objectREF') : undefined;
    if (id === undefined || !this.#isValue(node as Element)) return node;
    this.#definitions ??= this.#index();
    const definition = this.#definitions.get(id);
    if (!definition) throw archive.danglingReference(node as Element, id);
    return definition;
  }

  #index(): IdMap<Element> {
    const definitions = new IdMap<Element>();
    this.#archive.forEachDefinition((id, element) => {
      if (definitions.get(id)) throw this.#archive.duplicateId(element, id);
      definitions.set(id, element);
    });
    return definitions;
  }

  #fieldsOf(owner: Node, name: string): readonly Element[] {
    if (!isElement(owner) || !firstElement(owner)) return NONE;
    const index = this.#wideOwners.get(owner);
    if (index) return index.get(name) ?? NONE;

    const found: Element[] = [];
    const count = this.#visitFields(owner, (field, element) => {
      if (field === name && this.#isValue(element)) found.push(element);
    });
    if (count > MAX_UNINDEXED) {
      const built = new Map<string, Element[]>();
      this.#visitFields(owner, (field, element) => this.#isValue(element) && append(built, field, element));
      this.#wideOwners.set(owner, built);
    }
    return found;
  }

  /** Visits the named children, and those of sections. Returns how many elements it looked at. */
  #visitFields(
    owner: Element,
    visit: (field: string, element: Element) => unknown,
    isSection = false,
  ): number {
    const archive = this.#archive;
    let count = 0;
    for (let child = firstElement(owner); child; child = nextElement(child), count++) {
      const field = archive.name(child, 'field');
      if (field !== undefined) visit(field, child);
      else if (!isSection && archive.kindOf(child) === 'superclass')
        count += this.#visitFields(child, visit, true);
    }
    return count;
  }

  #isValue(element: Element): boolean {
    return this.#archive.isValue(this.#archive.kindOf(element));
  }
}

function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}
