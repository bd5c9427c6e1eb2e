import { isBlank } from '../../../xml/characters.js';
import { type ElementMatch, FieldGroup, type FieldLayout } from '../model/layout.js';
import { type Field, textVariant } from '../model/model.js';
import { isSameName, XSI_NIL } from '../model/qualified-names.js';
import type { SourceElement } from './source-document.js';

const NONE: readonly SourceElement[] = [];

export function isNil(element: SourceElement): boolean {
  const said = element.findAttribute(XSI_NIL)?.value.trim();
  return said === 'true' || said === '1';
}

/** Whether an item's element has no content, and no attribute but its key. */
export function isEmptyItem({ keys }: Field, { children, text, attributes }: SourceElement): boolean {
  const key = typeof keys?.place === 'object' ? keys.place : undefined;
  const isBare = attributes.every((name) => isSameName(name, key));
  return isBare && children.length === 0 && isBlank(text);
}

/** The children of an object's element, and those of its wrappers, grouped by the field or wrapper that maps them. */
export class FieldElements {
  /** The further elements for a field or wrapper that takes only one. */
  readonly repeated: SourceElement[] = [];
  /** The elements whose content is partly in an external entity. */
  readonly incomplete: SourceElement[] = [];
  readonly #layout: FieldLayout;
  readonly #found = new Map<Field | FieldGroup, SourceElement[]>();
  #skipped: Map<Field | FieldGroup, SourceElement[]> | undefined;

  constructor(layout: FieldLayout, element: SourceElement | undefined) {
    this.#layout = layout;
    if (!element) return;
    this.#found.set(layout.root, [element]);
    this.#sort(layout.root, element);
  }

  elementsOf(part: Field | FieldGroup): readonly SourceElement[] {
    return this.#found.get(part) ?? NONE;
  }

  /** The elements that reading skipped. Writing treats them as unmapped, unless they would get in the way. */
  skippedOf(part: Field | FieldGroup): readonly SourceElement[] {
    return this.#skipped?.get(part) ?? NONE;
  }

  /** Those of a field's elements that give it its value. Where names are keys, the last of each name counts. */
  itemsOf(field: Field): readonly SourceElement[] {
    const elements = this.elementsOf(field);
    if (field.keys?.place !== 'name') return elements;
    const last = new Map(elements.map((element) => [element.localName, element]));
    return elements.filter((element) => last.get(element.localName) === element);
  }

  /** The element that directly holds the field: the object's own, or a wrapper. */
  holderOf(field: Field): SourceElement | undefined {
    return this.elementsOf(this.#layout.groupOf(field))[0];
  }

  /** The variant of `field` that has the name of `element`, if there is one. */
  matchOf(field: Field, element: SourceElement): ElementMatch | undefined {
    const match = this.#layout.groupOf(field).find(element);
    return match instanceof FieldGroup || match?.field !== field ? undefined : match;
  }

  /** The text of a field that is an attribute or text. Blanks alone count only where they can be a value. */
  textOf(field: Field): string | undefined {
    const holder = this.holderOf(field);
    const { name, type } = textVariant(field);
    if (!holder || field.place === 'attribute') return holder?.findAttribute(name)?.value;
    const isEmpty = type.keepsBlanks && !type.isOpaque ? holder.text === '' : isBlank(holder.text);
    return isEmpty ? undefined : holder.text;
  }

  has(field: Field): boolean {
    if (field.place !== 'element') return this.textOf(field) !== undefined;
    return this.#found.has(this.#layout.ownsWrapper(field) ? this.#layout.groupOf(field) : field);
  }

  /** Whether to keep a wrapper when none of its fields is written: it had none of them, or has other content. */
  keepsWrapper(group: FieldGroup): boolean {
    const [wrapper] = this.elementsOf(group);
    if (
      !wrapper ||
      group.fields.some((field) => this.#layout.ownsWrapper(field) && this.holderOf(field) === wrapper)
    )
      return false;
    const mapped = group.attributes.filter((field) => this.has(field));
    return (
      !group.fields.some((field) => this.has(field)) ||
      wrapper.attributes.length + wrapper.declarations.length > mapped.length ||
      (!group.text && !isBlank(wrapper.text)) ||
      wrapper.gaps().some((gap) => /<(!--|\?)/.test(gap)) ||
      wrapper.children.some((child) => !group.find(child) || child.skipped === 'failed') ||
      group.parts.some((part) => part instanceof FieldGroup && this.keepsWrapper(part))
    );
  }

  #sort(group: FieldGroup, parent: SourceElement): void {
    const { chosenNamespaces } = parent.document;
    if (parent.unreadEntity !== undefined) this.incomplete.push(parent);
    for (const field of group.attributes) {
      const { name } = textVariant(field);
      const attribute = name.namespaces && parent.findAttribute(name);
      if (attribute) chosenNamespaces.add(attribute.namespace);
    }
    for (const child of parent.children) {
      const match = group.find(child);
      if (!match) continue;
      if (match.name?.namespaces) chosenNamespaces.add(child.namespace);
      const part = match instanceof FieldGroup ? match : match.field;
      const [first] = this.elementsOf(part);
      if (first && (part instanceof FieldGroup || part.shape === 'single')) {
        child.skipped = first;
        this.repeated.push(child);
      }
      if (child.skipped) this.#skipped ??= new Map();
      const lists = (child.skipped && this.#skipped) || this.#found;
      if (!lists.get(part)?.push(child)) lists.set(part, [child]);
      if (part instanceof FieldGroup && !child.skipped) this.#sort(part, child);
    }
  }
}
