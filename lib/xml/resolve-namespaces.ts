import { ELEMENT_NODE, XML_NAMESPACE, XMLNS_NAMESPACE } from './dom.js';
import { declaredPrefix, NamespaceScope } from './namespaces.js';
import type { Table } from './table.js';
import { walkNodes } from './tree.js';

/** Gives their namespaces to the names that the plain scanner found. Returns false if any is doubtful. */
export function resolveNamespaces(table: Table): boolean {
  const scope = new NamespaceScope();
  let isSound = true;
  const resolve = (node: number, namespace: string | undefined): void => {
    if (namespace === undefined) isSound = false;
    else if (namespace !== '') table.rename(node, table.names.idOf(table.nodeName(node), namespace));
  };

  const enter = (element: number): void => {
    scope.enter();
    if (table.nodeType(element) !== ELEMENT_NODE) return;
    const prefixed: number[] = [];
    for (let index = table.attributeCount(element); index-- > 0; ) {
      const attribute = table.attributeNode(element, index);
      const declared = declaredPrefix(table.nodeName(attribute));
      if (declared !== undefined) {
        const uri = table.nodeValue(attribute);
        const isReserved = /^xml/.test(declared) || uri === XML_NAMESPACE || uri === XMLNS_NAMESPACE;
        scope.bind(declared, uri);
        resolve(attribute, isReserved || (declared && !uri.trim()) ? undefined : XMLNS_NAMESPACE);
      } else if (table.prefix(attribute)) prefixed.push(attribute);
    }
    for (const attribute of prefixed) resolve(attribute, scope.uriOf(table.prefix(attribute) as string));
    // Two prefixes may stand for one namespace, and so give one attribute twice.
    const names = prefixed.map((attribute) => `${table.localName(attribute)} ${table.namespace(attribute)}`);
    if (names.some((name, index) => names.indexOf(name) < index)) isSound = false;
    const prefix = table.prefix(element);
    resolve(element, (prefix ?? table.nodeName(element)) === 'xmlns' ? undefined : scope.uriOf(prefix ?? ''));
  };
  walkNodes({ tree: table, root: table.root }, enter, () => scope.leave());
  return isSound;
}
