import type { Archive } from '../../archive/archive.js';
import { childToReplace, isInArchive } from '../../archive/namesakes.js';
import { indentsArchive } from '../../archive/print-archive.js';
import { XmlArchiveError } from '../../errors/error.js';
import { Warnings } from '../../errors/warnings.js';
import type { WriteOptions } from '../../write/options.js';
import type { Doctype } from '../../xml/doctype.js';
import {
  childElements,
  type Element,
  isElement,
  lineageOf,
  positionOf,
  type XmlInput,
} from '../../xml/dom.js';
import { type Limits, limitExceeded, resolveLimits, withinSize } from '../../xml/limits.js';
import { NamespaceScope, prefixesAt } from '../../xml/namespaces.js';
import { HTML_REMEDY } from '../../xml/other-formats.js';
import type { Span } from '../../xml/scan.js';
import { printNode, resolveIndent } from '../../xml/serialize.js';
import { SourceText, type TextEdit } from '../../xml/source-text.js';
import { SpannedDocument } from '../../xml/spans.js';
import { domTree, following } from '../../xml/tree.js';
import { evaluateXPath, onlyElement, type XPathVariables } from '../../xpath/evaluate.js';
import { type NewBytes, newArchive } from '../new-archive.js';

export interface EmbedOptions extends WriteOptions {
  /** XPath of the element that is to hold the archive. It starts at the root element, which is the default. */
  at?: string | undefined;
  /** The values of the `$name`s in `at`. */
  variables?: XPathVariables | undefined;
}

/** `host` with an archive of `value` in it, and every other byte as it was. Text gives text, and bytes give bytes. */
export function embed(host: string, value: unknown, options?: EmbedOptions): string;
export function embed(host: Uint8Array | ArrayBuffer, value: unknown, options?: EmbedOptions): NewBytes;
export function embed(host: XmlInput, value: unknown, options?: EmbedOptions): string | Uint8Array;
export function embed(host: XmlInput, value: unknown, options: EmbedOptions = {}): string | Uint8Array {
  return spliceArchive(host, newArchive(value, options), options);
}

/** @internal Makes `archive` the last child of the element at `at`, or puts it in place of a child of its name. */
export function spliceArchive(
  input: XmlInput,
  archive: Archive<Element>,
  options: EmbedOptions,
): string | Uint8Array {
  const limits = resolveLimits(options.limits);
  const source = SourceText.open(input, 'MALFORMED_XML', limits);
  const host = new SpannedDocument(source.text, limits);
  const root = host.document.documentElement as Element;
  const parent = startElement(root, options);
  const previous = childToReplace(parent, domTree.attribute(archive.root, 'name'), options.replace);
  // Browsers parse such a page as HTML: XHTML has a namespace.
  if (root.nodeName === 'html' && !root.namespaceURI)
    new Warnings(options.onWarning).emit(embed, 'html', shownInHtml);
  assertUnaltered(archive.root, host.declarations);
  const markup = printInside(parent, archive, resolveIndent(options.indent), limits);
  const { open, close } = tagsOf(host, previous ?? parent);
  const edit = previous
    ? { start: open.start, end: close.end, markup }
    : appending(parent, open, close, markup);
  return withinSize(source.edit([edit]), limits);
}

function shownInHtml(): XmlArchiveError {
  const problem =
    "the host is an HTML page that happens to be well-formed, and a browser would show the archive's text";
  return new XmlArchiveError('WRONG_FORMAT', problem, { remedy: HTML_REMEDY });
}

function startElement(root: Element, { at = '.', variables }: EmbedOptions): Element {
  const result = evaluateXPath({ tree: domTree, root }, at, variables);
  const selected = Array.isArray(result) ? result.filter(isElement) : [];
  // An expression that served for the first save must not begin to match what was saved.
  // If all that it selects is in an archive, the caller refuses that.
  const outside = selected.filter((element) => !isInArchive(element));
  return onlyElement(outside.length > 0 ? outside : selected.slice(0, 1), '`at`', at);
}

function tagsOf(host: SpannedDocument, element: Element): { open: Span; close: Span } {
  const tags = host.tags.get(element);
  if (tags && tags.open.start < tags.open.end) return tags;
  throw new XmlArchiveError('BAD_ARGUMENT', `<${element.nodeName}> comes out of an entity of the DTD`, {
    ...positionOf(element),
    remedy: 'Choose an element that the document spells out, with `at`.',
  });
}

function appending(parent: Element, open: Span, close: Span, markup: string): TextEdit {
  if (close.end !== open.end) return { start: close.start, end: close.start, markup };
  // The end tag's name is copied from the start tag, which has it in the host's encoding.
  const name = { start: open.start + 1, end: open.start + 1 + parent.nodeName.length };
  return { start: open.end - '/>'.length, end: open.end, markup: ['>', markup, '</', name, '>'] };
}

function printInside(
  parent: Element,
  archive: Archive<Element>,
  indent: string,
  limits: Required<Limits>,
): string {
  if (lineageOf(parent).length + heightOf(archive.root) > limits.depth)
    throw limitExceeded('the nesting of elements', 'depth', limits);
  const scope = new NamespaceScope();
  for (const [prefix, uri] of prefixesAt(parent)) scope.bind(prefix, uri);
  return printNode(archive.root, { indent, mayIndent: indentsArchive(archive), scope });
}

function heightOf(root: Element): number {
  let height = 0;
  for (let level = [root]; level.length > 0; level = level.flatMap(childElements)) height++;
  return height;
}

/** A DTD that declares an element such as `object` would add to the archive's attributes, or trim them. */
function assertUnaltered(root: Element, declarations: Doctype['attributes']): void {
  if (declarations.size === 0) return;
  for (let element: Element | undefined = root; element; element = following(domTree, element, root)) {
    for (const [name, { isTokenized, defaultValue }] of declarations.get(element.nodeName) ?? []) {
      const value = domTree.attribute(element, name);
      if (value === undefined ? defaultValue === undefined : !(isTokenized && /^ | $| {2}/.test(value)))
        continue;
      const problem = `the host's DTD would change the attribute "${name}" of the archive's <${element.nodeName}>`;
      throw new XmlArchiveError('BAD_ARGUMENT', problem, {
        remedy: "Give the archive a `namespace` with a `prefix`, so that its tags differ from the host's.",
      });
    }
  }
}
