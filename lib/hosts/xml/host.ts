import type { Archive } from '../../archive/archive.js';
import { isArchive } from '../../archive/find.js';
import { childToReplace } from '../../archive/namesakes.js';
import { indentsArchive } from '../../archive/print-archive.js';
import { XmlArchiveError } from '../../errors/error.js';
import { type WarningOptions, Warnings } from '../../errors/warnings.js';
import type { Doctype } from '../../xml/doctype.js';
import { childElements, type Element, isElement, positionOf, type XmlInput } from '../../xml/dom.js';
import { type Limits, limitExceeded, resolveLimits, withinSize } from '../../xml/limits.js';
import { declaredPrefix, NamespaceScope } from '../../xml/namespaces.js';
import { HTML_REMEDY } from '../../xml/other-formats.js';
import { type Span, scanXml } from '../../xml/scan.js';
import { printNode, resolveIndent } from '../../xml/serialize.js';
import { SourceText, type TextEdit } from '../../xml/source-text.js';
import { SpanningBuilder } from '../../xml/spans.js';
import { domTree, following } from '../../xml/tree.js';
import { evaluateXPath, type XPathVariables } from '../../xpath/evaluate.js';

export interface SpliceOptions {
  at?: string | undefined;
  variables?: XPathVariables | undefined;
  replace?: boolean | undefined;
  indent?: number | string | undefined;
  limits?: Limits | undefined;
  onWarning?: WarningOptions['onWarning'];
}

/**
 * `host` with `archive` as the last child of the element at `at`, or in place of that element's archive of the
 * same name. Every other byte stays as it was.
 */
export function spliceArchive(
  host: XmlInput,
  archive: Archive<Element>,
  options: SpliceOptions = {},
): string | Uint8Array {
  const parsed = new Host(host, options.limits);
  const start = parsed.startElement(options.at, options.variables);
  const previous = childToReplace(start, domTree.attribute(archive.root, 'name'), options.replace);
  if (parsed.isPlainHtml) new Warnings(options.onWarning).emit(Host, 'html', shownInHtml);
  return previous
    ? parsed.replace(previous, archive, options.indent)
    : parsed.append(start, archive, options.indent);
}

function shownInHtml(): XmlArchiveError {
  const problem =
    "the host is an HTML page that happens to be well-formed, and a browser would show the archive's text";
  return new XmlArchiveError('WRONG_FORMAT', problem, { remedy: HTML_REMEDY });
}

class Host {
  readonly #source: SourceText;
  readonly #builder: SpanningBuilder;
  readonly #limits: Required<Limits>;

  constructor(input: XmlInput, limits: Limits | undefined) {
    this.#limits = resolveLimits(limits);
    this.#source = SourceText.open(input, 'MALFORMED_XML', limits);
    this.#builder = new SpanningBuilder(this.#source.text);
    scanXml(this.#source.text, this.#builder, limits);
  }

  /** Whether the host is a page that browsers parse as HTML: XHTML has a namespace. */
  get isPlainHtml(): boolean {
    const root = this.#builder.document.documentElement as Element;
    return root.nodeName === 'html' && !root.namespaceURI;
  }

  startElement(at = '.', variables?: XPathVariables): Element {
    const result = evaluateXPath(
      { tree: domTree, root: this.#builder.document.documentElement as Element },
      at,
      variables,
    );
    const selected = Array.isArray(result) ? result.filter(isElement) : [];
    // An expression that served for the first save must not begin to match what was saved.
    const [start, ...others] = selected.filter((element) => !isInArchive(element));
    if (start && others.length === 0) return start;
    if (!start && selected[0]) {
      throw new XmlArchiveError(
        'BAD_ARGUMENT',
        `<${selected[0].nodeName}> is part of an archive, and cannot hold one`,
        {
          ...positionOf(selected[0]),
          remedy: 'Choose an element of the host with `at`. To change an archive, use XmlEditor.',
        },
      );
    }
    const found = start ? `${others.length + 1} elements` : 'no element';
    throw new XmlArchiveError('BAD_XPATH', `\`at\` must select one element, but \`${at}\` selects ${found}`, {
      remedy: "Narrow or correct it. For any namespace, write a name like //*[local-name() = 'metadata'].",
    });
  }

  append(parent: Element, archive: Archive<Element>, indent: SpliceOptions['indent']): string | Uint8Array {
    const { open, close } = this.#tagsOf(parent);
    const markup = this.#print(archive, parent, indent);
    if (close.end !== open.end) return this.#edit({ start: close.start, end: close.start, markup });
    // The end tag's name is copied from the start tag, which has it in the host's encoding.
    const name = { start: open.start + 1, end: open.start + 1 + parent.nodeName.length };
    const start = open.end - '/>'.length;
    return this.#edit({ start, end: open.end, markup: ['>', markup, '</', name, '>'] });
  }

  replace(
    previous: Element,
    archive: Archive<Element>,
    indent: SpliceOptions['indent'],
  ): string | Uint8Array {
    const { open, close } = this.#tagsOf(previous);
    const markup = this.#print(archive, previous.parentNode as Element, indent);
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

  #print(archive: Archive<Element>, parent: Element, indent: SpliceOptions['indent']): string {
    assertUnaltered(archive.root, this.#builder.declarations);
    if (lineageOf(parent).length + heightOf(archive.root) > this.#limits.depth)
      throw limitExceeded('the nesting of elements', 'depth', this.#limits);
    const scope = new NamespaceScope();
    for (const { name, value } of lineageOf(parent)
      .reverse()
      .flatMap(({ attributes }) => Array.from(attributes))) {
      const prefix = declaredPrefix(name);
      if (prefix !== undefined) scope.bind(prefix, value);
    }
    return printNode(archive.root, {
      indent: resolveIndent(indent),
      mayIndent: indentsArchive(archive),
      scope,
    });
  }

  #edit(edit: TextEdit): string | Uint8Array {
    return withinSize(this.#source.edit([edit]), this.#limits);
  }
}

/** An element and its ancestors, nearest first. */
function lineageOf(element: Element): Element[] {
  const lineage: Element[] = [];
  for (let at: Element | undefined = element; at; at = domTree.parent(at)) lineage.push(at);
  return lineage;
}

function isInArchive(element: Element): boolean {
  return lineageOf(element).some((ancestor) => isArchive(domTree, ancestor));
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
