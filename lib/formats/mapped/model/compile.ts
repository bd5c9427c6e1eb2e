import { isNativeCode, readClassSource } from '../../../classes/hints/source.js';
import type { Class } from '../../../classes/hooks.js';
import { quote } from '../../../errors/error.js';
import { isLegalText, isLocalName } from '../../../xml/characters.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../../../xml/dom.js';
import type { TextAdapter } from '../spec.js';
import { isSameName, type Name, XSI_TYPE } from '../text/names.js';
import {
  badMapping,
  Entry,
  type Field,
  holdsId,
  isModel,
  type Keys,
  propertyAccess,
  type Variant,
} from './field.js';
import { Model, type ModelParts, models } from './model.js';
import { adapted, enumeration, isScalar, listOf, reference, SCALARS, type Scalar } from './scalars.js';

// The specs as plain JavaScript may pass them: spec.ts says what they mean.

export interface Naming {
  namespace?: string | null | undefined;
  prefix?: string | undefined;
}

export interface LooseMapping extends Naming {
  element?: string | undefined;
  fields: Record<string, LooseField | undefined>;
  extends?: object | undefined;
  subclassBy?: 'xsi:type' | 'element' | { attribute: string } | undefined;
  typeName?: string | undefined;
  create?: ModelParts['create'] | undefined;
}

export interface LooseField extends Naming {
  element?: string;
  attribute?: string;
  text?: boolean;
  choice?: LooseField[];
  type?: unknown;
  list?: boolean;
  sparse?: { index: string; length?: string; fill?: unknown };
  map?: { key: LooseField | 'name'; value?: LooseField };
  wrapper?: string;
  wrapperNamespace?: string | null;
  required?: boolean;
  default?: unknown;
  nillable?: boolean;
  emptyAsNull?: boolean;
  emptyItemsAsNull?: boolean;
}

const MAPPING_OPTIONS = 'element namespace prefix fields extends subclassBy typeName create';
const VARIANT_OPTIONS = 'element namespace prefix type';
const FIELD_OPTIONS = `${VARIANT_OPTIONS} attribute text choice list sparse map wrapper wrapperNamespace required default nillable emptyAsNull emptyItemsAsNull`;

/** Checks one class's or field's spec, and says whose it was where it is wrong. */
class Checker {
  readonly subject: string;

  constructor(subject: string) {
    this.subject = subject;
  }

  fail(problem: string, remedy: string): never {
    throw badMapping(this.subject, problem, remedy);
  }

  options(spec: unknown, known: string): void {
    const names = known.split(' ');
    const remedy = `Give an object with some of: ${names.join(', ')}.`;
    if (typeof spec !== 'object' || spec === null) this.fail(`expected an object, but found ${spec}`, remedy);
    const unknown = Object.keys(spec).find((name) => !names.includes(name));
    if (unknown !== undefined) this.fail(`there is no option \`${unknown}\``, remedy);
  }

  /** The namespace is `own`'s if it says one, and otherwise `outer`'s. */
  name(localName: unknown, own: Naming, outer: Naming = {}): Name {
    if (typeof localName !== 'string' || !isLocalName(localName)) {
      this.fail(
        `${quote(String(localName))} is not the name of an element or attribute`,
        'Give the name without a prefix, and its namespace as `namespace`.',
      );
    }
    const namespace = (own.namespace === undefined ? outer.namespace : own.namespace) || null;
    const prefix = own.prefix ?? (namespace === outer.namespace ? outer.prefix : undefined);
    if (
      namespace !== null &&
      (typeof namespace !== 'string' || !isLegalText(namespace) || namespace === XMLNS_NAMESPACE)
    )
      this.fail(`${quote(String(namespace))} cannot be a namespace`, 'Give its URI as a string.');
    if (prefix !== undefined && (!isLocalName(prefix) || prefix === 'xmlns'))
      this.fail(`${quote(prefix)} cannot be a prefix`, 'Give a name without a colon.');
    return { localName, namespace, prefix };
  }
}

/** What no spec can express. */
export interface Extras {
  /** Takes the place of compiling `spec.fields`. */
  fields(naming: Name): Field[];
  isChoice: boolean;
}

