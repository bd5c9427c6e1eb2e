import { normalizeClassName } from '../../archive/class-name.js';
import { safeComment, unescapeText } from '../../archive/escape.js';
import { CATEGORIES, DEFAULT_LAYOUT, OWN_ATTRIBUTES, RESERVED_ATTRIBUTES } from '../../archive/vocabulary.js';
import { XmlArchiveError } from '../../errors/error.js';
import { printText } from '../../xml/characters.js';
import { declaredPrefix } from '../../xml/namespaces.js';
import { attribute } from '../../xml/printer.js';
import { attributeOf, type PageElement, type PageTree, walkPage } from './page-tree.js';

/** The text of an archive that an HTML parser has read as part of an SVG, with the case of its names restored. */
export function printInlineArchive<N>(tree: PageTree<N>, root: N): string {
  const isLowered = !tree.element(root).attributes.some(([name]) => name === 'objectArchive');
  const names = isLowered ? new CaseRestorer(tree, root) : undefined;
  const pieces: string[] = [];
  const openTags: string[] = [];
  const enter = (node: N): boolean => {
    if (tree.tag(node) === undefined) {
      const comment = tree.comment(node);
      pieces.push(
        comment === undefined ? printText(tree.text(node) ?? '') : `<!--${safeComment(comment)}-->`,
      );
      return false;
    }
    const element = tree.element(node);
    // Outside an SVG, the parser takes `<null/>` for a start tag, and puts what follows inside it.
    if (element.isHtml)
      throw unrecoverable(`<${element.tag}> was parsed as HTML, which nests elements differently`);
    const { tag, attributes } = names?.restore(element) ?? element;
    const all = node === root ? new Map([...inheritedDeclarations(tree, root), ...attributes]) : attributes;
    pieces.push(`<${tag}${Array.from(all, ([name, value]) => attribute(name, value)).join('')}>`);
    openTags.push(tag);
    return true;
  };
  walkPage(tree, root, enter, () => pieces.push(`</${openTags.pop()}>`));
  return pieces.join('');
}

/** The `xmlns` attributes around `node`, outermost first. A tool may have moved the archive's own up to the `svg`. */
function inheritedDeclarations<N>(tree: PageTree<N>, node: N): PageElement['attributes'] {
  const attributes: Array<PageElement['attributes']> = [];
  for (let at = tree.parent(node); at !== undefined && !tree.element(at).isHtml; at = tree.parent(at))
    attributes.push(tree.element(at).attributes);
  return attributes
    .reverse()
    .flat()
    .filter(([name]) => declaredPrefix(name) !== undefined);
}

const byLowerCase = (names: Iterable<string>) =>
  new Map(Array.from(names, (name) => [name.toLowerCase(), name]));

/** Restores names from the vocabulary, and the tags that name classes from `class` or from the SUID table. */
class CaseRestorer<N> {
  readonly #tags = byLowerCase(CATEGORIES.keys());
  readonly #attributes = byLowerCase([
    'objectArchive',
    ...RESERVED_ATTRIBUTES,
    ...Object.keys(DEFAULT_LAYOUT),
    ...Object.values(OWN_ATTRIBUTES).flatMap((names) => names ?? []),
  ]);
  readonly #hasClassTags: boolean;
  /** Where only its tag gives a definition's class: all the tags that definitions may have, by their lower case. */
  readonly #definitionTags: Map<string, string[]> | undefined;

  constructor(tree: PageTree<N>, root: N) {
    const archive = tree.element(root);
    this.#hasClassTags = attributeOf(archive, 'classnameastagname') === 'true';
    if (!this.#hasClassTags || attributeOf(archive, 'fullclassnameasattribute') !== 'false') return;
    const table = tree.children(root).find((child) => /(^|:)suids$/.test(tree.tag(child) ?? ''));
    if (!table) throw unrecoverable('only tags name its classes, and the case of those is lost');
    const rows = tree.children(table).filter(tree.tag).map(tree.element);
    const builtins = [...CATEGORIES].flatMap(([tag, category]) => (category === 'object' ? tag : []));
    this.#definitionTags = new Map();
    for (const tag of [...builtins, ...rows.map((row) => normalizeClassName(nameIn(row, 'name') ?? ''))]) {
      const alike = this.#definitionTags.get(tag.toLowerCase()) ?? [];
      this.#definitionTags.set(tag.toLowerCase(), [...alike, tag]);
    }
  }

  restore(element: PageElement): Omit<PageElement, 'isHtml'> {
    const prefix = element.tag.slice(0, element.tag.indexOf(':') + 1);
    const written = element.tag.slice(prefix.length);
    const lower = written.toLowerCase();
    return {
      tag: prefix + (this.#classTag(element, lower) ?? this.#tags.get(lower) ?? written),
      attributes: element.attributes.map(([name, value]) => [this.#attributes.get(name) ?? name, value]),
    };
  }

  #classTag(element: PageElement, lower: string): string | undefined {
    if (!this.#hasClassTags || attributeOf(element, 'objectid') === undefined) return undefined;
    const name = nameIn(element, 'class');
    if (name !== undefined) {
      const tags = [name, name.slice(name.lastIndexOf('.') + 1)].map(normalizeClassName);
      return tags.find((tag) => tag.toLowerCase() === lower);
    }
    const [tag, other] = this.#definitionTags?.get(lower) ?? [];
    if (other !== undefined) throw unrecoverable(`<${lower}> may have been <${tag}> or <${other}>`);
    return tag;
  }
}

function nameIn(element: PageElement, name: string): string | undefined {
  const text = attributeOf(element, name);
  return text !== undefined && attributeOf(element, 'escaped') === 'true' ? unescapeText(text) : text;
}

function unrecoverable(reason: string): XmlArchiveError {
  return new XmlArchiveError(
    'BAD_STRUCTURE',
    `the archive cannot be recovered from the page's markup: ${reason}`,
    {
      remedy:
        "Read the file that was pasted into the page. For a page, use embedInHtml, or an SVG's `metadata` and the default layout.",
    },
  );
}
