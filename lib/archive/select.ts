import { ELEMENT_NODE } from '../xml/dom.js';
import { evaluateXPath, type XPathValue, type XPathVariables } from '../xpath/evaluate.js';
import { type CallSite, defineFunction, type XPathFunction } from '../xpath/functions.js';
import type { NodeSet } from '../xpath/operands.js';
import type { Scope, XPathNode } from '../xpath/scope.js';
import type { Archive } from './archive.js';
import { IdIndex } from './id-index.js';

/** Evaluates XPath 1.0 at the `archive` element, with `deref()` and `field()`. It never leaves the archive. */
export function selectInArchive<N>(
  archive: Archive<N>,
  xpath: string,
  variables?: XPathVariables,
): XPathValue<N> {
  return evaluateXPath(archive, xpath, variables, { functions: new Lookup(archive).functions() });
}

/**
 * The same, for an edit. Where the result comes from `field()`, it is the field itself, and not the definition
 * that the field refers to, which stands in some other place.
 */
export function selectTargets<N>(
  archive: Archive<N>,
  xpath: string,
  variables?: XPathVariables,
): XPathValue<N> {
  const fields = new Map<XPathNode, XPathNode[]>();
  const functions = new Lookup(archive, (field, definition) => append(fields, definition, field)).functions();
  const finish = (nodes: NodeSet): NodeSet => {
    const targets = nodes.flatMap((node) => fields.get(node) ?? node);
    fields.clear();
    return targets;
  };
  return evaluateXPath(archive, xpath, variables, { functions, finish });
}

const MAX_UNINDEXED = 32;

/** Follows references for one query. A DOM may be edited between queries, so nothing is kept longer. */
class Lookup {
  readonly #archive: Archive<XPathNode>;
  readonly #onResult: ((field: XPathNode, definition: XPathNode) => void) | undefined;
  /** The fields, by name, of objects that have many. Each of many references may lead to one such object. */
  readonly #wideOwners = new Map<XPathNode, Map<string, XPathNode[]>>();
  #index: IdIndex<XPathNode> | undefined;

  constructor(archive: Archive<XPathNode>, onResult?: (field: XPathNode, definition: XPathNode) => void) {
    this.#archive = archive;
    this.#onResult = onResult;
  }

  functions(): Record<string, XPathFunction> {
    return {
      deref: defineFunction(['nodes'], 'nodes', ([nodes], { scope }) =>
        nodes.map((node) => this.#deref(scope, node)),
      ),
      field: defineFunction(
        ['nodes', 'string'],
        'nodes',
        ([owners, name], site) => this.#field(owners, name, site),
        {
          context: 'default',
          usage: 'field(name) or field(nodes, name)',
        },
      ),
    };
  }

  #field(owners: NodeSet, name: string, { scope, isResult }: CallSite): NodeSet {
    const definitions: XPathNode[] = [];
    for (const owner of owners) {
      if (scope.typeOf(owner) !== ELEMENT_NODE) continue;
      for (const field of this.#fieldsOf(this.#deref(scope, owner), name)) {
        definitions.push(this.#deref(scope, field));
        if (isResult) this.#onResult?.(field, definitions.at(-1));
      }
    }
    return definitions;
  }

  /** Anything but a reference stands for itself. */
  #deref(scope: Scope, node: XPathNode): XPathNode {
    const archive = this.#archive;
    const isReference = scope.typeOf(node) === ELEMENT_NODE && archive.has(node, 'objectREF');
    if (!isReference || !archive.isValueElement(node)) return node;
    this.#index ??= new IdIndex(archive);
    return this.#index.resolve(node);
  }

  #fieldsOf(owner: XPathNode, name: string): NodeSet {
    if (this.#archive.tree.firstChild(owner) === undefined) return [];
    const index = this.#wideOwners.get(owner);
    if (index) return index.get(name) ?? [];

    const found: XPathNode[] = [];
    const count = this.#visitFields(owner, (field, element) => {
      if (field === name && this.#archive.isValueElement(element)) found.push(element);
    });
    if (count > MAX_UNINDEXED) {
      const built = new Map<string, XPathNode[]>();
      this.#visitFields(
        owner,
        (field, element) => this.#archive.isValueElement(element) && append(built, field, element),
      );
      this.#wideOwners.set(owner, built);
    }
    return found;
  }

  /** Visits the named children, and those of sections. Returns how many elements it looked at. */
  #visitFields(
    owner: XPathNode,
    visit: (field: string, element: XPathNode) => unknown,
    isSection = false,
  ): number {
    const archive = this.#archive;
    const { tree } = archive;
    let count = 0;
    for (let child = tree.firstChild(owner); child !== undefined; child = tree.nextSibling(child), count++) {
      const field = archive.name(child, 'field');
      if (field !== undefined) visit(field, child);
      else if (!isSection && archive.kindOf(child) === 'superclass')
        count += this.#visitFields(child, visit, true);
    }
    return count;
  }
}

function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}
