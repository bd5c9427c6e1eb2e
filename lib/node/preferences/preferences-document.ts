import { quote } from '../../errors/error.js';
import { childElements, type Element } from '../../xml/dom.js';
import type { Limits } from '../../xml/limits.js';
import { XML_DECLARATION } from '../../xml/printer.js';
import type { Span } from '../../xml/scan.js';
import { SourceText } from '../../xml/source-text.js';
import { SpannedDocument } from '../../xml/spans.js';
import { domTree } from '../../xml/tree.js';
import { type FileContent, isCompressedName } from '../files/file-content.js';
import type { FileFormat } from './formats/file-format.js';
import { childrenNamed, damaged, tagOf } from './formats/frame-elements.js';
import { JDK_FORMAT, XMLSTORE_FORMAT } from './formats/java-formats.js';
import { OWN_FORMAT } from './formats/own-format.js';
import { typesComment } from './formats/typed-text.js';

/** With an archive below the deepest node, a file stays within the 256 levels that libxml2 accepts. */
export const MAX_NODE_DEPTH = 120;

const ENTRY_TAGS = new Set(['entry', 'bean', 'beancollection', 'beanobject']);
const FILE_FORMATS = { domarchive: OWN_FORMAT, jdk: JDK_FORMAT, xmlstore: XMLSTORE_FORMAT };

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
  readonly format: FileFormat;
  readonly top: Element;
  readonly root = new FileNode();
  readonly #parsed: SpannedDocument;

  constructor(source: string, content: FileContent, limits?: Limits) {
    this.source = source;
    this.content = content;
    this.sourceText = SourceText.open(content.bytes, 'MALFORMED_XML', limits);
    this.#parsed = new SpannedDocument(this.sourceText.text, limits);

    const { documentElement, doctype } = this.#parsed.document;
    const top = documentElement as Element;
    this.top = top;
    this.format = top.hasAttribute('domarchive') ? OWN_FORMAT : doctype ? JDK_FORMAT : XMLSTORE_FORMAT;
    for (const root of rootsOf(top)) this.#gather(root, this.root, 0);
  }

  static empty(source: string, format: FileFormat['name']): PreferencesDocument {
    const text = `${XML_DECLARATION}${FILE_FORMATS[format].opening}\n    <map/>\n  </root>\n</preferences>\n`;
    return new PreferencesDocument(source, {
      bytes: Buffer.from(text),
      isCompressed: isCompressedName(source),
    });
  }

  tagsOf(element: Element): { readonly open: Span; readonly close: Span } {
    return this.#parsed.tags.get(element) as { open: Span; close: Span };
  }

  /** All of an element, with the comment that gives its types. */
  spanOf(element: Element): Span {
    const { open, close } = this.tagsOf(element);
    const end = typesComment(element)
      ? this.sourceText.text.indexOf('-->', close.end) + '-->'.length
      : close.end;
    return { start: open.start, end };
  }

  #gather(element: Element, node: FileNode, depth: number): void {
    if (depth > MAX_NODE_DEPTH)
      throw damaged(element, `nodes nest more than ${MAX_NODE_DEPTH} deep`, 'LIMIT_EXCEEDED');
    node.elements.push(element);
    for (const entry of childrenNamed(element, 'map').flatMap(childElements)) {
      if (!ENTRY_TAGS.has(tagOf(entry))) continue;
      const key = this.format.readName(entry, 'key');
      if (!node.entries.get(key)?.push(entry)) node.entries.set(key, [entry]);
    }
    for (const child of childrenNamed(element, 'node')) {
      const name = this.format.readName(child, 'name');
      const childNode = node.children.get(name) ?? new FileNode();
      node.children.set(name, childNode);
      this.#gather(child, childNode, depth + 1);
    }
  }
}

function rootsOf(top: Element): Element[] {
  if (tagOf(top) !== 'preferences') {
    const remedy =
      'Name a file of preferences, or one that does not exist yet. To read an archive, use load.';
    throw damaged(top, `expected <preferences>, but found <${top.nodeName}>`, 'WRONG_FORMAT', remedy);
  }
  const version = domTree.attribute(top, 'domarchive') ?? domTree.attribute(top, 'EXTERNAL_XML_VERSION');
  if (Number(version) > 1) {
    const remedy = 'Upgrade domarchive, which reads version 1.';
    throw damaged(top, `the preferences have the version ${quote(`${version}`)}`, 'NEWER_FORMAT', remedy);
  }
  const roots = childrenNamed(top, 'root');
  if (roots.length === 0) throw damaged(top, '<preferences> has no <root>');
  return roots;
}
