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
  readonly #wideOwners = new Map<XPathNode, Map<string | undefined, XPathNode[]>>();
  #index: IdIndex<XPathNode> | undefined;

  constructor(archive: Archive<XPathNode>, onResult?: (field: XPathNode, definition: XPathNode) => void) {
    this.#archive = archive;
    this.#onResult = onResult;
  }

  functions(): Record<string, XPathFunction> {
    const deref = defineFunction(['nodes'], 'nodes', ([nodes], { scope }) =>
      nodes.map((node) => this.#deref(scope, node)),
    );
    const traits = { context: 'default', usage: 'field(name) or field(nodes, name)' } as const;
    return { deref, field: defineFunction(['nodes', 'string'], 'nodes', this.#field.bind(this), traits) };
  }

  #field([owners, name]: readonly [NodeSet, string], { scope, isResult }: CallSite): NodeSet {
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

  /** An owner's named values, those in its sections included. */
  #fieldsOf(owner: XPathNode, name: string): NodeSet {
    const archive = this.#archive;
    const known = this.#wideOwners.get(owner);
    if (known || archive.tree.firstChild(owner) === undefined) return known?.get(name) ?? [];
    const children: XPathNode[] = [];
    for (const child of archive.childrenOf(owner)) {
      if (archive.has(child, 'field') || archive.kindOf(child) !== 'superclass') children.push(child);
      else for (const field of archive.childrenOf(child)) children.push(field);
    }
    const isField = (child: XPathNode): boolean => archive.isValueElement(child);
    if (children.length <= MAX_UNINDEXED)
      return children.filter((child) => archive.name(child, 'field') === name && isField(child));
    const fields = new Map<string | undefined, XPathNode[]>();
    for (const child of children.filter(isField)) append(fields, archive.name(child, 'field'), child);
    this.#wideOwners.set(owner, fields);
    return fields.get(name) ?? [];
  }
}

function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}
