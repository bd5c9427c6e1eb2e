import { refuse } from '../../../errors/error.js';
import type { Markup } from '../../../xml/printer.js';
import { elementNamesOf, FieldGroup, layoutOf, namesOf, rootNames } from '../model/layout.js';
import {
  type Field,
  isModel,
  type Model,
  takesEmptyAsNull,
  textVariant,
  type Variant,
} from '../model/model.js';
import { isSameName, type Name, XSI_TYPE } from '../model/qualified-names.js';
import { type Component, SchemaFile } from './schema-file.js';
import { SimpleTypes } from './simple-types.js';
import { extension, occurs, sequenceOf, type XsAttributes, xs } from './xs.js';

export function printSchemas(root: Model): Record<string, string> {
  return Object.fromEntries(new Schemas(root).files.map((file) => [file.fileName, file.print()]));
}

export function printSchema(root: Model): string {
  const [main, ...others] = Object.values(printSchemas(root));
  if (others.length === 0) return main as string;
  refuse(
    'BAD_ARGUMENT',
    `the mapping of ${root.type.name} has ${others.length + 1} namespaces, and XML Schema needs a file for each`,
    'Call `xsdFiles`.',
  );
}

/** An element's or attribute's declaration, for whichever file it ends up in. */
type Declare = (file: SchemaFile, attributes: XsAttributes) => Markup;

/** The parts of a complex type. */
interface TypeContent {
  readonly particles: Markup[];
  readonly attributes: Markup[];
  readonly text: Field | undefined;
}

class Schemas {
  readonly files: SchemaFile[] = [];
  readonly #main: SchemaFile;
  readonly #simple: SimpleTypes;
  readonly #types = new Map<Model, Component>();
  readonly #fields: readonly Field[];

