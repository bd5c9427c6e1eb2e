import { quote } from '../../../errors/error.js';
import { callUserCode } from '../../../errors/user-code.js';
import { isLocalName } from '../../../xml/characters.js';
import { XML_NAMESPACE } from '../../../xml/dom.js';
import type { TextAdapter } from '../mapping-spec.js';
import {
  type Field,
  holdsId,
  isModel,
  type Keys,
  MapEntry,
  Model,
  models,
  type ScalarType,
  type Variant,
} from './model.js';
import type { Name } from './qualified-names.js';
import { adapted, collectionOf, enumeration, isScalar, reference, SCALARS } from './scalars.js';
import { type LooseField, type Naming, SpecChecker } from './spec-checker.js';

const VARIANT_OPTIONS = 'element namespace prefix type';
const FIELD_OPTIONS = `${VARIANT_OPTIONS} attribute text choice list set sparse map wrapper wrapperNamespace required default nillable emptyAsNull emptyItemsAsNull`;

export function compileField(owner: string, name: string, spec: LooseField, outer: Naming): Field {
  const check: SpecChecker = new SpecChecker(`${owner}.${name}`);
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
      const isOwnName =
        isModel(type) &&
        type.name?.localName === option.element &&
        (type.name?.namespaces ?? type.name?.namespace);
      const element = spec.map?.key === 'name' ? 'any' : option.element;
      return { name: check.name(element, naming, isOwnName ? type.name : outer), type };
    });
  const isDeferred = (spec.choice ?? [spec]).some(({ type }) => isDeferredType(type));
  let variants = isDeferred ? undefined : compile();

  return {
    name,
    place,
    shape,
    isSet: spec.set ?? false,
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
    get: (object) => callUserCode(name, () => Reflect.get(object, name)),
    assign: (builder, object, value, locate) => builder.assign(object, name, value, locate),
  };
}

function placeOf(spec: LooseField, check: SpecChecker): Field['place'] {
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
  { list, set, sparse, map, nillable }: LooseField,
  place: Field['place'],
  check: SpecChecker,
): Field['shape'] {
  if (place !== 'element' && (sparse || map || nillable))
    check.fail('`sparse`, `map` and `nillable` need elements', 'Map the field to an `element`.');
  if ([list, set, map].filter(Boolean).length > 1)
    check.fail(
      'it cannot be more than one of a list, a set and a map',
      'Keep one of `list`, `set` and `map`.',
    );
  if (sparse && !list) check.fail('`sparse` is for lists', 'Add `list: true`.');
  if (sparse) check.options(sparse, 'index length fill');
  if (map) check.options(map, 'key value');
  if (map) return 'map';
  if (!(list || set) || place !== 'element') return 'single';
  return sparse ? 'sparse' : 'list';
}

function compileTextVariant(
  spec: LooseField,
  type: ScalarType | Model,
  outer: Naming,
  check: SpecChecker,
): Variant {
  if (isModel(type)) check.fail('text cannot hold a mapped object', 'Map it to an `element`, or as a `ref`.');
  // An attribute inherits no namespace. If its spec names the mapping's namespace, it inherits that one's prefix.
  const name = spec.text
    ? undefined
    : attributeName({ ...spec, namespace: spec.namespace ?? null }, outer, check);
  return { name, type: spec.list || spec.set ? collectionOf(type, Boolean(spec.set)) : type };
}

/** `xml:` is the one prefix that every document has, so it may be written out. */
function attributeName(spec: LooseField, outer: Naming, check: SpecChecker): Name {
  const { attribute } = spec;
  if (attribute === 'xmlns')
    check.fail('xmlns declares a namespace, and holds no value', 'Give `namespace`.');
  if (typeof attribute === 'string' && attribute.startsWith('xml:'))
    return check.name(attribute.slice('xml:'.length), { namespace: XML_NAMESPACE });
  return check.name(attribute, spec, outer);
}

function compileKeys({ sparse, map }: LooseField, outer: Naming, check: SpecChecker): Keys | undefined {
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
  return new Model({ type: MapEntry, typeName: outer, marker: 'element', ownFields }, 'new');
}

/** Whether it is a function that returns a type, rather than a class given by mistake. */
function isThunk(type: unknown): type is () => unknown {
  return typeof type === 'function' && Object.getOwnPropertyDescriptor(type, 'prototype')?.writable !== false;
}

function isDeferredType(type: unknown): boolean {
  return isThunk(type) || isThunk((type as { ref?: unknown } | undefined)?.ref);
}

function compileType(spec: unknown, check: SpecChecker): ScalarType | Model {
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

function compileReference(spec: unknown, check: SpecChecker): ScalarType {
  const target = compileType(spec, check);
  if (!isModel(target))
    check.fail('`ref` is not a mapping', 'Give the mapping of the objects that it refers to.');
  const fields = target.family.flatMap((model) => model.fields);
  if (fields.some((field) => !field.isDeferred && holdsId(field))) return reference(target);
  check.fail(`${target.type.name} has no ID to refer to`, "Give its mapping a field of type 'id'.");
}

function compileEnum(values: unknown, check: SpecChecker): ScalarType {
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
