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
  return evaluateXPath(archive, xpath, variables, { functions: archiveFunctions(archive) });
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
  const functions = archiveFunctions(archive, (field, definition) => append(fields, definition, field));
  const finish = (nodes: NodeSet): NodeSet => {
    const targets = nodes.flatMap((node) => fields.get(node) ?? node);
    fields.clear();
    return targets;
  };
  return evaluateXPath(archive, xpath, variables, { functions, finish });
}

const MAX_UNINDEXED = 32;

/** `deref()` and `field()` for one query. Their indexes last no longer, since a DOM may be edited between queries. */
function archiveFunctions(
  archive: Archive<XPathNode>,
  onResult?: (field: XPathNode, definition: XPathNode) => void,
): Record<string, XPathFunction> {
  /** The fields, by name, of objects that have many. Each of many references may lead to one such object. */
  const wideOwners = new Map<XPathNode, Map<string | undefined, XPathNode[]>>();
  let index: IdIndex<XPathNode> | undefined;

  /** Anything but a reference stands for itself. */
  function deref(scope: Scope, node: XPathNode): XPathNode {
    const isReference = scope.typeOf(node) === ELEMENT_NODE && archive.has(node, 'objectREF');
    if (!isReference || !archive.isValueElement(node)) return node;
    index ??= new IdIndex(archive);
    return index.resolve(node);
  }

  function fieldsOf(owner: XPathNode, name: string): NodeSet {
    const known = wideOwners.get(owner);
    if (known || archive.tree.firstChild(owner) === undefined) return known?.get(name) ?? [];
    const children = membersOf(archive, owner);
    const isField = (child: XPathNode): boolean => archive.isValueElement(child);
    if (children.length <= MAX_UNINDEXED)
      return children.filter((child) => archive.name(child, 'field') === name && isField(child));
    const fields = new Map<string | undefined, XPathNode[]>();
    for (const child of children.filter(isField)) append(fields, archive.name(child, 'field'), child);
    wideOwners.set(owner, fields);
    return fields.get(name) ?? [];
  }

  function field([owners, name]: readonly [NodeSet, string], { scope, isResult }: CallSite): NodeSet {
    const definitions: XPathNode[] = [];
    for (const owner of owners) {
      if (scope.typeOf(owner) !== ELEMENT_NODE) continue;
      for (const mention of fieldsOf(deref(scope, owner), name)) {
        definitions.push(deref(scope, mention));
        if (isResult) onResult?.(mention, definitions.at(-1));
      }
    }
    return definitions;
  }

  const traits = { context: 'default', usage: 'field(name) or field(nodes, name)' } as const;
  return {
    deref: defineFunction(['nodes'], 'nodes', ([nodes], { scope }) => nodes.map((it) => deref(scope, it))),
    field: defineFunction(['nodes', 'string'], 'nodes', field, traits),
  };
}

/** An object's child elements, with the children of each `superclass` section in place of the section. */
export function membersOf<N>(archive: Archive<N>, owner: N): N[] {
  const members: N[] = [];
  for (const child of archive.childrenOf(owner)) {
    if (archive.has(child, 'field') || archive.kindOf(child) !== 'superclass') members.push(child);
    else for (const member of archive.childrenOf(child)) members.push(member);
  }
  return members;
}

function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}
