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
import { declaredPrefix, NamespaceScope } from '../../xml/namespaces.js';
import { HTML_REMEDY } from '../../xml/other-formats.js';
import { type Span, scanXml } from '../../xml/scan.js';
import { printNode, resolveIndent } from '../../xml/serialize.js';
import { SourceText, type TextEdit } from '../../xml/source-text.js';
import { SpanningBuilder } from '../../xml/spans.js';
import { domTree, following } from '../../xml/tree.js';
import { evaluateXPath, onlyElement, type XPathVariables } from '../../xpath/evaluate.js';

export interface EmbedOptions extends WriteOptions {
  /** XPath of the element that is to hold the archive. It starts at the root element, which is the default. */
  at?: string | undefined;
  /** The values of the `$name`s in `at`. */
  variables?: XPathVariables | undefined;
}

/**
 * `host` with `archive` as the last child of the element at `at`, or in place of that element's archive of the
 * same name. Every other byte stays as it was.
 */
export function spliceArchive(
  input: XmlInput,
  archive: Archive<Element>,
  options: EmbedOptions,
): string | Uint8Array {
  const host = new XmlHost(input, options.limits);
  const parent = host.startElement(options.at, options.variables);
  const previous = childToReplace(parent, domTree.attribute(archive.root, 'name'), options.replace);
  if (host.isPlainHtml) new Warnings(options.onWarning).emit(XmlHost, 'html', shownInHtml);
  const markup = host.print(archive, parent, resolveIndent(options.indent));
  return previous ? host.replace(previous, markup) : host.append(parent, markup);
}

function shownInHtml(): XmlArchiveError {
  const problem =
    "the host is an HTML page that happens to be well-formed, and a browser would show the archive's text";
  return new XmlArchiveError('WRONG_FORMAT', problem, { remedy: HTML_REMEDY });
}

class XmlHost {
  readonly #source: SourceText;
  readonly #builder: SpanningBuilder;
  readonly #root: Element;
  readonly #limits: Required<Limits>;

  constructor(input: XmlInput, limits: Limits | undefined) {
    this.#limits = resolveLimits(limits);
    this.#source = SourceText.open(input, 'MALFORMED_XML', limits);
    this.#builder = new SpanningBuilder(this.#source.text);
    scanXml(this.#source.text, this.#builder, limits);
    this.#root = this.#builder.document.documentElement as Element;
  }

  /** Whether the host is a page that browsers parse as HTML: XHTML has a namespace. */
  get isPlainHtml(): boolean {
    return this.#root.nodeName === 'html' && !this.#root.namespaceURI;
  }

  startElement(at = '.', variables?: XPathVariables): Element {
    const result = evaluateXPath({ tree: domTree, root: this.#root }, at, variables);
    const selected = Array.isArray(result) ? result.filter(isElement) : [];
    // An expression that served for the first save must not begin to match what was saved.
    // If all that it selects is in an archive, the caller refuses that.
    const outside = selected.filter((element) => !isInArchive(element));
    return onlyElement(outside.length > 0 ? outside : selected.slice(0, 1), '`at`', at);
  }

  append(parent: Element, markup: string): string | Uint8Array {
    const { open, close } = this.#tagsOf(parent);
    if (close.end !== open.end) return this.#edit({ start: close.start, end: close.start, markup });
    // The end tag's name is copied from the start tag, which has it in the host's encoding.
    const name = { start: open.start + 1, end: open.start + 1 + parent.nodeName.length };
    const start = open.end - '/>'.length;
    return this.#edit({ start, end: open.end, markup: ['>', markup, '</', name, '>'] });
  }

  replace(previous: Element, markup: string): string | Uint8Array {
    const { open, close } = this.#tagsOf(previous);
    return this.#edit({ start: open.start, end: close.end, markup });
  }

  #tagsOf(element: Element): { open: Span; close: Span } {
    const tags = this.#builder.tags.get(element);
    if (tags && tags.open.start < tags.open.end) return tags;
    throw new XmlArchiveError('BAD_ARGUMENT', `<${element.nodeName}> comes out of an entity of the DTD`, {
      ...positionOf(element),
      remedy: 'Choose an element that the document spells out, with `at`.',
    });
  }

  /** The markup of `archive`, for a place in `parent`. */
  print(archive: Archive<Element>, parent: Element, indent: string): string {
    assertUnaltered(archive.root, this.#builder.declarations);
    const lineage = lineageOf(parent);
    if (lineage.length + heightOf(archive.root) > this.#limits.depth)
      throw limitExceeded('the nesting of elements', 'depth', this.#limits);
    const scope = new NamespaceScope();
    const attributes = lineage.reverse().flatMap((element) => Array.from(element.attributes));
    for (const { name, value } of attributes) {
      const prefix = declaredPrefix(name);
      if (prefix !== undefined) scope.bind(prefix, value);
    }
    return printNode(archive.root, { indent, mayIndent: indentsArchive(archive), scope });
  }

  #edit(edit: TextEdit): string | Uint8Array {
    return withinSize(this.#source.edit([edit]), this.#limits);
  }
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