  constructor(root: Model) {
    const roots = rootNames(root);
    this.#main = this.#fileOf(roots[0]?.[0].namespace ?? null);
    this.#simple = new SimpleTypes(this.#main);
    const models = [...reachableModels(root)];
    this.#fields = models.flatMap((model) => model.ownFields);
    // These names appear in documents, as `xsi:type`, so no other type may take them.
    for (const model of models.filter((model) => model.base && usesXsiType(model)))
      this.#types.set(model, this.#fileOf(model.typeName.namespace).claim(model.typeName.localName));
    for (const model of models) {
      const home = usesXsiType(model) ? this.#fileOf(model.typeName.namespace) : this.#main;
      if (!this.#types.has(model)) this.#types.set(model, home.reserve(model.typeName.localName));
    }

    for (const [{ localName, namespace }, model] of roots) {
      const file = this.#fileOf(namespace);
      file.define(xs('element', { name: localName, type: this.#typeOf(file, model) }));
    }
    for (const [model, { file, name }] of this.#types) file.define(this.#modelType(file, name, model));
    for (const file of this.files) this.#main.import(file);
  }

  #fileOf(namespace: string | null): SchemaFile {
    const file = this.files.find((known) => known.namespace === namespace);
    if (file) return file;
    this.files.push(new SchemaFile(namespace, this.files.length));
    return this.files.at(-1) as SchemaFile;
  }

  #typeOf(file: SchemaFile, model: Model): string {
    return file.mention(this.#types.get(model) as Component);
  }

  #modelType(file: SchemaFile, name: string, model: Model): Markup {
    const { marker } = model;
    const base = usesXsiType(model) ? model.base : undefined;
    const fields = base ? model.ownFields : model.fields;
    const content = this.#content(file, layoutOf(model).root, model, fields);
    if (!base) content.attributes.push(...this.#keysOf(file, model));
    if (marker !== 'element' && marker !== XSI_TYPE) {
      content.attributes.push(xs('attribute', { name: marker.localName, type: 'xs:string' }));
      this.#admitSubclasses(file, model, content);
    }

    // One type of a family cannot have text as simple content, and another have it between elements.
    const relatives = marker === 'element' ? [model] : model.root.family;
    const groups = relatives.map((member) => layoutOf(member).root);
    const isSimple = groups.every(({ text, parts }) => text && parts.length === 0);
    const mixed = !isSimple && groups.some(({ text }) => text) && 'true';
    if (!base) return this.#complexType(file, { name, mixed }, content);
    const added = [sequenceOf(content.particles), ...content.attributes];
    return extension({ name, mixed }, isSimple, this.#typeOf(file, base), added);
  }

  #complexType(file: SchemaFile, own: XsAttributes, { particles, attributes, text }: TypeContent): Markup {
    if (text && particles.length === 0 && !own.mixed) {
      const base = this.#simple.mention(file, textVariant(text).type, text.name, !text.required);
      return extension(own, true, base, attributes);
    }
    const mixed = own.mixed || (text && 'true');
    return xs('complexType', { ...own, mixed }, sequenceOf(particles), ...attributes);
  }

  /** What `fields` put in `group`. A wrapper belongs to the first of its fields. */
  #content(file: SchemaFile, group: FieldGroup, model: Model, fields: readonly Field[]): TypeContent {
    const isOwn = (part: Field | FieldGroup): boolean =>
      fields.includes(part instanceof FieldGroup ? (part.fields[0] as Field) : part);
    const mayBeBare = group === layoutOf(model).root && this.#mayBeNull(model);
    const attributes = group.attributes
      .filter(isOwn)
      .map((field) => this.#attributeField(file, field, field.required && !mayBeBare));
    const length = group.fields.find((field) => layoutOf(model).groupOf(field) === group)?.length;
    if (length) attributes.push(xs('attribute', { name: length.localName, type: 'xs:nonNegativeInteger' }));
    const particles = group.parts
      .filter(isOwn)
      .map((part) =>
        part instanceof FieldGroup ? this.#wrapper(file, part, model) : this.#field(file, part, model),
      );
    return { particles, attributes, text: group.text };
  }

  /** Whether a null may stand for it. A null's element lacks even the required attributes, so none can be required. */
  #mayBeNull({ family }: Model): boolean {
    return this.#holdersOf(family).some((field) => field.nillable || field.emptyItemsAsNull);
  }

  #holdersOf(models: readonly Model[]): Field[] {
    return this.#fields.filter((field) =>
      field.variants().some(({ type }) => models.includes(type as Model)),
    );
  }

  #wrapper(file: SchemaFile, group: FieldGroup, model: Model): Markup {
    const name = group.name as Name;
    const depth = group.fields[0]?.wrappers.indexOf(name) as number;
    const isExtended = (model.marker === 'element' ? [] : model.family.slice(1)).some(({ ownFields }) =>
      ownFields.some(({ wrappers }) => isSameName(wrappers[depth], name)),
    );
    const isRequired = group.fields.some(({ required }) => required);
    return this.#element(file, name, occurs(isRequired), (home, attributes) => {
      // A derived type can only append, so a wrapper that a subclass adds to goes unchecked.
      if (isExtended) return xs('element', attributes);
      const content = this.#content(home, group, model, group.fields);
      return xs('element', attributes, this.#complexType(home, {}, content));
    });
  }

  #field(file: SchemaFile, field: Field, model: Model): Markup {
    const times = occurs(field.required && !layoutOf(model).ownsWrapper(field), field.shape !== 'single');
    if (field.keys?.place === 'name') {
      const namespace = field.variants()[0]?.name?.namespace ?? '##local';
      return xs('any', { namespace, processContents: 'skip', ...times });
    }
    const elements = field
      .variants()
      .flatMap((variant) =>
        namesOf(variant).map(([name, type]) => ({ name, declare: this.#item(field, variant, type) })),
      );
    const [only] = elements;
    if (only && elements.length === 1) return this.#element(file, only.name, times, only.declare);
    const alternatives = elements.map(({ name, declare }) => this.#element(file, name, {}, declare));
    return xs('choice', times, ...alternatives);
  }

  #item(field: Field, { type }: Variant, model: Model | undefined): Declare {
    return (file, given) => {
      const attributes = { ...given, nillable: field.nillable && 'true' };
      if (isModel(type)) return xs('element', { ...attributes, type: this.#typeOf(file, model as Model) });
      const base = this.#simple.mention(file, type, field.name, takesEmptyAsNull(field));
      const { keys } = field;
      if (typeof keys?.place !== 'object') return xs('element', { ...attributes, type: base });
      const key = this.#attribute(file, keys.place, true, (home) =>
        this.#simple.mention(home, keys.type, 'key'),
      );
      return xs('element', attributes, extension({}, true, base, [key]));
    };
  }

  /** The keys that maps and sparse arrays put on objects. A derived type for them would make `xsi:type` invalid. */
  #keysOf(file: SchemaFile, model: Model): Markup[] {
    const places = this.#holdersOf(model.root.family).map(({ keys }) => keys?.place);
    const names = distinct(places.filter((place) => typeof place === 'object'));
    return names.map((name) => this.#attribute(file, name, false));
  }

  /** XML Schema 1.0 cannot choose a type by an attribute, so the subclasses' names are allowed, unchecked. */
  #admitSubclasses(file: SchemaFile, model: Model, content: TypeContent): void {
    const own = layoutOf(model).root;
    const groups = model.family.slice(1).map((member) => layoutOf(member).root);
    const attributes = groups.flatMap((group) =>
      group.attributes.filter((field) => !own.attributes.includes(field)),
    );
    for (const name of distinct(attributes.map((field) => textVariant(field).name)))
      content.attributes.push(this.#attribute(file, name, false));

    const names = groups
      .flatMap(({ parts }) => parts)
      .flatMap((part) => (part instanceof FieldGroup ? [part.name as Name] : elementNamesOf(part)))
      .filter((name) => !own.find(name));
    const elements = distinct(names).map((name) =>
      this.#element(file, name, {}, (_, given) => xs('element', { ...given, nillable: 'true' })),
    );
    if (elements.length > 0) content.particles.push(xs('choice', occurs(false, true), ...elements));
  }

  /** An element of another namespace is declared in that one's file, in a group that keeps it local. */
  #element(file: SchemaFile, { localName, namespace }: Name, times: XsAttributes, declare: Declare): Markup {
    if (namespace === file.namespace) return declare(file, { name: localName, ...times });
    if (namespace === null) return declare(file, { name: localName, form: 'unqualified', ...times });
    const home = this.#fileOf(namespace);
    const group = home.reserve(localName);
    home.define(xs('group', { name: group.name }, xs('sequence', {}, declare(home, { name: localName }))));
    return xs('group', { ref: file.mention(group), ...times });
  }

  #attributeField(file: SchemaFile, field: Field, isRequired: boolean): Markup {
    const { name, type } = textVariant(field);
    return this.#attribute(file, name, isRequired, (home) =>
      this.#simple.mention(home, type, field.name, field.emptyAsNull),
    );
  }

  #attribute(
    file: SchemaFile,
    name: Name,
    isRequired: boolean,
    typeIn?: (file: SchemaFile) => string,
  ): Markup {
    const { localName, namespace } = name;
    // The `xsi` attributes are built in, and validators refuse a schema that declares them.
    if (namespace === XSI_TYPE.namespace) return [];
    const home = namespace === null ? file : this.#fileOf(namespace);
    const form = namespace !== null && 'qualified';
    const use = isRequired && 'required';
    const declaration = xs('attribute', { name: localName, type: typeIn?.(home), form, use });
    if (home === file) return declaration;
    const group = home.reserve(localName);
    home.define(xs('attributeGroup', { name: group.name }, declaration));
    return xs('attributeGroup', { ref: file.mention(group) });
  }
}

function usesXsiType({ marker, root }: Model): boolean {
  return marker === XSI_TYPE && root.family.length > 1;
}

function distinct(names: readonly Name[]): Name[] {
  return names.filter((name, index) => names.findIndex((other) => isSameName(other, name)) === index);
}

/** The models that a document of `start` may hold, itself first. */
function reachableModels(start: Model): Set<Model> {
  const found = new Set([start]);
  for (const model of found) {
    for (const relative of model.root.family) found.add(relative);
    for (const { type } of model.fields.flatMap((field) => field.variants()))
      if (isModel(type)) found.add(type);
  }
  return found;
}
