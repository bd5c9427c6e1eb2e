// Turns the properties of a declaration into fields.

import { quote, refuse } from '../../../errors/error.js';
import { compileField } from '../model/compile-field.js';
import { type Field, type Model, models, type Variant } from '../model/model.js';
import type { Name } from '../model/qualified-names.js';
import { SCALARS } from '../model/scalars.js';
import type { LooseField, Naming } from '../model/spec-checker.js';
import { isNothing, wrongType } from '../values/field-values.js';
import { build, createWith } from '../values/instances.js';
import type { Property, Xmlns } from './declaration.js';
import { javaScalar, javaZero } from './java-scalars.js';

export interface BeanContext {
  readonly name: string;
  readonly naming: Name;
  readonly classes: Readonly<Record<string, unknown>>;
  readonly sets: readonly string[];
}

export function namingOf(xmlns: Xmlns | undefined): Naming {
  return xmlns ? { namespace: xmlns.uri ?? null, prefix: xmlns.prefix || undefined } : {};
}

export class PropertyLoader {
  readonly #bean: BeanContext;
  readonly #property: Property;
  readonly #name: string;
  /** The type that the caller gives: the property's own, or that of its items. */
  readonly #given: unknown;

  constructor(bean: BeanContext, property: Property, name: string, given: unknown) {
    this.#bean = bean;
    this.#property = property;
    this.#name = name;
    this.#given = given;
  }

