import { quote, refuse } from '../errors/error.js';
import { assertLegalText, isBlank, isQualifiedName, printAttributeValue, printText } from './characters.js';
import {
  ATTRIBUTE_NODE,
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
  type Node,
  TEXT_NODE,
} from './dom.js';
import { declaredPrefix, NamespaceScope } from './namespaces.js';
import { domTree, type Subtree, type Tree, walkNodes } from './tree.js';

export interface SerializeOptions {
  /** Blanks for each level, or their number. Elements that hold text are left as they are. */
  indent?: number | string | undefined;
}

/** Prints a node of any W3C DOM as well-formed XML, to be stored as UTF-8. */
export function serializeDocument(node: DomNode, options: SerializeOptions = {}): string {
  if (!isNode(node)) refuse('BAD_ARGUMENT', 'expected a DOM node', 'Pass a Document or an Element.');
  return printNode(node, { indent: resolveIndent(options.indent) });
}

/** @internal */
export interface PrintOptions<N = Element> {
  readonly indent?: string;
  /** What starts each new line, before its indentation. By default a line feed, if there is an `indent`. */
  readonly lineStart?: string;
  /** Whether blanks between this element's children mean nothing. By default, they do only in mixed content. */
  readonly mayIndent?: (element: N, isParentIndented: boolean) => boolean;
  /** The prefixes that will be in force around the printed text. */
  readonly scope?: NamespaceScope;
  /** Leaves out an `xmlns=""` on the root, which only kept it out of its host's namespace. */
  readonly isAlone?: boolean;
}

/** @internal The blanks for one level. */
export function resolveIndent(indent: number | string | undefined): string {
  if (indent === undefined) return '';
  if (typeof indent === 'string' && /^[ \t]*$/.test(indent)) return indent;
  if (typeof indent === 'number' && Number.isInteger(indent) && indent >= 0 && indent <= 64)
    return ' '.repeat(indent);
  const remedy = 'Give a number of spaces, or a string of spaces and tabs.';
  refuse('BAD_ARGUMENT', `\`indent\` cannot be ${quote(String(indent))}`, remedy);
}

/** @internal */
export function printNode(root: Node, options?: PrintOptions): string {
  return printTree({ tree: domTree, root: root as Element }, options);
}

/** @internal Prints a node of a DOM or of a table. */
export function printTree<N>(subtree: Subtree<N>, options: PrintOptions<N> = {}): string {
  return new TreePrinter(subtree, options).print();
}

/** Joining this many at a time spares the heap a record for each piece of a large document. */
const PIECES_IN_CHUNK = 4096;

class TreePrinter<N> {
  readonly #tree: Tree<N>;
  readonly #root: N;
  readonly #options: PrintOptions<N>;
  readonly #scope: NamespaceScope;
  readonly #lineStart: string | undefined;
  readonly #checkedNames = new Set<string>();
  /** For each open node, what goes before each of its children; `undefined` where they stay as they are. */
  readonly #leads: Array<string | undefined> = [];
  readonly #leadsByDepth: string[] = [];
  readonly #chunks: string[] = [];
  #pieces: string[] = [];
  #depth = 0;

  constructor({ tree, root }: Subtree<N>, options: PrintOptions<N>) {
    this.#tree = tree;
    this.#root = root;
    this.#options = options;
    this.#scope = options.scope ?? new NamespaceScope();
    this.#lineStart = options.lineStart ?? (options.indent ? '\n' : undefined);
  }

