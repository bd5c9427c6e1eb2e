import { quote, XmlArchiveError } from '../errors/error.js';
import { assertLegalText, isBlank, isQualifiedName, printAttributeValue, printText } from './characters.js';
import {
  ATTRIBUTE_NODE,
  type Attr,
  CDATA_NODE,
  COMMENT_NODE,
  DOCTYPE_NODE,
  DOCUMENT_NODE,
  type DocumentType,
  type DomNode,
  ELEMENT_NODE,
  type Element,
  ENTITY_REFERENCE_NODE,
  INSTRUCTION_NODE,
  isNode,
  isText,
  type Node,
  TEXT_NODE,
} from './dom.js';
import { declaredPrefix, NamespaceScope } from './namespaces.js';

export interface SerializeOptions {
  /** Blanks for each level, or their number. Elements that hold text are left as they are. */
  indent?: number | string | undefined;
}

/** Prints a node of any W3C DOM as well-formed XML, to be stored as UTF-8. */
export function serializeDocument(node: DomNode, options: SerializeOptions = {}): string {
  if (!isNode(node)) {
    throw new XmlArchiveError('BAD_ARGUMENT', 'expected a DOM node', {
      remedy: 'Pass a Document or an Element.',
    });
  }
  return printNode(node, { indent: resolveIndent(options.indent) });
}

/** @internal */
export interface PrintOptions {
  readonly indent?: string;
  /** Whether blanks between this element's children mean nothing. By default, they do only in mixed content. */
  readonly mayIndent?: (element: Element, isParentIndented: boolean) => boolean;
  /** The prefixes that will be in force around the printed text. */
  readonly scope?: NamespaceScope;
}

/** @internal The blanks for one level. */
export function resolveIndent(indent: number | string | undefined): string {
  if (indent === undefined) return '';
  if (typeof indent === 'string' && /^[ \t]*$/.test(indent)) return indent;
  if (typeof indent === 'number' && Number.isInteger(indent) && indent >= 0 && indent <= 64)
    return ' '.repeat(indent);
  throw new XmlArchiveError('BAD_ARGUMENT', `\`indent\` cannot be ${quote(String(indent))}`, {
    remedy: 'Give a number of spaces, or a string of spaces and tabs.',
  });
}

/** @internal Iterative, since documents may nest deeper than the stack. */
export function printNode(root: Node, options: PrintOptions = {}): string {
  const { indent = '', mayIndent = isOutsideText, scope = new NamespaceScope() } = options;
  const checkedNames = new Set<string>();
  /** For each open node, what goes before each of its children. */
  const leads: string[] = [];
  let text = '';

  for (let node: Node = root; ; ) {
    const lead = leads.at(-1);
    const isLayout = Boolean(lead) && isText(node);
    if (lead && !isLayout && text !== '') text += lead;

    if (node.nodeType === ELEMENT_NODE) {
      const element = node as Element;
      scope.enter();
      text += printStartTag(element, scope, checkedNames);
      if (node.firstChild) {
        text += '>';
        const level = leads.length - (root.nodeType === ELEMENT_NODE ? 0 : 1);
        const indents = indent !== '' && mayIndent(element, lead !== '') && holdsOnlyMarkup(element);
        leads.push(indents ? `\n${indent.repeat(level + 1)}` : '');
        node = node.firstChild;
        continue;
      }
      text += '/>';
      scope.leave();
    } else if (node.firstChild && node.nodeType >= DOCUMENT_NODE) {
      leads.push(node.nodeType === DOCUMENT_NODE ? '\n' : '');
      node = node.firstChild;
      continue;
    } else if (!isLayout) text += printLeaf(node);

    while (node !== root && !node.nextSibling) {
      node = node.parentNode as Node;
      const childLead = leads.pop() as string;
      if (node.nodeType !== ELEMENT_NODE) continue;
      text += `${childLead.slice(0, childLead.length - indent.length)}</${nameOf(node as Element)}>`;
      scope.leave();
    }
    if (node === root) return text;
    node = node.nextSibling as Node;
  }
}

function isOutsideText(element: Element, isParentIndented: boolean): boolean {
  return isParentIndented && element.getAttribute('xml:space') !== 'preserve';
}

function holdsOnlyMarkup(element: Element): boolean {
  let hasElement = false;
  let hasBlanks = false;
  for (let child = element.firstChild; child; child = child.nextSibling) {
    if (child.nodeType === ELEMENT_NODE) hasElement = true;
    else if (child.nodeType === TEXT_NODE && isBlank(child.nodeValue ?? '')) hasBlanks = true;
    else if (child.nodeType !== COMMENT_NODE && child.nodeType !== INSTRUCTION_NODE) return false;
  }
  return hasElement || !hasBlanks;
}

/** Not `nodeName`, which an HTML document gives in capitals. */
function nameOf(element: Element): string {
  return element.prefix ? `${element.prefix}:${element.localName}` : (element.localName ?? element.nodeName);
}

