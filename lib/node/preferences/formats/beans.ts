import { isObject } from '../../../classes/containers.js';
import { readState, stateOf, writeState } from '../../../classes/instances/foreign-fields.js';
import { readJavaBeans, writeJavaBeans } from '../../../formats/java/javabeans/index.js';
import { isPlain, type JavaObject, keyOfName, nameOfKey } from '../../../formats/java/model/java-object.js';
import { suits } from '../../../formats/java/model/primitive-values.js';
import { holds, parsePrimitive, primitiveOf, printPrimitive } from '../../../formats/java-primitives.js';
import { isLocalName } from '../../../xml/characters.js';
import { childElements, type Element } from '../../../xml/dom.js';
import { parseDocument } from '../../../xml/parse.js';
import { attribute, element, type Markup } from '../../../xml/printer.js';
import { domTree } from '../../../xml/tree.js';
import { onOnlyItem } from '../key-errors.js';
import {
  childrenNamed,
  damaged,
  type PreferencesDocument,
  requiredAttribute,
  tagOf,
} from '../preferences-document.js';
import type { ValueOptions } from '../preferences-options.js';
import { parseScalar, printScalar, printTypes, type Scalar, scalarTypeOf } from './typed-text.js';

// The three elements in which XMLStore keeps Java's objects: bean, beanCollection and beanObject.

export function readBeans(document: PreferencesDocument, entry: Element, options: ValueOptions): unknown {
  if (tagOf(entry) === 'beanobject') return readBeanObject(entry, options);
  const className = requiredAttribute(entry, 'class');
  const read = (bean: Element): unknown => {
    const names = domTree.attributeNames(bean).filter((name) => bean !== entry || !isFrame(name));
    const properties = names.map((name) => [name, requiredAttribute(bean, name)] as const);
    return buildBean(className, new Map(properties), document.typesOf(bean), options);
  };
  return tagOf(entry) === 'bean' ? read(entry) : childrenNamed(entry, 'bean').map(read);
}

function isFrame(attributeName: string): boolean {
  return attributeName === 'key' || attributeName === 'class';
}

/** Each is a document of XMLEncoder's, with IDs of its own, less the root element. */
function readBeanObject(entry: Element, options: ValueOptions): unknown {
  const [value, another] = childElements(entry);
  if (!value || another) throw damaged(entry, `<${entry.nodeName}> must hold one value`);
  return onOnlyItem(() => readJavaBeans(value, javaOptions(options))[0]);
}

/** The file has no types. A property is text, unless we noted its type, or a new instance shows it. */
function buildBean(
  className: string,
  properties: ReadonlyMap<string, string>,
  types: ReadonlyMap<string, string>,
  options: ValueOptions,
): unknown {
  const [primitive, boxed] = [primitiveOf(className), properties.get('value')];
  if (primitive && boxed !== undefined)
    return parseScalar(types.get('value') ?? '', boxed) ?? parsePrimitive(primitive, boxed);

  const plan = options.registry.classNamed(className);
  const empty = `<java><object${attribute('class', className)}/></java>`;
  const bean = (plan ? readJavaBeans(empty, javaOptions(options))[0] : { $class: className }) as object;
  for (const [name, text] of properties) {
    const key = plan?.fieldAliases.get(name) ?? keyOfName(name);
    if (plan?.transient.has(key)) continue;
    const type = types.get(name) ?? scalarTypeOf(readState(bean, plan, key)) ?? 'string';
    writeState(bean, plan, key, parseScalar(type, text) ?? text);
  }
  return bean;
}

function javaOptions({ registry, context, limits }: ValueOptions) {
  return { registry, context, limits };
}

/** Whether Java is to read `value` as an object: it names a Java class, or takes the place of a bean. */
export function isForJava(value: unknown, former: Element | undefined): boolean {
  return namesJavaClass(value) || (former !== undefined && tagOf(former) !== 'entry');
}

export function namesJavaClass(value: unknown): boolean {
  const [first] = Array.isArray(value) ? value : [value];
  return isPlain(first) && typeof first.$class === 'string';
}

/** A number in place of a boxed one keeps its Java type, where it comes back the same from that. */
export function boxedBean(key: string, value: unknown, former: Element | undefined): Markup | undefined {
  const className = former && tagOf(former) === 'bean' ? requiredAttribute(former, 'class') : '';
  const primitive = primitiveOf(className);
  if (!primitive || !suits(primitive, value) || !holds(primitive, value)) return undefined;
  // A Float gets all the digits of a double. Java rounds them as it reads, and we do not.
  const text = printPrimitive(primitive === 'float' ? 'double' : primitive, value as number);
  const bean = `<bean${key}${attribute('class', className)}${attribute('value', text)}/>`;
  if (Object.is(parsePrimitive(primitive, text), value)) return [bean];
  const type = typeof value;
  if (!Object.is(parseScalar(type, text), value)) return undefined;
  return [bean + printTypes([['value', { type, text }]])];
}

/** The elements that might hold `value`, the one that Java most likely expects first. */
export function* beanSpellings(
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
  if (!bean || bean.properties.some(([name]) => isFrame(name))) return undefined;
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
  const [root] = childElements(parseDocument(text, options).documentElement as Element);
  // Any other tag here would put XMLStore's reader out of step for the rest of the file.
  if (root?.nodeName !== 'object') return undefined;
  return element('beanObject', key, [{ dom: root, mayIndent: ({ nodeName }) => nodeName !== 'string' }]);
}

interface FlatBean {
  readonly className: string;
  readonly properties: ReadonlyArray<readonly [name: string, value: Scalar]>;
}

function flatten(value: unknown, { registry }: ValueOptions): FlatBean | undefined {
  if (!isObject(value)) return undefined;
  const plan = isPlain(value) ? undefined : registry.planFor(Object.getPrototypeOf(value));
  const { $class, ...fields } = value as JavaObject;
  const className = plan?.isRegistered ? plan.name : $class;
  if (typeof className !== 'string') return undefined;

  const properties: Array<[string, Scalar]> = [];
  for (const [key, property] of plan ? stateOf(value, plan) : Object.entries(fields)) {
    // XMLStore leaves nulls out.
    if (property === null) continue;
    const [name, scalar] = [nameOfKey(key) ?? '', printScalar(property)];
    if (!scalar || !isLocalName(name) || /^xmlns$|--/.test(name)) return undefined;
    properties.push([name, scalar]);
  }
  return { className, properties };
}

function printBean(frame: string, { properties }: FlatBean): string {
  const attributes = properties.map(([name, { text }]) => attribute(name, text)).join('');
  return `<bean${frame}${attributes}/>${printTypes(properties)}`;
}