  print(): string {
    walkNodes(
      { tree: this.#tree, root: this.#root },
      (node) => this.#enter(node),
      (node) => this.#leave(node),
    );
    return [...this.#chunks, ...this.#pieces].join('');
  }

  #enter(node: N): 'skip' | undefined {
    const tree = this.#tree;
    const type = tree.nodeType(node);
    const lead = this.#leads[this.#leads.length - 1];
    if (lead !== undefined && type === TEXT_NODE) return 'skip';
    if (lead && this.#pieces.length + this.#chunks.length > 0) this.#add(lead);
    if (type === ELEMENT_NODE) return this.#openElement(node);
    if (type === DOCUMENT_NODE) this.#leads.push('\n');
    else this.#add(printLeaf(tree, node));
    return undefined;
  }

  #openElement(element: N): 'skip' | undefined {
    const tree = this.#tree;
    let plain = tree.plainMarkup?.(element);
    // Its source may count on a declaration that stands outside what is printed.
    if (plain && this.#scope.uriOf(tree.prefix(element) ?? '') !== (tree.namespace(element) ?? ''))
      plain = undefined;
    const isEmpty = tree.firstNode(element) === undefined;
    if (plain !== undefined) this.#add(plain);
    if (plain !== undefined && (isEmpty || (tree.firstChild(element) === undefined && plain.includes('</'))))
      return 'skip';
    this.#scope.enter();
    const depth = ++this.#depth;
    if (plain === undefined) this.#add(this.#startTag(element) + (isEmpty ? '/>' : '>'));
    this.#leads.push(this.#isIndented(element) ? this.#leadAt(depth) : undefined);
    return undefined;
  }

  #leadAt(depth: number): string {
    this.#leadsByDepth[depth] ??= this.#lineStart + (this.#options.indent ?? '').repeat(depth);
    return this.#leadsByDepth[depth];
  }

  #add(piece: string): void {
    if (this.#pieces.push(piece) < PIECES_IN_CHUNK) return;
    this.#chunks.push(this.#pieces.join(''));
    this.#pieces = [];
  }

  #isIndented(element: N): boolean {
    const tree = this.#tree;
    if (this.#lineStart === undefined || !holdsOnlyMarkup(tree, element)) return false;
    const isParentIndented = element === this.#root || this.#leads.at(-1) !== undefined;
    return (
      this.#options.mayIndent?.(element, isParentIndented) ??
      (isParentIndented && tree.attribute(element, 'xml:space') !== 'preserve')
    );
  }

  #leave(node: N): void {
    const tree = this.#tree;
    if (tree.nodeType(node) !== ELEMENT_NODE) return;
    this.#scope.leave();
    this.#depth--;
    if (this.#leads.pop()) this.#add(this.#leadAt(this.#depth));
    if (tree.firstNode(node) !== undefined) this.#add(`</${tree.nodeName(node)}>`);
  }

  /** Declares whatever namespaces the tree uses without saying so. */
  #startTag(element: N): string {
    const tree = this.#tree;
    const scope = this.#scope;
    const count = tree.attributeCount(element);
    let declaresDefault = false;
    for (let index = 0; index < count; index++) {
      const attribute = tree.attributeNode(element, index);
      const declared = declaredPrefix(tree.nodeName(attribute));
      if (declared !== undefined) scope.bind(declared, tree.nodeValue(attribute));
      if (declared === '') declaresDefault = true;
    }

    const name = this.#checkedName(element);
    const prefix = tree.prefix(element);
    let text = `<${name}`;
    if (prefix || !declaresDefault) text += declare(prefix ?? '', tree.namespace(element) ?? '', scope);
    for (let index = 0; index < count; index++) text += this.#attribute(tree.attributeNode(element, index));
    if (!prefix && name.includes(':')) assertDeclared(name, scope);
    return text;
  }

  #attribute(attribute: N): string {
    const tree = this.#tree;
    const name = this.#checkedName(attribute);
    const namespace = tree.namespace(attribute);
    const value = printAttributeValue(tree.nodeValue(attribute));
    if (namespace && declaredPrefix(name) === undefined) {
      const prefix = usablePrefix(tree.prefix(attribute), namespace, this.#scope);
      return `${declare(prefix, namespace, this.#scope)} ${prefix}:${tree.localName(attribute)}="${value}"`;
    }
    if (name.includes(':')) assertDeclared(name, this.#scope);
    const isNeedless = name === 'xmlns' && value === '' && this.#options.isAlone && this.#depth === 1;
    return isNeedless ? '' : ` ${name}="${value}"`;
  }

  #checkedName(node: N): string {
    const name = this.#tree.nodeName(node);
    if (this.#checkedNames.has(name)) return name;
    if (!isQualifiedName(name)) refuseToPrint(`${quote(name)} is not an XML name`);
    this.#checkedNames.add(name);
    return name;
  }
}

/** Whether an element has children, and no text but blanks beside elements. */
function holdsOnlyMarkup<N>(tree: Tree<N>, element: N): boolean {
  const hasElements = tree.firstChild(element) !== undefined;
  for (let child = tree.firstNode(element); child !== undefined; child = tree.nextNode(child)) {
    const type = tree.nodeType(child);
    const isMarkup = type === ELEMENT_NODE || type === COMMENT_NODE || type === INSTRUCTION_NODE;
    if (!isMarkup && !(type === TEXT_NODE && hasElements)) return false;
  }
  return hasElements ? isBlank(tree.text(element)) : tree.firstNode(element) !== undefined;
}

function assertDeclared(name: string, scope: NamespaceScope): void {
  if (scope.uriOf(name.slice(0, name.indexOf(':'))) !== undefined) return;
  refuseToPrint(`the prefix of ${quote(name)} has no namespace`);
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

function printLeaf<N>(tree: Tree<N>, node: N): string {
  const value = tree.nodeValue(node);
  switch (tree.nodeType(node)) {
    case TEXT_NODE:
    case ATTRIBUTE_NODE:
      return printText(value);
    case CDATA_NODE:
      assertLegalText(value);
      return /\]\]>|\r/.test(value) ? printText(value) : `<![CDATA[${value}]]>`;
    case COMMENT_NODE:
      assertLegalText(value);
      if (/--|-$/.test(value)) refuseToPrint(`a comment cannot hold ${quote(value)}`);
      return `<!--${value}-->`;
    case INSTRUCTION_NODE:
      return printInstruction(tree.nodeName(node), value);
    case DOCTYPE_NODE:
      return printDoctype(node as DocumentType);
    case ENTITY_REFERENCE_NODE:
      return `&${tree.nodeName(node)};`;
    default:
      return '';
  }
}

function printInstruction(target: string, data: string): string {
  assertLegalText(data);
  if (data.includes('?>')) refuseToPrint(`a processing instruction cannot hold ${quote(data)}`);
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

function refuseToPrint(problem: string): never {
  refuse('MALFORMED_XML', `the DOM cannot be printed as XML: ${problem}`, 'Mend or remove that node.');
}