export function compileModel(type: Class, spec: LooseMapping, extras?: Extras): Model {
  const check: Checker = new Checker(isClass(type) ? type.name : String(type));
  if (!isClass(type)) check.fail('it is not a class', 'Pass the class itself.');
  check.options(spec, MAPPING_OPTIONS);
  if (typeof spec.fields !== 'object' || spec.fields === null)
    check.fail('it has no `fields`', 'Give `fields`, even if it is empty.');
  const base = baseOf(type, spec, check);
  const naming = check.name('type', spec, base?.typeName);
  const name = spec.element === undefined ? base?.name : check.name(spec.element, naming);
  const marker = base?.marker ?? markerOf(spec, check);
  const typeName = { ...naming, localName: spec.typeName ?? type.name };
  if (base) refuseTwin(base, marker, marker === 'element' ? name : typeName, check);

  const specs = Object.entries(spec.fields).filter(
    (entry): entry is [string, LooseField] => entry[1] !== undefined,
  );
  const ownFields =
    extras?.fields(naming) ?? specs.map(([key, field]) => compileField(type.name, key, field, naming));
  const names = [...(base?.fields ?? []), ...ownFields].map((field) => field.name);
  const repeated = names.find((field, index) => names.indexOf(field) < index);
  if (repeated) check.fail(`${repeated} is mapped twice, its base mappings counted`, 'Map each field once.');

  const create = spec.create ?? defaultCreation(type, check);
  if (create !== 'new' && create !== 'blank' && typeof create !== 'function')
    check.fail(`\`create\` cannot be ${quote(String(create))}`, "Give 'new', 'blank' or a function.");
  return new Model({ type, name, typeName, base, ownFields, marker, create, isChoice: extras?.isChoice });
}

function isClass(value: unknown): boolean {
  return typeof value === 'function' && value.prototype !== undefined;
}

/** As for archives: the constructor runs if none in the chain takes parameters. */
function defaultCreation(type: Class, check: Checker): 'new' | 'blank' {
  const chain: Array<Class & { length: number }> = [];
  for (let at = type as never; isClass(at) && !isNativeCode(at); at = Object.getPrototypeOf(at) as never)
    chain.push(at);
  if (chain.every(({ length }) => length === 0)) return 'new';
  if (!chain.some((member) => readClassSource(member).hasPrivateMembers)) return 'blank';
  return check.fail(
    'its constructor takes parameters, and without it an instance would lack its #private members',
    "Give `create`: 'new', or a function that calls the constructor.",
  );
}

function baseOf(type: Class, spec: LooseMapping, check: Checker): Model | undefined {
  if (spec.extends === undefined) return undefined;
  const base =
    models.get(spec.extends) ?? check.fail('`extends` is not a mapping', "Pass the base class's mapping.");
  const { prototype } = base.type;
  if (prototype !== type.prototype && !Object.prototype.isPrototypeOf.call(prototype, type.prototype))
    check.fail(`it does not extend ${base.type.name}`, 'Pass the mapping of one of its base classes.');
  if (spec.subclassBy !== undefined) check.fail('only a base mapping has `subclassBy`', 'Move it there.');
  return base;
}

function markerOf({ subclassBy = 'xsi:type' }: LooseMapping, check: Checker): Name | 'element' {
  if (subclassBy === 'xsi:type') return XSI_TYPE;
  if (subclassBy === 'element') return subclassBy;
  if (subclassBy?.attribute !== undefined) return check.name(subclassBy.attribute, {});
  check.fail('`subclassBy` is not understood', "Give 'xsi:type', 'element' or { attribute }.");
}

function refuseTwin(base: Model, marker: Name | 'element', mark: Name | undefined, check: Checker): void {
  const option = marker === 'element' ? 'element' : 'typeName';
  const remedy = `Give it its own \`${option}\`.`;
  if (!mark?.localName) check.fail('nothing tells it from its base', remedy);
  if (marker === XSI_TYPE) check.name(mark.localName, {});
  const twin = base.root.family.find(({ name, typeName }) => {
    if (marker === 'element') return isSameName(name, mark);
    return marker === XSI_TYPE ? isSameName(typeName, mark) : typeName.localName === mark.localName;
  });
  if (twin) check.fail(`${twin.type.name} has the \`${option}\` ${quote(mark.localName)} too`, remedy);
}

