import { isObject } from '../../../classes/containers.js';
import { equalByStructure } from '../../../classes/equal.js';
import { stateOf } from '../../../classes/instances/foreign-fields.js';
import { refuse, unlessRefused } from '../../../errors/error.js';
import { writeJavaBeans } from '../../../formats/java/javabeans/index.js';
import { isPlain, type JavaObject, nameOfKey } from '../../../formats/java/model/java-object.js';
import { suits } from '../../../formats/java/model/primitive-values.js';
import { holds, parsePrimitive, primitiveOf, printPrimitive } from '../../../formats/java-primitives.js';
import { stringify } from '../../../write/stringify.js';
import { isLocalName } from '../../../xml/characters.js';
import { type Element, firstElement } from '../../../xml/dom.js';
import { parseDocument } from '../../../xml/parse-document.js';
import { attribute, element, type Markup, printMarkup } from '../../../xml/printer.js';
import { domTree } from '../../../xml/tree.js';
import { quietly, type ValueOptions } from '../preferences-options.js';
import { onOnlyItem, readBeans } from './bean-reader.js';
import { type NewEntry, needsArchive } from './file-format.js';
import { requiredAttribute, tagOf } from './frame-elements.js';
import { parseTyped, printTyped, printTypes, type TypedText } from './typed-text.js';
import { lossInBeans } from './xmlstore-losses.js';

/** A class in a package. */
const JAVA_CLASS_NAME = /^[\p{ID_Start}_$][\p{ID_Continue}$]*(\.[\p{ID_Start}_$][\p{ID_Continue}$]*)+$/u;

/** Markup that may hold a value. */
interface Candidate {
  readonly markup: Markup;
  /** The properties that it leaves out for being null. */
  readonly nulls: readonly string[];
}

/** The value as one of XMLStore's beans, if it is meant for Java and fits one. */
export function printBeans(entry: NewEntry): Markup | undefined {
  const { value, former, options } = entry;
  const [first] = Array.isArray(value) ? value : [value];
  const namesJavaClass = isPlain(first) && typeof first.$class === 'string';
  const replacesBean = former !== undefined && tagOf(former) !== 'entry';
  const mayBecomeBean = former === undefined && isBeanClass(first, options);
  if (!(namesJavaClass || replacesBean || mayBecomeBean) || needsArchive(entry)) return undefined;
  if (!isObject(value)) return boxedBean(entry);
  if (mayBecomeBean) return unlessRefused(() => newFlatBeans(entry));
  if (!namesJavaClass) return unlessRefused(() => firstThatComesBack(entry));
  const remedy =
    'Give it only what Java has: strings, numbers, booleans, dates, collections and objects with a `$class`.';
  return (
    firstThatComesBack(entry) ??
    refuse('UNSUPPORTED_VALUE', 'it names a Java class, but would not come back the same as a bean', remedy)
  );
}

/** Tries the elements that might hold the value, starting with the one that Java most likely expects. */
function firstThatComesBack(entry: NewEntry): Markup | undefined {
  const { value, former, options } = entry;
  const formerTag = former && tagOf(former);
  const forms = [
    ...(formerTag === 'beanobject' ? [] : [beanCollection]),
    ...(formerTag === 'bean' ? [flatBean] : []),
    beanObject,
  ];
  for (const form of forms) {
    const candidate = form(entry);
    if (!candidate) continue;
    const { copy, loss } = tryOut(candidate, entry);
    if (!equalByStructure(value, copy, options.registry, '$java')) continue;
    if (loss) options.onWarning(loss);
    return candidate.markup;
  }
  return undefined;
}

/** Whether `value`'s class has a Java name, and fits a flat bean, which has no place for a hook's data or a version. */
function isBeanClass(value: unknown, { registry }: ValueOptions): boolean {
  if (!isObject(value)) return false;
  const { isRegistered, name, creation, delegate, hooks, sections } = registry.planOf(value);
  const isSimple = sections.every(
    ({ spec, writeXml, readXml }) => !writeXml && !readXml && spec.suid === undefined,
  );
  return (
    isRegistered &&
    JAVA_CLASS_NAME.test(name) &&
    creation.by === 'new' &&
    !delegate &&
    isSimple &&
    !Object.values(hooks).some(Boolean)
  );
}

/** An archive holds such a value too, so a bean is chosen only where neither we nor XMLStore lose anything by it. */
function newFlatBeans(entry: NewEntry): Markup | undefined {
  const candidate = Array.isArray(entry.value) ? beanCollection(entry) : flatBean(entry);
  if (!candidate) return undefined;
  const { copy, loss } = tryOut(candidate, entry);
  return !loss && stringify(copy, quietly(entry.options)) === entry.archive ? candidate.markup : undefined;
}

