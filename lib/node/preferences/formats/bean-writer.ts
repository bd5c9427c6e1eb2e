import { isObject } from '../../../classes/containers.js';
import { equalByStructure } from '../../../classes/equal.js';
import { stateOf } from '../../../classes/instances/foreign-fields.js';
import { refuse } from '../../../errors/error.js';
import { writeJavaBeans } from '../../../formats/java/javabeans/index.js';
import { isPlain, type JavaObject, nameOfKey } from '../../../formats/java/model/java-object.js';
import { suits } from '../../../formats/java/model/primitive-values.js';
import { holds, parsePrimitive, primitiveOf, printPrimitive } from '../../../formats/java-primitives.js';
import { isLocalName } from '../../../xml/characters.js';
import { type Element, firstElement } from '../../../xml/dom.js';
import { parseDocument } from '../../../xml/parse.js';
import { attribute, element, type Markup, printMarkup } from '../../../xml/printer.js';
import { domTree } from '../../../xml/tree.js';
import { onOnlyItem, unlessRefused } from '../key-errors.js';
import type { ValueOptions } from '../preferences-options.js';
import { javaOptions, readBeans } from './bean-reader.js';
import { type NewEntry, needsArchive } from './file-format.js';
import { requiredAttribute, tagOf } from './frame-elements.js';
import { parseTyped, printTyped, printTypes, type TypedText } from './typed-text.js';

/** The value as one of XMLStore's beans, if it names a Java class or takes the place of a bean, and fits one. */
export function printBeans(entry: NewEntry, options: ValueOptions): Markup | undefined {
  const { value, former } = entry;
  const [first] = Array.isArray(value) ? value : [value];
  const namesJavaClass = isPlain(first) && typeof first.$class === 'string';
  const replacesBean = former !== undefined && tagOf(former) !== 'entry';
  if (!(namesJavaClass || replacesBean) || needsArchive(entry, options)) return undefined;
  const key = attribute('key', entry.key);
  if (!isObject(value)) return boxedBean(key, value, former);
  const search = (): Markup | undefined => {
    for (const markup of candidates(key, value, former, options)) {
      if (markup && comesBack(markup, value, options)) return markup;
    }
    return undefined;
  };
  if (!namesJavaClass) return unlessRefused(search);
  const remedy =
    'Give it only what Java has: strings, numbers, booleans, dates, collections and objects with a `$class`.';
  return (
    search() ??
    refuse('UNSUPPORTED_VALUE', 'it names a Java class, but would not come back the same as a bean', remedy)
  );
}

function comesBack(markup: Markup, value: object, options: ValueOptions): boolean {
  const entry = firstInRoot(`<map>${printMarkup(markup, '')}</map>`, options) as Element;
  return equalByStructure(value, readBeans(entry, options), options.registry, '$java');
}

function firstInRoot(xml: string, { limits }: ValueOptions): Element | undefined {
  return firstElement(parseDocument(xml, { limits }).documentElement as Element);
}

/** A number in place of a boxed one keeps its Java type, where it comes back the same from that. */
function boxedBean(key: string, value: unknown, former: Element | undefined): Markup | undefined {
  const className = former && tagOf(former) === 'bean' ? requiredAttribute(former, 'class') : '';
  const primitive = primitiveOf(className);
  if (!primitive || !suits(primitive, value) || !holds(primitive, value)) return undefined;
  // A Float gets all the digits of a double. Java rounds them as it reads, and we do not.
  const text = printPrimitive(primitive === 'float' ? 'double' : primitive, value as number);
  const bean = `<bean${key}${attribute('class', className)}${attribute('value', text)}/>`;
  if (Object.is(parsePrimitive(primitive, text), value)) return [bean];
  const type = typeof value;
  if (!Object.is(parseTyped(type, text), value)) return undefined;
  return [bean + printTypes([['value', { type, text }]])];
}

/** The elements that might hold `value`, the one that Java most likely expects first. */
function* candidates(
  key: string,
  value: object,
  former: Element | undefined,
  options: ValueOptions,
): Generator<Markup | undefined> {
  const formerTag = former && tagOf(former);
  const formerClass = former && domTree.attribute(former, 'class');
  if (Array.isArray(value) && formerTag !== 'beanobject')
    yield beanCollection(key, value, formerClass, options);
  if (formerTag === 'bean') yield flatBean(key, value, options);
  yield beanObject(key, value, options);
}

function flatBean(key: string, value: object, options: ValueOptions): Markup | undefined {
  const bean = flatten(value, options);
  if (!bean || bean.properties.some(([name]) => name === 'key' || name === 'class')) return undefined;
  return [printBean(key + attribute('class', bean.className), bean)];
}

function beanCollection(
  key: string,
  items: readonly unknown[],
  formerClass: string | undefined,
  options: ValueOptions,
): Markup | undefined {
  const beans = Array.from(items, (item) => flatten(item, options));
  const className = beans.length === 0 ? formerClass : beans[0]?.className;
  if (className === undefined || beans.some((bean) => bean?.className !== className)) return undefined;
  const markup = beans.map((bean) => printBean('', bean as FlatBean));
  return element('beanCollection', key + attribute('class', className), markup);
}

function beanObject(key: string, value: object, options: ValueOptions): Markup | undefined {
  const text = onOnlyItem(() => writeJavaBeans([value], javaOptions(options)));
  const root = firstInRoot(text, options);
  // Any other tag here would put XMLStore's reader out of step for the rest of the file.
  if (root?.nodeName !== 'object') return undefined;
  return element('beanObject', key, [{ dom: root, mayIndent: ({ nodeName }) => nodeName !== 'string' }]);
}

interface FlatBean {
  readonly className: string;
  readonly properties: ReadonlyArray<readonly [name: string, value: TypedText]>;
}

function flatten(value: unknown, { registry }: ValueOptions): FlatBean | undefined {
  if (!isObject(value)) return undefined;
  const plan = isPlain(value) ? undefined : registry.planFor(Object.getPrototypeOf(value));
  const { $class, ...fields } = value as JavaObject;
  const className = plan?.isRegistered ? plan.name : $class;
  if (typeof className !== 'string') return undefined;

  const properties: Array<[string, TypedText]> = [];
  for (const [key, property] of plan ? stateOf(value, plan) : Object.entries(fields)) {
    // XMLStore leaves nulls out.
    if (property === null) continue;
    const [name, typed] = [nameOfKey(key) ?? '', printTyped(property)];
    if (!typed || !isLocalName(name) || /^xmlns$|--/.test(name)) return undefined;
    properties.push([name, typed]);
  }
  return { className, properties };
}

function printBean(frame: string, { properties }: FlatBean): string {
  const attributes = properties.map(([name, { text }]) => attribute(name, text)).join('');
  return `<bean${frame}${attributes}/>${printTypes(properties)}`;
}