export function compileField(owner: string, name: string, spec: LooseField, outer: Naming): Field {
  const check: Checker = new Checker(`${owner}.${name}`);
  check.options(spec, FIELD_OPTIONS);
  if (name === '__proto__') check.fail('that is not a field', 'Use another name.');
  const place = placeOf(spec, check);
  const shape = shapeOf(spec, place, check);
  const ownWrapper = spec.wrapperNamespace === undefined && place === 'element';
  const wrapperNaming = ownWrapper ? spec : { namespace: spec.wrapperNamespace };
  const entry = spec.map?.value && compileEntry(check.subject, spec.map, check.name('entry', spec, outer));

  const compile = (): Variant[] =>
    (spec.choice ?? [spec]).map((option) => {
      if (spec.choice) check.options(option, VARIANT_OPTIONS);
      const type = entry ?? compileType(option.type, check);
      const naming =
        option.namespace === undefined ? { ...spec, ...option, namespace: spec.namespace } : option;
      if (place !== 'element') return compileTextVariant(spec, type, outer, check);
      if (isModel(type) && spec.emptyAsNull && shape === 'single')
        check.fail('`emptyAsNull` is for text and collections', 'Use `nillable` for an object.');
      const isOwnName = isModel(type) && type.name?.localName === option.element && type.name?.namespace;
      const element = spec.map?.key === 'name' ? 'any' : option.element;
      return { name: check.name(element, naming, isOwnName ? type.name : outer), type };
    });
  const isDeferred = (spec.choice ?? [spec]).some(({ type }) => isDeferredType(type));
  let variants = isDeferred ? undefined : compile();

  return {
    name,
    place,
    shape,
    wrappers:
      spec.wrapper === undefined
        ? []
        : `${spec.wrapper}`.split('/').map((step) => check.name(step, wrapperNaming, outer)),
    keys: compileKeys(spec, outer, check),
    length: spec.sparse?.length === undefined ? undefined : check.name(spec.sparse.length, {}),
    fill: spec.sparse?.fill,
    required: spec.required ?? false,
    default: spec.default,
    nillable: spec.nillable ?? false,
    emptyAsNull: spec.emptyAsNull ?? false,
    emptyItemsAsNull: spec.emptyItemsAsNull ?? false,
    isDeferred,
    variants: () => (variants ??= compile()),
    ...propertyAccess(name),
  };
}

function placeOf(spec: LooseField, check: Checker): Field['place'] {
  const given = [spec.element, spec.attribute, spec.text || undefined, spec.choice].filter(
    (it) => it !== undefined,
  );
  if (given.length !== (spec.map?.key === 'name' ? 0 : 1))
    check.fail(
      'it is unclear where it stands',
      'Give exactly one of `element`, `attribute`, `text` and `choice`.',
    );
  if (spec.choice && !(Array.isArray(spec.choice) && spec.choice.length > 0))
    check.fail('`choice` has no alternatives', 'Give an array of { element, type }.');
  if (spec.required && spec.default !== undefined)
    check.fail('a required field has no use for a default', 'Drop `required` or `default`.');
  if (spec.text) return 'text';
  return spec.attribute === undefined ? 'element' : 'attribute';
}

function shapeOf(
  { list, sparse, map, nillable }: LooseField,
  place: Field['place'],
  check: Checker,
): Field['shape'] {
  if (place !== 'element' && (sparse || map || nillable))
    check.fail('`sparse`, `map` and `nillable` need elements', 'Map the field to an `element`.');
  if (map && list) check.fail('it cannot be both a list and a map', 'Drop `list` or `map`.');
  if (sparse && !list) check.fail('`sparse` is for lists', 'Add `list: true`.');
  if (sparse) check.options(sparse, 'index length fill');
  if (map) check.options(map, 'key value');
  if (map) return 'map';
  if (!list || place !== 'element') return 'single';
  return sparse ? 'sparse' : 'list';
}

function compileTextVariant(spec: LooseField, type: Scalar | Model, outer: Naming, check: Checker): Variant {
  if (isModel(type)) check.fail('text cannot hold a mapped object', 'Map it to an `element`, or as a `ref`.');
  const naming = {
    prefix: outer.prefix,
    namespace: spec.namespace === outer.namespace ? spec.namespace : null,
  };
  const name = spec.text ? undefined : attributeName(spec, naming, check);
  return { name, type: spec.list ? listOf(type) : type };
}

/** `xml:` is the one prefix that every document has, so it may be written out. */
function attributeName(spec: LooseField, outer: Naming, check: Checker): Name {
  const { attribute } = spec;
  if (attribute === 'xmlns')
    check.fail('xmlns declares a namespace, and holds no value', 'Give `namespace`.');
  if (typeof attribute === 'string' && attribute.startsWith('xml:'))
    return check.name(attribute.slice('xml:'.length), { namespace: XML_NAMESPACE });
  return check.name(attribute, spec, outer);
}