/** What we would read from a candidate, and what XMLStore would lose of it. */
function tryOut({ markup, nulls }: Candidate, entry: NewEntry) {
  const printed = firstInRoot(`<map>${printMarkup(markup, '')}</map>`, entry.options) as Element;
  return { copy: readBeans(printed, quietly(entry.options)), loss: lossInBeans(printed, entry, nulls) };
}

function firstInRoot(xml: string, { limits }: ValueOptions): Element | undefined {
  return firstElement(parseDocument(xml, { limits }).documentElement as Element);
}

/** A number that replaces a boxed one, such as a java.lang.Float, keeps that box if it comes back the same. */
function boxedBean({ key, value, former }: NewEntry): Markup | undefined {
  const className = former && tagOf(former) === 'bean' ? requiredAttribute(former, 'class') : '';
  const primitive = primitiveOf(className);
  if (!primitive || !suits(primitive, value) || !holds(primitive, value)) return undefined;
  // A Float gets all the digits of a double. Java rounds them as it reads, and we do not.
  const text = printPrimitive(primitive === 'float' ? 'double' : primitive, value as number);
  const bean = `<bean${keyAndClass(key, className)}${attribute('value', text)}/>`;
  if (Object.is(parsePrimitive(primitive, text), value)) return [bean];
  const type = typeof value;
  if (!Object.is(parseTyped(type, text), value)) return undefined;
  return [bean + printTypes([['value', { type, text }]])];
}

function flatBean({ key, value, options }: NewEntry): Candidate | undefined {
  const bean = flatten(value, options);
  if (!bean || bean.properties.some(([name]) => name === 'key' || name === 'class')) return undefined;
  return { markup: [printBean(keyAndClass(key, bean.className), bean)], nulls: bean.nulls };
}

function beanCollection({ key, value, former, options }: NewEntry): Candidate | undefined {
  if (!Array.isArray(value)) return undefined;
  const beans = Array.from(value, (item) => flatten(item, options));
  const className = beans.length === 0 ? former && domTree.attribute(former, 'class') : beans[0]?.className;
  if (className === undefined || beans.some((bean) => bean?.className !== className)) return undefined;
  const markup = beans.map((bean) => printBean('', bean as FlatBean));
  return {
    markup: element('beanCollection', keyAndClass(key, className), markup),
    nulls: beans.flatMap((bean) => bean?.nulls ?? []),
  };
}

function keyAndClass(key: string, className: string): string {
  return attribute('key', key) + attribute('class', className);
}

function beanObject({ key, value, options }: NewEntry): Candidate | undefined {
  const text = onOnlyItem(options, (given) => writeJavaBeans([value], given));
  const root = firstInRoot(text, options);
  // Any other tag here would put XMLStore's reader out of step for the rest of the file.
  if (root?.nodeName !== 'object') return undefined;
  const mayIndent = ({ nodeName }: Element): boolean => nodeName !== 'string';
  return { markup: element('beanObject', attribute('key', key), [{ dom: root, mayIndent }]), nulls: [] };
}

interface FlatBean {
  readonly className: string;
  readonly properties: ReadonlyArray<readonly [name: string, value: TypedText]>;
  readonly nulls: readonly string[];
}

function flatten(value: unknown, { registry }: ValueOptions): FlatBean | undefined {
  if (!isObject(value)) return undefined;
  const plan = isPlain(value) ? undefined : registry.planFor(Object.getPrototypeOf(value));
  const { $class, ...fields } = value as JavaObject;
  const className = plan?.isRegistered ? plan.name : $class;
  if (typeof className !== 'string') return undefined;

  const properties: Array<[string, TypedText]> = [];
  const nulls: string[] = [];
  for (const [key, property] of plan ? stateOf(value, plan) : Object.entries(fields)) {
    const [name, typed] = [nameOfKey(key) ?? '', printTyped(property)];
    // XMLStore leaves nulls out.
    if (property === null) nulls.push(name);
    else if (typed && isLocalName(name) && !/^xmlns$|--/.test(name)) properties.push([name, typed]);
    else return undefined;
  }
  return { className, properties, nulls };
}

function printBean(frame: string, { properties }: FlatBean): string {
  const attributes = properties.map(([name, { text }]) => attribute(name, text)).join('');
  return `<bean${frame}${attributes}/>${printTypes(properties)}`;
}
