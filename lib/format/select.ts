import { childElements, type Element, isElement, type Node } from '../xml/dom.js';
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
  const functions = new Lookup(archive).functions((field, definition) => append(fields, definition, field));
  const finish = (nodes: readonly Node[]): Node[] => {
    const places = nodes.flatMap((node) => fields.get(node) ?? node);
    fields.clear();
    return places;
  };
  return evaluateXPath(archive.root, xpath, variables, { functions, finish });
}

const MAX_UNINDEXED = 32;

/** Follows references for one query. The DOM may be edited between queries, so nothing is kept longer. */
class Lookup {
  readonly #archive: Archive<Element>;
  /** Their fields by name, since each of many references may lead to one of these. */
  readonly #wideOwners = new Map<Node, Map<string | undefined, Element[]>>();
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

  #fieldsOf(owner: Node, name: string): readonly Element[] {
    const archive = this.#archive;
    let index = this.#wideOwners.get(owner);
    if (!index) {
      const members = isElement(owner) ? this.#membersOf(owner) : [];
      const isNamed = (member: Element): boolean =>
        archive.name(member, 'field') === name && archive.isValue(archive.kindOf(member));
      if (members.length <= MAX_UNINDEXED) return members.filter(isNamed);
      index = new Map();
      for (const member of members.filter((found) => archive.isValue(archive.kindOf(found))))
        append(index, archive.name(member, 'field'), member);
      this.#wideOwners.set(owner, index);
    }
    return index.get(name) ?? [];
  }

  /** The children of a definition, with each section's in place of the section. */
  #membersOf(owner: Element): Element[] {
    const children = childElements(owner);
    const isSection = (child: Element): boolean =>
      child.localName === 'superclass' && this.#archive.kindOf(child) === 'superclass';
    if (!children.some(isSection)) return children;
    return children.flatMap((child) => (isSection(child) ? childElements(child) : child));
  }
}

function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}
