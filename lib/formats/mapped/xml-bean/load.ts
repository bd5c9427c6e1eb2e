import type { Class } from '../../../classes/hooks.js';
import { amendingErrors, refuse, type SourcePosition, XmlArchiveError } from '../../../errors/error.js';
import { badOption, checkOwnOptions } from '../../../errors/options.js';
import type { Source } from '../../../xml/dom.js';
import { publish } from '../define.js';
import { origins } from '../document/origin.js';
import type { MappedReadOptions, Mapping } from '../mapping.js';
import type { DataKey, MappingSpec, TypeSpec } from '../mapping-spec.js';
import { compileModel } from '../model/compile-model.js';
import type { Field } from '../model/model.js';
import type { Name } from '../model/qualified-names.js';
import type { LooseMapping } from '../model/spec-checker.js';
import { type Property, readDeclaration } from './declaration.js';
import { namingOf, PropertyLoader } from './property-loader.js';

export interface XmlBeanOptions<T>
  extends Pick<MappingSpec<T>, 'extends' | 'typeName' | 'create'>,
    Pick<MappedReadOptions, 'url' | 'limits' | 'entities' | 'onWarning'> {
  /** The types that the declaration leaves out, by field. For a collection, that of its items. */
  types?: { [K in DataKey<T>]?: BeanType<NonNullable<T[K]>> };
  /** The beans and adapters that the declaration names, by their Java names. */
  classes?: Readonly<Record<string, TypeSpec<unknown>>>;
  /** The field of each property whose name is not just the property's, with a small first letter. */
  names?: Readonly<Record<string, DataKey<T>>>;
  /** The collections that are held in a Set rather than an array. */
  sets?: ReadonlyArray<DataKey<T>>;
}

type BeanType<V> =
  V extends ReadonlyArray<infer I>
    ? ItemType<NonNullable<I>> | `${string}[]`
    : V extends ReadonlyMap<unknown, infer I> | ReadonlySet<infer I>
      ? ItemType<NonNullable<I>>
      : ItemType<V>;

type ItemType<V> =
  | TypeSpec<V>
  | (string extends V ? 'String' | 'char' | 'char[]' | 'BigDecimal' : never)
  | (number extends V ? 'byte' | 'short' | 'float' | 'double' : never)
  | (bigint extends V ? 'long' | 'BigInteger' : never)
  | (Date extends V ? 'Date' | 'Time' | 'Timestamp' | 'java.util.Date' : never)
  | (Uint8Array<ArrayBuffer> extends V ? 'byte[]' | 'Binary' | 'com.tangosol.util.Binary' : never);

/** The mapping that an Oracle Coherence `xml-bean` declaration describes. */
export function loadXmlBean<T extends object>(
  type: Class<T>,
  declaration: Source,
  options: XmlBeanOptions<NoInfer<T>> = {},
): Mapping<T> {
  checkOwnOptions(
    options,
    'types classes names sets extends typeName create url limits entities onWarning'.split(' '),
  );
  const { types = {}, classes = {}, names = {}, sets = [], ...others } = options;
  const { extends: base, typeName, create, ...reading } = others;
  const { name, xmlName, xmlns, properties } = readDeclaration(declaration, reading);
  const element = name ?? xmlName ?? type?.name;
  const subclassBy = base ? undefined : { attribute: 'class' };
  const spec = { extends: base, typeName, create, subclassBy, ...namingOf(xmlns), fields: {} };

  const typesByField = new Map(Object.entries(types));
  const fieldNames = properties.map((property) => fieldNameOf(property, names));
  if (!Array.isArray(sets)) throw badOption('sets', 'an array of field names');
  for (const [option, listed] of Object.entries({ types: [...typesByField.keys()], sets })) {
    const stray = listed.find((field) => !fieldNames.includes(field));
    if (stray === undefined) continue;
    refuse(
      'BAD_ARGUMENT',
      `\`${option}\` has ${stray}, which the declaration lacks`,
      `Name some of: ${fieldNames.join(', ')}.`,
    );
  }
  const load = (naming: Name, property: Property, field: string): Field[] => {
    const bean = { name: type.name, naming, classes, sets };
    const loader = new PropertyLoader(bean, property, field, typesByField.get(field));
    const place = { action: 'map', path: `${type.name}.${field}`, ...placeOf(property) };
    return amendingErrors(
      () => loader.fields(),
      (error) => error.within(place),
    );
  };
  const fields = (naming: Name) =>
    properties.flatMap((one, at) => load(naming, one, fieldNames[at] as string));
  const named = { ...spec, element: element || undefined } as LooseMapping;
  return publish(compileModel(type, named, { fields, isChoice: element === '' }));
}

function placeOf(property: Property): SourcePosition | undefined {
  const element = origins.get(property)?.element;
  return element?.document.locate(element);
}

/** As in JavaBeans, `FirstName` is `firstName`, and `URL` stays as it is. */
function fieldNameOf(property: Property, names: Readonly<Record<string, string>>): string {
  const { name } = property;
  if (!name) {
    const details = { ...placeOf(property), remedy: 'Add it to the declaration.' };
    throw new XmlArchiveError('MISSING_FIELD', 'expected <name> in <property>', details);
  }
  if (Object.hasOwn(names, name)) return names[name] as string;
  return /^\p{Lu}{2}/u.test(name) ? name : name.charAt(0).toLowerCase() + name.slice(1);
}