function compileKeys({ sparse, map }: LooseField, outer: Naming, check: Checker): Keys | undefined {
  if (sparse) return { place: check.name(sparse.index, {}), type: SCALARS.int };
  if (!map) return undefined;
  if (map.key === 'name') return { place: 'name', type: SCALARS.string };
  check.options(map.key, `${VARIANT_OPTIONS} attribute`);
  const type = compileType(map.key.type, check);
  if (isModel(type) || type.target)
    check.fail('a key must be spelled as text', 'Give it a built-in type, an enum or an adapter.');
  if (map.value) return { place: 'entry', type };
  if (map.key.attribute === undefined)
    check.fail('a key in an element needs a `value` beside it', 'Give `map.value`.');
  return { place: attributeName(map.key, { prefix: outer.prefix }, check), type };
}

function compileEntry(owner: string, { key, value }: NonNullable<LooseField['map']>, outer: Name): Model {
  const ownFields = [
    compileField(owner, 'key', { ...(key as LooseField), required: true }, outer),
    compileField(owner, 'value', value as LooseField, outer),
  ];
  const parts = {
    name: undefined,
    typeName: outer,
    base: undefined,
    marker: 'element',
    create: 'new',
  } as const;
  return new Model({ ...parts, type: Entry, ownFields });
}

/** Whether it is a function that returns a type, rather than a class given by mistake. */
function isThunk(type: unknown): type is () => unknown {
  return (
    typeof type === 'function' &&
    !isNativeCode(type) &&
    !/^class\b/.test(Function.prototype.toString.call(type))
  );
}

function isDeferredType(type: unknown): boolean {
  return isThunk(type) || isThunk((type as { ref?: unknown } | undefined)?.ref);
}

function compileType(spec: unknown, check: Checker): Scalar | Model {
  if (typeof spec === 'string' && Object.hasOwn(SCALARS, spec)) return SCALARS[spec as keyof typeof SCALARS];
  if (isThunk(spec)) return compileType(spec(), check);
  if (typeof spec === 'object' && spec !== null) {
    if (models.has(spec)) return models.get(spec) as Model;
    if (isScalar(spec)) return spec;
    if ('enum' in spec) return compileEnum(spec.enum, check);
    if ('ref' in spec) return compileReference(spec.ref, check);
    const adapter = spec as TextAdapter<unknown>;
    if (!isLocalName(adapter.schemaType ?? 'string'))
      check.fail('`schemaType` is not a name', "Give a type without its prefix, such as 'decimal'.");
    if (typeof adapter.toText === 'function' && typeof adapter.fromText === 'function')
      return adapted(adapter);
  }
  return check.fail(
    `${typeof spec === 'string' ? quote(spec) : `a value of type ${typeof spec}`} is not a type`,
    `Give one of '${Object.keys(SCALARS).join("', '")}', { enum }, { ref }, { toText, fromText } or a mapping.`,
  );
}

function compileReference(spec: unknown, check: Checker): Scalar {
  const target = compileType(spec, check);
  if (!isModel(target))
    check.fail('`ref` is not a mapping', 'Give the mapping of the objects that it refers to.');
  const fields = target.family.flatMap((model) => model.fields);
  if (fields.some((field) => !field.isDeferred && holdsId(field))) return reference(target);
  check.fail(`${target.type.name} has no ID to refer to`, "Give its mapping a field of type 'id'.");
}

function compileEnum(values: unknown, check: Checker): Scalar {
  const record = Object(values) as Record<string, unknown>;
  // A numeric TypeScript enum also maps each value back to its name.
  const isReverse = ([text, value]: [string, unknown]): boolean =>
    typeof value === 'string' && typeof record[value] === 'number' && `${record[value]}` === text;
  const entries = Array.isArray(values)
    ? values.map((value): [string, unknown] => [String(value), value])
    : Object.entries(record).filter((entry) => !isReverse(entry));
  const spellings = new Map(entries);
  const isSound = entries.every(([text, value]) => text === text.trim() && value != null);
  if (typeof values === 'object' && entries.length > 0 && spellings.size === entries.length && isSound)
    return enumeration(spellings);
  return check.fail(
    '`enum` needs distinct spellings with no blanks around them',
    'Give an array of values, or an object of values by their spellings.',
  );
}
