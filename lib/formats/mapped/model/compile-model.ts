import { readClassSource } from '../../../classes/hints/class-source.js';
import { isNativeCode } from '../../../classes/hints/tokens.js';
import type { Class } from '../../../classes/hooks.js';
import { prototypeChain } from '../../../classes/properties.js';
import { quote } from '../../../errors/error.js';
import { compileField } from './compile-field.js';
import { addSubclass, layoutOf } from './layout.js';
import { type Field, Model, models } from './model.js';
import { isSameName, type Name, XSI_TYPE } from './qualified-names.js';
import { type LooseField, type LooseMapping, SpecChecker } from './spec-checker.js';

const MAPPING_OPTIONS = 'element namespace prefix fields extends subclassBy typeName create';

/** What Coherence's declarations need, and a `MappingSpec` cannot say. */
export interface Extras {
  /** Takes the place of compiling `spec.fields`. */
  fields?: (naming: Name) => Field[];
  isChoice?: boolean;
}

export function compileModel(type: Class, spec: LooseMapping, { fields, isChoice }: Extras = {}): Model {
  const check: SpecChecker = new SpecChecker(isClass(type) ? type.name : String(type));
  if (!isClass(type)) check.fail('it is not a class', 'Pass the class itself.');
  check.options(spec, MAPPING_OPTIONS);
  if (typeof spec.fields !== 'object' || spec.fields === null)
    check.fail('it has no `fields`', 'Give `fields`, even if it is empty.');
  const base = baseOf(type, spec, check);
  const naming = check.name('type', spec, base?.typeName);
  const name = spec.element === undefined ? base?.name : check.name(spec.element, naming);
  const marker = base?.marker ?? markerOf(spec, check);
  const typeName = { ...naming, localName: spec.typeName ?? type.name };
  if (base) refuseSameMark(base, marker === 'element' ? name : typeName, check);

  const compile = ([key, field]: [string, LooseField | undefined]) =>
    field === undefined ? [] : compileField(type.name, key, field, naming);
  const ownFields = fields?.(naming) ?? Object.entries(spec.fields).flatMap(compile);
  const names = [...(base?.fields ?? []), ...ownFields].map((field) => field.name);
  const repeated = names.find((field, index) => names.indexOf(field) < index);
  if (repeated) check.fail(`${repeated} is mapped twice, its base mappings counted`, 'Map each field once.');

  const create = spec.create ?? defaultCreation(type, check);
  if (create !== undefined && create !== 'new' && create !== 'blank' && typeof create !== 'function')
    check.fail(`\`create\` cannot be ${quote(String(create))}`, "Give 'new', 'blank' or a function.");
  const model = new Model({ type, name, typeName, base, ownFields, marker, isChoice }, create);
  // Building the layout refuses fields that clash. Do it first, so that a faulty subclass is not added to its base.
  if (!model.fields.some((field) => field.isDeferred)) layoutOf(model);
  if (base) addSubclass(model);
  return model;
}

function isClass(value: unknown): boolean {
  return typeof value === 'function' && value.prototype !== undefined;
}

/** As for archives: the constructor runs if none in the chain takes parameters. Otherwise instances are blank. */
function defaultCreation(type: Class, check: SpecChecker): 'new' | undefined {
  const chain = prototypeChain(type).filter((at) => isClass(at) && !isNativeCode(at)) as Array<
    new () => object
  >;
  if (chain.every(({ length }) => length === 0)) return 'new';
  if (!chain.some((member) => readClassSource(member).hasPrivateMembers)) return undefined;
  return check.fail(
    'its constructor takes parameters, and without it an instance would lack its #private members',
    "Give `create`: 'new', or a function that calls the constructor.",
  );
}

function baseOf(type: Class, spec: LooseMapping, check: SpecChecker): Model | undefined {
  if (spec.extends === undefined) return undefined;
  const base =
    models.get(spec.extends) ?? check.fail('`extends` is not a mapping', "Pass the base class's mapping.");
  if (base.type.prototype !== type.prototype && !base.isInstance(type.prototype))
    check.fail(`it does not extend ${base.type.name}`, 'Pass the mapping of one of its base classes.');
  if (spec.subclassBy !== undefined) check.fail('only a base mapping has `subclassBy`', 'Move it there.');
  return base;
}

function markerOf({ subclassBy = 'xsi:type' }: LooseMapping, check: SpecChecker): Name | 'element' {
  if (subclassBy === 'xsi:type') return XSI_TYPE;
  if (subclassBy === 'element') return subclassBy;
  if (subclassBy?.attribute !== undefined) return check.name(subclassBy.attribute, {});
  check.fail('`subclassBy` is not understood', "Give 'xsi:type', 'element' or { attribute }.");
}

function refuseSameMark(base: Model, mark: Name | undefined, check: SpecChecker): void {
  const { marker } = base;
  const option = marker === 'element' ? 'element' : 'typeName';
  const remedy = `Give it its own \`${option}\`.`;
  if (!mark?.localName) check.fail('nothing tells it from its base', remedy);
  if (marker === XSI_TYPE) check.name(mark.localName, {});
  const other = base.root.family.find(({ name, typeName }) => {
    if (marker === 'element') return isSameName(name, mark);
    return marker === XSI_TYPE ? isSameName(typeName, mark) : typeName.localName === mark.localName;
  });
  if (other) check.fail(`${other.type.name} has the \`${option}\` ${quote(mark.localName)} too`, remedy);
}
