import { readState, writeState } from '../../../classes/instances/foreign-fields.js';
import type { CommonOptions } from '../../../classes/options.js';
import type { XmlArchiveError } from '../../../errors/error.js';
import { readJavaBeans } from '../../../formats/java/javabeans/index.js';
import { keyOfName } from '../../../formats/java/model/java-object.js';
import { parsePrimitive, primitiveOf } from '../../../formats/java-primitives.js';
import { childElements, type Element } from '../../../xml/dom.js';
import { attribute } from '../../../xml/printer.js';
import { domTree } from '../../../xml/tree.js';
import { locating } from '../key-errors.js';
import type { ValueOptions } from '../preferences-options.js';
import { childrenNamed, damaged, requiredAttribute, tagOf } from './frame-elements.js';
import { parseTyped, textTypeOf, typesOf } from './typed-text.js';

// XMLStore keeps Java's objects in three elements. A `bean` has an attribute for each property, a
// `beanCollection` holds such beans, and a `beanObject` holds what XMLEncoder writes, less its root.

export function readBeans(entry: Element, options: ValueOptions): unknown {
  if (tagOf(entry) === 'beanobject') return readBeanObject(entry, options);
  const className = requiredAttribute(entry, 'class');
  const read = (bean: Element): unknown => buildBean(className, propertiesOf(bean), typesOf(bean), options);
  return tagOf(entry) === 'bean' ? read(entry) : childrenNamed(entry, 'bean').map(read);
}

/** The attributes of a `bean`, less the key and the class that it has when it stands directly in a map. */
export function propertiesOf(bean: Element): Map<string, string> {
  const isItem = tagOf(bean.parentNode as Element) === 'beancollection';
  const names = domTree.attributeNames(bean).filter((name) => isItem || (name !== 'key' && name !== 'class'));
  return new Map(names.map((name) => [name, requiredAttribute(bean, name)]));
}

function readBeanObject(entry: Element, options: ValueOptions): unknown {
  const [value, another] = childElements(entry);
  if (!value || another) throw damaged(entry, `<${entry.nodeName}> must hold one value`);
  return onOnlyItem(options, (given) => readJavaBeans(value, given)[0]);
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
    return parseTyped(types.get('value') ?? '', boxed) ?? parsePrimitive(primitive, boxed);

  const plan = options.registry.classNamed(className);
  const empty = `<java><object${attribute('class', className)}/></java>`;
  const bean = (
    plan ? onOnlyItem(options, (given) => readJavaBeans(empty, given)[0]) : { $class: className }
  ) as object;
  for (const [name, text] of properties) {
    const key = plan?.fieldAliases.get(name) ?? keyOfName(name);
    if (plan?.transient.has(key)) continue;
    const type = types.get(name) ?? textTypeOf(readState(bean, plan, key)) ?? 'string';
    writeState(bean, plan, key, parseTyped(type, text) ?? text);
  }
  return bean;
}

/** Runs JavaBeans' reader or writer on a list of one value, and takes that value's `[0]` out of the paths. */
export function onOnlyItem<T>(options: ValueOptions, work: (options: CommonOptions) => T): T {
  const { registry, context, limits, onWarning } = options;
  const withoutIndex = (error: XmlArchiveError) =>
    error.amended({ path: error.path?.replace(/^\[0\]\.?/, '') });
  return locating({ registry, context, limits, onWarning }, withoutIndex, work);
}
