import { type Element, firstElement, isElement, type Node, nextElement } from '../xml/dom.js';
import { evaluateXPath, type XPathFunction, type XPathValue, type XPathVariables } from '../xml/xpath.js';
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
  const functions = new Lookup(archive).functions((field, definition) => {
    if (!fields.get(definition)?.push(field)) fields.set(definition, [field]);
  });
  const finish = (nodes: readonly Node[]): Node[] => {
    const places = nodes.flatMap((node) => fields.get(node) ?? node);
    fields.clear();
    return places;
  };
  return evaluateXPath(archive.root, xpath, variables, { functions, finish });
}

/** Follows references for one query. The DOM may be edited between queries, so nothing is kept longer. */
class Lookup {
  readonly #archive: Archive<Element>;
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
    if (id === undefined || !archive.isValue(archive.kindOf(node as Element))) return node;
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

  #fieldsOf(owner: Node, name: string, found: Element[] = [], isSection = false): Element[] {
    const archive = this.#archive;
    if (!isElement(owner)) return found;
    for (let child = firstElement(owner); child; child = nextElement(child)) {
      const field = archive.name(child, 'field');
      if (field === name && archive.isValue(archive.kindOf(child))) found.push(child);
      else if (field === undefined && !isSection && archive.kindOf(child) === 'superclass')
        this.#fieldsOf(child, name, found, true);
    }
    return found;
  }
}
