import { CATEGORIES, OWN_ATTRIBUTES, RESERVED_ATTRIBUTES } from '../../archive/vocabulary.js';
import { XmlArchiveError } from '../../errors/error.js';
import { isBlank } from '../../xml/characters.js';
import { type Element, isElement, isText, type Node } from '../../xml/dom.js';
import { printNode } from '../../xml/serialize.js';
import { domTree } from '../../xml/tree.js';

interface GuardedElement {
  /** The current element of the hook that asked. */
  readonly holder: Element;
  readonly attributes: ReadonlyMap<string, string>;
  readonly ownChildren: Set<Node>;
}

/** The elements that running hooks were given. What a hook adds must not change what is read. */
export class ElementGuard {
  readonly #exposed = new Map<Element, GuardedElement>();

  expose(element: Element, holder: Element): Element {
    if (!this.#exposed.has(element)) {
      const attributes = new Map(Array.from(element.attributes, ({ name, value }) => [name, value]));
      this.#exposed.set(element, {
        holder,
        attributes,
        ownChildren: new Set(Array.from(element.childNodes)),
      });
    }
    return element;
  }

  noteOwnChild(parent: Element, child: Node): void {
    if (this.#exposed.size > 0) this.#exposed.get(parent)?.ownChildren.add(child);
  }

  forget(parent: Element, removed: readonly Node[]): void {
    for (const child of removed) this.#exposed.get(parent)?.ownChildren.delete(child);
  }

  audit(holder: Element): void {
    for (const [element, guarded] of this.#exposed) {
      if (guarded.holder !== holder) continue;
      this.#exposed.delete(element);
      auditAttributes(element, guarded);
      auditChildren(element, guarded);
    }
  }
}

function misuse(problem: string): XmlArchiveError {
  return new XmlArchiveError('HOOK_MISUSE', `its hook ${problem}`, {
    remedy: 'Add attributes and elements under names of your own, and leave the rest as it is.',
  });
}

function auditAttributes(element: Element, { attributes }: GuardedElement): void {
  const tag = attributes.get('extends') ?? domTree.localName(element);
  for (const name of [...RESERVED_ATTRIBUTES, ...(OWN_ATTRIBUTES[tag] ?? [])]) {
    if (domTree.attribute(element, name) !== attributes.get(name))
      throw misuse(`changed the attribute "${name}"`);
  }
  printNode(element.cloneNode(false));
}

function auditChildren(element: Element, { holder, ownChildren, attributes }: GuardedElement): void {
  const children = Array.from(element.childNodes);
  const kept = children.filter((child) => ownChildren.has(child));
  if ([...ownChildren].some((child, index) => child !== kept[index]))
    throw misuse('moved or removed what was written');

  const tag = domTree.localName(element);
  const isSection =
    tag === 'object' || tag === 'superclass' || (!CATEGORIES.has(tag) && !attributes.has('extends'));
  for (const child of children) {
    if (ownChildren.has(child)) continue;
    printNode(child);
    if (isText(child) && !(element === holder && isBlank(child.nodeValue ?? ''))) {
      throw misuse('put text directly into an element of the archive');
    }
    if (!isElement(child) || child.namespaceURI !== element.namespaceURI) continue;
    const looksLikeOurs =
      CATEGORIES.has(domTree.localName(child)) ||
      ['field', 'objectID', 'objectREF'].some((a) => child.hasAttribute(a));
    if (looksLikeOurs || !isSection || element !== holder) child.setAttribute('foreign', 'true');
  }
}