/** Declares whatever namespaces the DOM uses without saying so. */
function printStartTag(element: Element, scope: NamespaceScope, checkedNames: Set<string>): string {
  const name = nameOf(element);
  if (!checkedNames.has(name)) {
    if (!isQualifiedName(name)) throw unprintable(`${quote(name)} is not an XML name`);
    checkedNames.add(name);
  }
  const { attributes } = element;
  let declaresDefault = false;
  for (let index = 0; index < attributes.length; index++) {
    const attribute = attributes[index] as Attr;
    const prefix = declaredPrefix(attribute.name);
    if (prefix !== undefined) scope.bind(prefix, attribute.value);
    if (prefix === '') declaresDefault = true;
  }

  let text = `<${name}`;
  if (element.prefix || !declaresDefault)
    text += declare(element.prefix ?? '', element.namespaceURI ?? '', scope);
  for (let index = 0; index < attributes.length; index++) {
    const attribute = attributes[index] as Attr;
    let attributeName = attribute.name;
    if (!checkedNames.has(attributeName)) {
      if (!isQualifiedName(attributeName)) throw unprintable(`${quote(attributeName)} is not an XML name`);
      checkedNames.add(attributeName);
    }
    if (attribute.namespaceURI && declaredPrefix(attributeName) === undefined) {
      const prefix = usablePrefix(attribute.prefix, attribute.namespaceURI, scope);
      text += declare(prefix, attribute.namespaceURI, scope);
      attributeName = `${prefix}:${attribute.localName}`;
    } else if (attributeName.includes(':')) assertDeclared(attributeName, scope);
    text += ` ${attributeName}="${printAttributeValue(attribute.value)}"`;
  }
  if (!element.prefix && name.includes(':')) assertDeclared(name, scope);
  return text;
}

function assertDeclared(name: string, scope: NamespaceScope): void {
  if (scope.uriOf(name.slice(0, name.indexOf(':'))) !== undefined) return;
  throw unprintable(`the prefix of ${quote(name)} has no namespace`);
}

function usablePrefix(wanted: string | null, uri: string, scope: NamespaceScope): string {
  let prefix = wanted ?? 'ns1';
  for (let count = 1; (scope.uriOf(prefix) ?? uri) !== uri; count++) prefix = `ns${count}`;
  return prefix;
}

function declare(prefix: string, uri: string, scope: NamespaceScope): string {
  if (scope.uriOf(prefix) === uri) return '';
  scope.bind(prefix, uri);
  return ` xmlns${prefix && `:${prefix}`}="${printAttributeValue(uri)}"`;
}

function printLeaf(node: Node): string {
  const value = node.nodeValue ?? '';
  switch (node.nodeType) {
    case TEXT_NODE:
    case ATTRIBUTE_NODE:
      return printText(value);
    case CDATA_NODE:
      assertLegalText(value);
      return /\]\]>|\r/.test(value) ? printText(value) : `<![CDATA[${value}]]>`;
    case COMMENT_NODE:
      assertLegalText(value);
      if (/--|-$/.test(value)) throw unprintable(`a comment cannot hold ${quote(value)}`);
      return `<!--${value}-->`;
    case INSTRUCTION_NODE:
      return printInstruction(node.nodeName, value);
    case DOCTYPE_NODE:
      return printDoctype(node as DocumentType);
    case ENTITY_REFERENCE_NODE:
      return `&${node.nodeName};`;
    default:
      return '';
  }
}

function printInstruction(target: string, data: string): string {
  assertLegalText(data);
  if (data.includes('?>')) throw unprintable(`a processing instruction cannot hold ${quote(data)}`);
  // A string has no encoding, and whoever stores one stores UTF-8.
  const body = target === 'xml' ? data.replace(/(encoding\s*=\s*["'])(?!utf-8["'])[^"']*/i, '$1UTF-8') : data;
  return `<?${target}${body && ` ${body}`}?>`;
}

function printDoctype({ name, publicId, systemId, internalSubset }: DocumentType): string {
  // xmldom keeps the quotes of these identifiers, and browsers drop them.
  const literal = (id: string): string => (/^["']/.test(id) ? id : id.includes('"') ? `'${id}'` : `"${id}"`);
  const system = systemId ? ` ${literal(systemId)}` : '';
  const identifiers = publicId ? ` PUBLIC ${literal(publicId)}${system}` : system && ` SYSTEM${system}`;
  return `<!DOCTYPE ${name}${identifiers}${internalSubset ? ` [${internalSubset}]` : ''}>`;
}

function unprintable(problem: string): XmlArchiveError {
  return new XmlArchiveError('MALFORMED_XML', `the DOM cannot be printed as XML: ${problem}`, {
    remedy: 'Mend or remove that node.',
  });
}
