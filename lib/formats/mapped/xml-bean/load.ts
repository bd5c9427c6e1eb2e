import type { Class } from '../../../classes/hooks.js';
import { refuse, XmlArchiveError } from '../../../errors/error.js';
import { checkOwnOptions } from '../../../errors/options.js';
import type { Source } from '../../../xml/dom.js';
import { publish } from '../define.js';
import { sourceOf } from '../document/origin.js';
import type { MappedReadOptions, Mapping } from '../mapping.js';
import { compileModel } from '../model/compile-model.js';
import type { Field } from '../model/model.js';
import type { Name } from '../model/qualified-names.js';
import type { LooseMapping } from '../model/spec-checker.js';
import type { DataKey, MappingSpec, TypeSpec } from '../spec.js';
import { type Property, readDeclaration } from './declaration.js';
import { namingOf, PropertyLoader } from './properties.js';

export interface XmlBeanOptions<T>
  extends Pick<MappingSpec<T>, 'extends' | 'typeName' | 'create'>,
    Pick<MappedReadOptions, 'url' | 'limits'> {
  /** The types that the declaration leaves out, by field. For a collection, that of its items. */
  types?: { [K in DataKey<T>]?: BeanType<NonNullable<T[K]>> };
  /** The beans and adapters that the declaration names, by their Java names. */
  classes?: Readonly<Record<string, TypeSpec<unknown>>>;
  /** The field of each property whose name is not just the property's, with a small first letter. */
  names?: Readonly<Record<string, DataKey<T>>>;
}

type BeanType<V> =
  V extends ReadonlyArray<infer I>
    ? ItemType<NonNullable<I>> | `${string}[]`
    : V extends ReadonlyMap<unknown, infer I>
      ? ItemType<NonNullable<I>>
      : ItemType<V>;

type ItemType<V> =
  | TypeSpec<V>
  | (string extends V ? 'String' | 'char' | 'char[]' | 'BigDecimal' : never)
  | (number extends V ? 'byte' | 'short' | 'float' | 'double' : never)
  | (bigint extends V ? 'long' | 'BigInteger' : never)
  | (Date extends V ? 'Date' | 'Time' | 'Timestamp' : never)
  | (Uint8Array<ArrayBuffer> extends V ? 'byte[]' : never);

/** The mapping that an Oracle Coherence `xml-bean` declaration describes. */
export function loadXmlBean<T extends object>(
  type: Class<T>,
  declaration: Source,
  options: XmlBeanOptions<NoInfer<T>> = {},
): Mapping<T> {
  checkOwnOptions(options, 'types classes names extends typeName create url limits'.split(' '));
  const { types = {}, classes = {}, names = {}, url, limits, ...given } = options;
  const { name, xmlName, xmlns, properties } = readDeclaration(declaration, { url, limits });
  const element = name ?? xmlName ?? type?.name;
  const spec = {
    ...given,
    ...namingOf(xmlns),
    element: element || undefined,
    subclassBy: given.extends ? undefined : { attribute: 'class' },
    fields: {},
  };

  const typesByField = new Map(Object.entries(types));
  const fieldNames = properties.map((property) => fieldNameOf(property, names));
  const stray = [...typesByField.keys()].find((field) => !fieldNames.includes(field));
  if (stray !== undefined) {
    refuse(
      'BAD_ARGUMENT',
      `\`types\` has ${stray}, which the declaration lacks`,
      `Give types for some of: ${fieldNames.join(', ')}.`,
    );
  }
  const fields = (naming: Name): Field[] =>
    properties.flatMap((property, index) => {
      const field = fieldNames[index] as string;
      return new PropertyLoader(
        { name: type.name, naming, classes },
        property,
        field,
        typesByField.get(field),
      ).fields();
    });
  return publish(compileModel(type, spec as LooseMapping, { fields, isChoice: element === '' }));
}

/** As in JavaBeans, `FirstName` is `firstName`, and `URL` stays as it is. */
function fieldNameOf(property: Property, names: Readonly<Record<string, string>>): string {
  const { name } = property;
  if (!name) {
    const { url, line, column } = sourceOf(property) ?? {};
    const details = { source: url, line, column, remedy: 'Add it to the declaration.' };
    throw new XmlArchiveError('MISSING_FIELD', 'expected <name> in <property>', details);
  }
  if (Object.hasOwn(names, name)) return names[name] as string;
  return /^\p{Lu}{2}/u.test(name) ? name : name.charAt(0).toLowerCase() + name.slice(1);
}
