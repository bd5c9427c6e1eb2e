import { badStructure, type Position, quote } from '../../../errors/error.js';
import { isBlank } from '../../../xml/characters.js';
import { ELEMENT_NODE, isTextType } from '../../../xml/dom.js';
import { declaredPrefix } from '../../../xml/namespaces.js';
import { childrenOf, type Tree } from '../../../xml/tree.js';
import { PRIMITIVES } from '../../java-primitives.js';
import { missingAttribute, strayText } from '../model/java-errors.js';

export const DECODER = 'java.beans.XMLDecoder';
export const OWNER = 'owner';
/** A static method that does nothing. An object that nothing holds is written as its argument. */
export const IDLE_CALL = { class: 'java.util.Objects', method: 'isNull' } as const;

interface TagRule {
  readonly attributes: readonly string[];
  /** Its value is its text. */
  readonly holdsText: boolean;
}

function rules(tags: string, attributes: string, holdsText = false): Array<[string, TagRule]> {
  return tags.split(' ').map((tag) => [tag, { attributes: attributes.split(' '), holdsText }]);
}

const RULES = new Map([
  ...rules(`${Object.keys(PRIMITIVES).join(' ')} string class`, 'id', true),
  ...rules('char', 'id code', true),
  ...rules('null true false', 'id'),
  ...rules('java', 'id version class'),
  ...rules('object void', 'method class property id idref index field'),
  ...rules('array', 'id class length'),
  ...rules('var', 'id idref'),
  ...rules('new', 'id class'),
  ...rules('method field', 'id class name'),
  ...rules('property', 'id name index'),
]);

export function isKnownTag(tag: string): boolean {
  return RULES.has(tag);
}

/** An element of XMLDecoder's grammar, and what can be told by looking at it. */
export class BeanElement {
  readonly tree: Tree<unknown>;
  node: unknown;
  tag = '';
  id: string | undefined;
  idref: string | undefined;
  className: string | undefined;
  field: string | undefined;
  index: string | undefined;
  property: string | undefined;
  method: string | undefined;
  #rule: TagRule | undefined;
  #strayAttribute: string | undefined;

  constructor(tree: Tree<unknown>, node: unknown) {
    this.tree = tree;
    this.moveTo(node);
  }

  /** Makes this stand for another element of the tree. */
  moveTo(node: unknown): void {
    const { tree } = this;
    this.node = node;
    this.id = this.idref = this.className = this.field = this.index = this.property = this.method = undefined;
    this.tag = tree.localName(node);
    this.#rule = RULES.get(this.tag);
    this.#strayAttribute = undefined;
    for (let at = 0, count = tree.attributeCount(node); at < count; at++) {
      const name = tree.nodeName(tree.attributeNode(node, at));
      if (this.#rule?.attributes.includes(name)) this.#take(name, tree.attribute(node, name));
      else if (declaredPrefix(name) === undefined) this.#strayAttribute ??= name;
    }
  }

  #take(name: string, value: string | undefined): void {
    // <method name>, <field name> and <property name> are spelt as attributes on <object>.
    const meaning = name === 'name' ? this.tag : name;
    if (meaning === 'property') this.property = value;
    else if (meaning === 'class') this.className = value;
    else if (meaning === 'method') this.method = value;
    else if (meaning === 'idref') this.idref = value;
    else if (meaning === 'id') this.id = value;
    else if (meaning === 'index') this.index = value;
    else if (meaning === 'field') this.field = value;
  }

  attribute(name: string): string | undefined {
    return this.tree.attribute(this.node, name);
  }

  required(name: string): string {
    const value = this.attribute(name);
    if (value) return value;
    throw missingAttribute(this.tag, name);
  }

  get position(): Position | undefined {
    return this.tree.position(this.node);
  }

  get children(): BeanElement[] {
    return childrenOf(this.tree, this.node).map((child) => new BeanElement(this.tree, child));
  }

  get holdsText(): boolean {
    return this.#rule?.holdsText ?? false;
  }

  /** Its text, with one of `insertions` in the place of each argument inside. */
  text(insertions: readonly string[]): string {
    const { tree, node } = this;
    const own = tree.text(node);
    if (tree.firstChild(node) === undefined) return own;
    const children = this.children.values();
    let text = '';
    let next = 0;
    for (let part = tree.firstNode(node); part !== undefined; part = tree.nextNode(part)) {
      const type = tree.nodeType(part);
      if (isTextType(type)) text += tree.nodeValue(part);
      else if (type === ELEMENT_NODE && children.next().value?.isArgument) text += insertions[next++];
    }
    return text;
  }

  assertWellMade(): void {
    const { tag } = this;
    if (!this.#rule)
      throw badStructure(`XMLDecoder has no element <${tag}>`, 'Correct its name, or remove it.');
    const { attributes, holdsText } = this.#rule;
    const stray = this.#strayAttribute;
    if (stray !== undefined)
      throw badStructure(
        `<${tag}> has no attribute ${quote(stray)}`,
        `Use any of: ${attributes.join(', ')}.`,
      );
    const text = holdsText ? '' : this.tree.text(this.node);
    if (text !== '' && !isBlank(text)) throw strayText(tag, text);
  }

  get takesNoArguments(): boolean {
    const { tag } = this;
    if (tag === 'object' || tag === 'void') return (this.idref ?? this.field) !== undefined;
    return tag === 'java' || (tag === 'array' && this.attribute('length') !== undefined);
  }

  /** Whether it acts on the value of the element around it. */
  get needsTarget(): boolean {
    const { tag } = this;
    if (tag !== 'void' && tag !== 'object' && tag !== 'method' && tag !== 'field') return tag === 'property';
    return this.className === undefined && (this.idref === undefined || this.field !== undefined);
  }

  /** Whether it hands its value to the element around it. */
  get isArgument(): boolean {
    const { tag } = this;
    if (tag === 'object' || tag === 'array') return true;
    if (tag === 'void' || tag === 'property' || tag === 'java' || this.id !== undefined) return false;
    if (tag !== 'method' && tag !== 'field') return true;
    // The element around it has been evaluated by now and takes no more arguments, so this must return nothing.
    if (this.className === undefined) return false;
    return (
      tag === 'method' || this.children.every((child) => child.tag === 'void' || child.tag === 'property')
    );
  }
}
