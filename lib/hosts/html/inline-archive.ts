import { normalizeClassName } from '../../archive/class-name.js';
import { safeComment, unescapeText } from '../../archive/escape.js';
import { CATEGORIES, DEFAULT_LAYOUT, OWN_ATTRIBUTES, RESERVED_ATTRIBUTES } from '../../archive/vocabulary.js';
import { refuse } from '../../errors/error.js';
import { printText } from '../../xml/characters.js';
import { declaredPrefix } from '../../xml/namespaces.js';
import { attribute } from '../../xml/printer.js';
import { printNode } from '../../xml/serialize.js';
import { attributeOf, isHtml, type PageNode, walkPage } from './page-tree.js';

/** The text of an archive that an HTML parser has read as part of an SVG, with the case of its names restored. */
export function printInlineArchive(root: PageNode): string {
  const isLowered = !root.attrs?.some(({ name }) => name === 'objectArchive');
  // In a live page, only an archive that DOM calls made has its case, and that one has lost nothing else either.
  if (root.live && !isLowered) return printNode(root.live);
  const names = isLowered ? new CaseRestorer(root) : undefined;
  const pieces: string[] = [];
  const openTags: string[] = [];
  const enter = (node: PageNode): boolean => {
    const { tagName, attrs = [], data, value } = node;
    if (tagName === undefined) {
      pieces.push(data == null ? printText(value ?? '') : `<!--${safeComment(data)}-->`);
      return false;
    }
    // Outside an SVG, the parser takes `<null/>` for a start tag, and puts what follows inside it.
    if (isHtml(node)) refuseRecovery(`<${tagName}> was parsed as HTML, which nests elements differently`);
    const tag = names?.tag(node, tagName) ?? tagName;
    const attributes = node === root ? inheritedDeclarations(root) : new Map<string, string>();
    for (const { name, value } of attrs) attributes.set(names?.attribute(name) ?? name, value);
    pieces.push(`<${tag}${Array.from(attributes, (entry) => attribute(...entry)).join('')}>`);
    openTags.push(tag);
    return true;
  };
  walkPage(root, enter, () => pieces.push(`</${openTags.pop()}>`));
  return pieces.join('');
}

/** The `xmlns` attributes in force around `node`. A tool may have moved the archive's own up to the `svg`. */
function inheritedDeclarations(node: PageNode): Map<string, string> {
  const declarations = new Map<string, string>();
  for (let at = node.parentNode; at?.attrs && !isHtml(at); at = at.parentNode) {
    for (const { name, value } of at.attrs)
      if (declaredPrefix(name) !== undefined && !declarations.has(name)) declarations.set(name, value);
  }
  return declarations;
}

const byLowerCase = (names: Iterable<string>) =>
  new Map(Array.from(names, (name) => [name.toLowerCase(), name]));

/** Restores names from the vocabulary, and the tags that name classes from `class` or from the SUID table. */
class CaseRestorer {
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

  constructor(archive: PageNode) {
    this.#hasClassTags = attributeOf(archive, 'classnameastagname') === 'true';
    if (!this.#hasClassTags || attributeOf(archive, 'fullclassnameasattribute') !== 'false') return;
    const table = archive.childNodes?.find(({ nodeName }) => /(^|:)suids$/i.test(nodeName));
    if (!table) refuseRecovery('only tags name its classes, and the case of those is lost');
    const rows = table.childNodes?.filter(({ tagName }) => tagName) ?? [];
    const builtins = [...CATEGORIES].flatMap(([tag, category]) => (category === 'object' ? tag : []));
    this.#definitionTags = new Map();
    for (const tag of [...builtins, ...rows.map((row) => normalizeClassName(nameIn(row, 'name') ?? ''))]) {
      const alike = this.#definitionTags.get(tag.toLowerCase()) ?? [];
      this.#definitionTags.set(tag.toLowerCase(), [...alike, tag]);
    }
  }

  tag(element: PageNode, tagName: string): string {
    const prefix = tagName.slice(0, tagName.indexOf(':') + 1);
    const written = tagName.slice(prefix.length);
    const lower = written.toLowerCase();
    return prefix + (this.#classTag(element, lower) ?? this.#tags.get(lower) ?? written);
  }

  attribute(name: string): string | undefined {
    return this.#attributes.get(name);
  }

  #classTag(element: PageNode, lower: string): string | undefined {
    if (!this.#hasClassTags || attributeOf(element, 'objectid') === undefined) return undefined;
    const name = nameIn(element, 'class');
    if (name !== undefined) {
      const tags = [name, name.slice(name.lastIndexOf('.') + 1)].map(normalizeClassName);
      return tags.find((tag) => tag.toLowerCase() === lower);
    }
    const [tag, other] = this.#definitionTags?.get(lower) ?? [];
    if (other !== undefined) refuseRecovery(`<${lower}> may have been <${tag}> or <${other}>`);
    return tag;
  }
}

function nameIn(element: PageNode, name: string): string | undefined {
  const text = attributeOf(element, name);
  return text !== undefined && attributeOf(element, 'escaped') === 'true' ? unescapeText(text) : text;
}

function refuseRecovery(reason: string): never {
  refuse(
    'BAD_STRUCTURE',
    `the archive cannot be recovered from the page's markup: ${reason}`,
    "Read the file that was pasted into the page. For a page, use embedInHtml, or an SVG's `metadata` and the default layout.",
  );
}