  fields(): Field[] {
    const { element, adapter, className, sparse, emptyIsNull, place, xmlns } = this.#property;
    const tag = this.#property.xmlName ?? (this.#property.name as string);
    const type = adapter ?? this.#property.type ?? this.#given;
    const arrayType = [type, className].find((name) => typeof name === 'string' && name.endsWith('[]'));
    const isOneText =
      typeof type === 'string' && javaScalar(type) && (!arrayType || (!element?.xmlName && !sparse));
    const isCollection = !adapter && !isOneText && Boolean(element || className || sparse || arrayType);
    const isListOfGiven = element && !this.#property.type && !adapter && !arrayType;
    const naming = namingOf(xmlns);

    if (isCollection || isListOfGiven) {
      if (place === 'attribute') fail('a collection cannot be an attribute', 'Drop type="attribute".');
      const common: LooseField = {
        ...(xmlns && { ...naming, wrapperNamespace: naming.namespace }),
        ...namingOf(element?.xmlns),
        ...(tag && { wrapper: tag, ...(!xmlns && { wrapperNamespace: this.#bean.naming.namespace }) }),
        emptyAsNull: emptyIsNull,
      };
      if (element?.key || element?.value) return [this.#map(common, element)];
      return [this.#list(common, tag, (arrayType as string | undefined)?.slice(0, -2))];
    }

    const spec = { ...naming, type: this.#resolve(type), emptyAsNull: emptyIsNull && Boolean(arrayType) };
    if (place === 'attribute') {
      // Coherence writes an attribute without a prefix, and also reads it with that of the property's namespace.
      const { namespace } = xmlns ? naming : this.#bean.naming;
      return [
        this.#compile({ ...spec, namespace: namespace ? [null, namespace as string] : null, attribute: tag }),
      ];
    }
    if (tag) return [this.#compile({ ...spec, element: tag })];
    const inner = modelOf(spec.type);
    return inner ? inline(this.#name, inner) : [this.#compile({ ...spec, text: true })];
  }

  #map(common: LooseField, { xmlName, key, value }: Property): Field {
    const part = (declared: Property | undefined, name: string, given?: unknown): LooseField => ({
      element: declared?.xmlName || name,
      type: this.#resolve(declared?.adapter ?? declared?.type ?? given, `its ${name}s`),
      ...namingOf(declared?.xmlns),
    });
    const map = { key: part(key, 'key'), value: part(value, 'value', this.#given) };
    return this.#compile({ ...common, element: xmlName || 'entry', map });
  }

  #list(common: LooseField, tag: string, component: string | undefined): Field {
    const { element, sparse } = this.#property;
    const itemType = element?.adapter ?? element?.type ?? component ?? this.#given;
    const type = this.#resolve(itemType, 'its items');
    const fill = javaZero(component ?? (sparse && itemType));
    const spec: LooseField = {
      ...common,
      [this.#bean.sets.includes(this.#name) ? 'set' : 'list']: true,
      type,
    };
    if (sparse) {
      if (!element?.xmlName) fail('a sparse array needs a name for its items', 'Declare element/xml-name.');
      spec.sparse = { index: 'id', ...(tag && { length: 'length' }), fill };
    } else if (component && fill === null) Object.assign(spec, { emptyAsNull: true, emptyItemsAsNull: true });

    const name = element?.xmlName || (fill !== null && tag);
    if (name) return this.#compile({ ...spec, element: name });
    const model = modelOf(type) ?? fail('its items have no name', 'Declare element/xml-name.');
    if (model.name) return this.#compile({ ...spec, element: model.name.localName });
    const variants = alternativesOf(model);
    return { ...this.#compile({ ...spec, element: 'item' }), variants: () => variants };
  }

  #resolve(type: unknown, subject = 'it'): unknown {
    if (type === undefined) {
      const remedy =
        subject === 'its keys' ? 'Declare element/key/type.' : `Give it as \`types.${this.#name}\`.`;
      fail(`the declaration gives ${subject} no type`, remedy);
    }
    if (typeof type !== 'string') return type;
    const { classes } = this.#bean;
    if (Object.hasOwn(classes, type)) return classes[type];
    const scalar = javaScalar(type) ?? (Object.hasOwn(SCALARS, type) ? type : undefined);
    return (
      scalar ?? fail(`the class ${quote(type)} is not known`, 'Give its mapping or adapter in `classes`.')
    );
  }

  #compile(spec: LooseField): Field {
    return compileField(this.#bean.name, this.#name, spec, this.#bean.naming);
  }
}

function fail(problem: string, remedy: string): never {
  refuse('BAD_REGISTRATION', problem, remedy);
}

function modelOf(type: unknown): Model | undefined {
  return models.get((typeof type === 'function' ? type() : type) as object);
}

/** An anonymous bean has no element of its own: it is the element of whichever property is set. */
function alternativesOf(model: Model): Variant[] {
  return model.fields.flatMap((field) => {
    if (field.place !== 'element' || field.shape !== 'single')
      fail(`${model.type.name}.${field.name} is not one element`, 'Declare element/xml-name.');
    const unwrap = (value: unknown): unknown => {
      if (!model.modelOf(value)) return undefined;
      const set = model.fields.filter((other) => !isNothing(model, other, other.get(value as object)));
      return set.length === 1 ? field.get(value as object) : undefined;
    };
    const wrap = (content: unknown) => build((builder) => createWith(builder, model, [[field, content]]));
    return field.variants().map((variant) => ({ ...variant, box: { wrap, unwrap } }));
  });
}

/** The fields of a bean whose content goes straight into the element of its owner. */
function inline(name: string, model: Model): Field[] {
  const beanOf = (owner: object): object | undefined => {
    const bean = Reflect.get(owner, name) ?? undefined;
    if (bean === undefined || model.modelOf(bean) === model) return bean;
    throw wrongType(`an instance of ${model.type.name} itself`, bean);
  };
  return model.fields.map((field) => ({
    ...field,
    name: `${name}.${field.name}`,
    get(owner) {
      const bean = beanOf(owner);
      return bean && field.get(bean);
    },
    assign(builder, owner, value, locate) {
      const bean = beanOf(owner);
      if (bean) field.assign(builder, bean, value, locate);
      else if (!isNothing(model, field, value))
        builder.assign(owner, name, createWith(builder, model, [[field, value]], locate), locate);
    },
  }));
}
