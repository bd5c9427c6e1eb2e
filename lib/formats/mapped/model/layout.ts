import { badMapping, type Field, holdsId, isModel, type Model, textVariant, type Variant } from './model.js';
import { isSameName, type Name, namespacesOf } from './qualified-names.js';

/** What a child element is taken for. */
export interface ElementMatch {
  readonly field: Field;
  readonly variant: Variant;
  readonly name: Name;
  /** The mapping that the element's name alone stands for. */
  readonly model: Model | undefined;
}

/** An object's own element or one of its wrappers, and the fields that stand right in it. */
export class FieldGroup {
  readonly name: Name | undefined;
  readonly attributes: Field[] = [];
  text: Field | undefined;
  /** Fields that are elements, and wrappers, in order. */
  readonly parts: Array<Field | FieldGroup> = [];
  /** Every field in it, at any depth. */
  readonly fields: Field[] = [];
  /** What its child elements are taken for, by their local names. */
  readonly claims = new Map<string, Array<ElementMatch | FieldGroup>>();
  /** For a map whose keys are its elements' names. */
  wildcard: ElementMatch | undefined;

  constructor(name: Name | undefined) {
    this.name = name;
  }

  find(element: Name): ElementMatch | FieldGroup | undefined {
    const { wildcard } = this;
    if (!wildcard) return this.named(element);
    return namespacesOf(wildcard.variant.name as Name).includes(element.namespace) ? wildcard : undefined;
  }

  named(name: Name): ElementMatch | FieldGroup | undefined {
    return this.claims.get(name.localName)?.find((claim) => isSameName(claim.name, name));
  }
}

/** The element names that a variant answers to, each with the mapping that it stands for. */
export function namesOf({ name, type }: Variant): Array<[Name, Model | undefined]> {
  if (!isModel(type)) return [[name as Name, undefined]];
  const others = type.marker === 'element' ? type.family.slice(1) : [];
  return [[name as Name, type], ...others.map((model): [Name, Model] => [model.name as Name, model])];
}

export function elementNamesOf(field: Field): Name[] {
  return field.variants().flatMap((variant) => namesOf(variant).map(([name]) => name));
}

/** The names that a document's root may have. */
export function rootNames(model: Model): Array<[Name, Model]> {
  const names = namesOf({ name: model.name, type: model }).filter(([name]) => name !== undefined);
  if (names.length > 0) return names as Array<[Name, Model]>;
  throw badMapping(model.type.name, 'it has no `element`, and so cannot be a root', 'Give it an `element`.');
}

let layouts = new WeakMap<Model, FieldLayout>();

export function layoutOf(model: Model): FieldLayout {
  if (!layouts.has(model)) layouts.set(model, new FieldLayout(model));
  return layouts.get(model) as FieldLayout;
}

/** Tells the base mappings of a new subclass. It may add element names to any layout, so all are made anew. */
export function addSubclass(model: Model): void {
  for (let base = model.base; base; base = base.base) base.family.push(model);
  layouts = new WeakMap();
}

/** The tree of wrappers that a mapping's fields make. Building it finds the fields that clash. */
export class FieldLayout {
  readonly root = new FieldGroup(undefined);
  readonly #model: Model;
  readonly #groups = new Map<Field, FieldGroup>();

  constructor(model: Model) {
    this.#model = model;
    for (const field of model.fields) this.#add(field);
    for (const field of model.fields) {
      if (this.ownsWrapper(field)) continue;
      if (field.length || field.keys?.place === 'name')
        this.#refuse(field, 'it needs a wrapper to itself', 'Give it a `wrapper` that no other field has.');
    }
  }

  groupOf(field: Field): FieldGroup {
    return this.#groups.get(field) as FieldGroup;
  }

  /** Whether a collection has a wrapper to itself. Only then does an empty one differ from an absent one. */
  ownsWrapper(field: Field): boolean {
    return field.shape !== 'single' && field.wrappers.length > 0 && this.groupOf(field).fields.length === 1;
  }

  /** Whether a document that lacks the field is read as its empty value, as for a list without a wrapper. */
  isNeverAbsent(field: Field): boolean {
    if (field.place !== 'text') return field.shape !== 'single' && !this.ownsWrapper(field);
    const { schema, isOpaque, keepsBlanks, collection } = textVariant(field).type;
    if (field.emptyAsNull || isOpaque) return field.emptyAsNull;
    return collection !== undefined || keepsBlanks || schema === 'base64Binary';
  }

  #add(field: Field): void {
    let group = this.root;
    group.fields.push(field);
    for (const name of field.wrappers) {
      let wrapper = group.named(name);
      if (!(wrapper instanceof FieldGroup)) {
        wrapper = new FieldGroup(name);
        this.#claim(group, name, wrapper, field);
        group.parts.push(wrapper);
      }
      group = wrapper;
      group.fields.push(field);
    }
    this.#groups.set(field, group);

    if (field.place === 'element') this.#addElements(group, field);
    else if (field.place === 'attribute') this.#addAttribute(group, field);
    else if (group.text) this.#refuse(field, `${group.text.name} is the text already`, 'Map the text once.');
    else group.text = field;

    if (holdsId(field) && (field !== this.#model.idField || field.shape !== 'single'))
      this.#refuse(field, 'an object has one ID at most', "Give it the type 'string'.");
  }

  #addElements(group: FieldGroup, field: Field): void {
    group.parts.push(field);
    for (const variant of field.variants()) {
      const { type } = variant;
      const place = field.keys?.place;
      if (isModel(type) && typeof place === 'object') this.#refuseKeyClash(field, type, place);
      if (isModel(type) && place === 'name' && type.marker === 'element')
        this.#refuse(
          field,
          "an element's name cannot be both its key and its class",
          'Map the keys to an attribute.',
        );
      for (const [name, model] of namesOf(variant)) {
        if (place === 'name') group.wildcard ??= { field, variant, name, model };
        else this.#claim(group, name, { field, variant, name, model }, field);
      }
    }
  }

  #refuseKeyClash(field: Field, type: Model, key: Name): void {
    const attributes = type.family.flatMap((model) => model.ownFields).filter(isOwnAttribute);
    if (attributes.some((other) => isSameName(textVariant(other).name, key)))
      this.#refuse(field, `its items map the attribute ${key.localName} too`, 'Map the attribute once.');
  }

  #addAttribute(group: FieldGroup, field: Field): void {
    const { name } = textVariant(field);
    const { marker } = this.#model;
    const isMarker = group === this.root && marker !== 'element' && isSameName(marker, name);
    if (isMarker || group.attributes.some((other) => isSameName(textVariant(other).name, name)))
      this.#refuse(field, `the attribute ${name.localName} is taken`, 'Map each attribute once.');
    group.attributes.push(field);
  }

  #claim(group: FieldGroup, name: Name, claim: ElementMatch | FieldGroup, field: Field): void {
    if (group.named(name))
      this.#refuse(field, `the element <${name.localName}> is taken`, 'Map each element name once.');
    group.claims.set(name.localName, [...(group.claims.get(name.localName) ?? []), claim]);
  }

  #refuse(field: Field, problem: string, remedy: string): never {
    throw badMapping(`${this.#model.type.name}.${field.name}`, problem, remedy);
  }
}

function isOwnAttribute(field: Field): boolean {
  return field.place === 'attribute' && field.wrappers.length === 0 && !field.isDeferred;
}
