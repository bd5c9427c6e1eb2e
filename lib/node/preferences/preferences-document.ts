import { unescapeText } from '../../archive/escape.js';
import { type ErrorCode, quote, XmlArchiveError } from '../../errors/error.js';
import { childElements, type Element, positionOf } from '../../xml/dom.js';
import type { Limits } from '../../xml/limits.js';
import { XML_DECLARATION } from '../../xml/printer.js';
import { type Span, scanXml } from '../../xml/scan.js';
import { SourceText } from '../../xml/source-text.js';
import { SpanningBuilder } from '../../xml/spans.js';
import { domTree } from '../../xml/tree.js';
import type { FileContent } from '../files/file-content.js';
import { typesAt } from './formats/typed-text.js';
import type { PreferencesFormat } from './preferences-options.js';

/** With an archive below the deepest node, a file stays within the 256 levels that libxml2 accepts. */
export const MAX_NODE_DEPTH = 120;

const ENTRY_TAGS = new Set(['entry', 'bean', 'beancollection', 'beanobject']);
const JAVA_FRAME = '<preferences EXTERNAL_XML_VERSION="1.0">\n  <root type="user">';
const OPENINGS: Readonly<Record<PreferencesFormat, string>> = {
  domarchive: '<preferences domarchive="1">\n  <root>',
  jdk: `<!DOCTYPE preferences SYSTEM "http://java.sun.com/dtd/preferences.dtd">\n${JAVA_FRAME}`,
  xmlstore: JAVA_FRAME,
};

/** A node of a file. A name or a key may be repeated; as in Java, nodes merge and the last entry wins. */
export class FileNode {
  readonly elements: Element[] = [];
  readonly entries = new Map<string, Element[]>();
  readonly children = new Map<string, FileNode>();
}

/** A file of preferences: the frame that all three formats share, and where each element stands in the text. */
export class PreferencesDocument {
  readonly source: string;
  readonly content: FileContent;
  readonly sourceText: SourceText;
  readonly format: PreferencesFormat;
  readonly root = new FileNode();
  readonly #builder: SpanningBuilder;

  constructor(source: string, content: FileContent, limits: Limits | undefined) {
    this.source = source;
    this.content = content;
    this.sourceText = SourceText.open(content.bytes, 'MALFORMED_XML', limits);
    this.#builder = new SpanningBuilder(this.sourceText.text);
    scanXml(this.sourceText.text, this.#builder, limits);

    const { documentElement, doctype } = this.#builder.document;
    const top = documentElement as Element;
    this.format = top.hasAttribute('domarchive') ? 'domarchive' : doctype ? 'jdk' : 'xmlstore';
    for (const root of rootsOf(top)) this.#gather(root, this.root, 0);
  }

  static emptyBytes(format: PreferencesFormat): Uint8Array {
    return Buffer.from(`${XML_DECLARATION}${OPENINGS[format]}\n    <map/>\n  </root>\n</preferences>\n`);
  }

  tagsOf(element: Element): { readonly open: Span; readonly close: Span } {
    return this.#builder.tags.get(element) as { open: Span; close: Span };
  }

  /** All of an element, with the comment that gives its types. */
  spanOf(element: Element): Span {
    const { open, close } = this.tagsOf(element);
    return { start: open.start, end: typesAt(this.sourceText.text, close.end).end };
  }

  /** The types of an element's attributes, where we wrote them. */
  typesOf(element: Element): ReadonlyMap<string, string> {
    return typesAt(this.sourceText.text, this.tagsOf(element).close.end).types;
  }

  #gather(element: Element, node: FileNode, depth: number): void {
    if (depth > MAX_NODE_DEPTH)
      throw damaged(element, `nodes nest more than ${MAX_NODE_DEPTH} deep`, 'LIMIT_EXCEEDED');
    node.elements.push(element);
    for (const entry of childrenNamed(element, 'map').flatMap(childElements)) {
      if (!ENTRY_TAGS.has(tagOf(entry))) continue;
      const key = this.#nameIn(entry, 'key');
      if (!node.entries.get(key)?.push(entry)) node.entries.set(key, [entry]);
    }
    for (const child of childrenNamed(element, 'node')) {
      const name = this.#nameIn(child, 'name');
      const childNode = node.children.get(name) ?? new FileNode();
      node.children.set(name, childNode);
      this.#gather(child, childNode, depth + 1);
    }
  }

  #nameIn(element: Element, attribute: string): string {
    const name = requiredAttribute(element, attribute);
    return this.format === 'domarchive' && element.hasAttribute('escaped') ? unescapeText(name) : name;
  }
}

function rootsOf(top: Element): Element[] {
  if (tagOf(top) !== 'preferences') {
    throw new XmlArchiveError('WRONG_FORMAT', `expected <preferences>, but found <${top.nodeName}>`, {
      ...positionOf(top),
      remedy: 'Name a file of preferences, or one that does not exist yet. To read an archive, use load.',
    });
  }
  const version = domTree.attribute(top, 'domarchive') ?? domTree.attribute(top, 'EXTERNAL_XML_VERSION');
  if (Number(version) > 1) {
    throw new XmlArchiveError('NEWER_FORMAT', `the preferences have the version ${quote(`${version}`)}`, {
      ...positionOf(top),
      remedy: 'Upgrade domarchive, which reads version 1.',
    });
  }
  const roots = childrenNamed(top, 'root');
  if (roots.length === 0) throw damaged(top, '<preferences> has no <root>');
  return roots;
}

/** In lower case, since XMLStore ignores case. */
export function tagOf(element: Element): string {
  return domTree.localName(element).toLowerCase();
}

export function childrenNamed(parent: Element, tag: string): Element[] {
  return childElements(parent).filter((child) => tagOf(child) === tag);
}

export function requiredAttribute(element: Element, name: string): string {
  const value = domTree.attribute(element, name);
  if (value === undefined) throw damaged(element, `<${element.nodeName}> has no \`${name}\``);
  return value;
}

export function damaged(
  element: Element,
  problem: string,
  code: ErrorCode = 'BAD_STRUCTURE',
): XmlArchiveError {
  return new XmlArchiveError(code, problem, {
    ...positionOf(element),
    remedy: 'Mend the file, or move it away to start afresh.',
  });
}
