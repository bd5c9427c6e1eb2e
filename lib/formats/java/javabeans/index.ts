import { refuse } from '../../../errors/error.js';
import type { DomNode, Source } from '../../../xml/dom.js';
import { XML_DECLARATION } from '../../../xml/printer.js';
import { typedItems } from '../model/item-types.js';
import { unsupported } from '../model/java-errors.js';
import type { JavaObject, JavaOptions, JavaWriteOptions } from '../model/java-object.js';
import { itemLabel } from '../model/order-labels.js';
import { describeMembers } from '../write/describe-members.js';
import { describeObject } from '../write/describe-object.js';
import { Describer, Subject } from '../write/describer.js';
import { assertHost } from '../write/host-element.js';
import type { Statement } from '../write/statement-model.js';
import { OWNER } from './bean-element.js';
import { openDocuments, replaceBeans } from './beans-in-host.js';
import { BeansPrinter } from './beans-printer.js';
import { BeansReader } from './beans-reader.js';

export { asJava, type JavaValue, javaTypeOf } from '../model/as-java.js';
export type { JavaCall, JavaObject } from '../model/java-object.js';

export interface JavaBeansReadOptions extends JavaOptions {
  /** Stands wherever the document refers to the decoder's owner, and gets the properties that it sets on that. */
  owner?: object | undefined;
}

export interface JavaBeansWriteOptions extends JavaWriteOptions {
  /** Is written as a reference to the decoder's owner. */
  owner?: object | undefined;
  /** Write the values alone, with no declaration and no `<java>`. */
  fragment?: boolean | undefined;
  /** Also put the result into this element of a host, in place of the beans that it has. */
  into?: DomNode | undefined;
}

/**
 * The values of a document of java.beans.XMLEncoder. `source` may also be a bare `<object>`, the element
 * around such values, or a host with `<java>` elements in it.
 */
export function readJavaBeans(source: Source, options: JavaBeansReadOptions = {}): unknown[] {
  return new BeansReader(options).read(openDocuments(source, options.limits));
}

/** A document from which java.beans.XMLDecoder reads these values. */
export function writeJavaBeans(values: readonly unknown[], options: JavaBeansWriteOptions = {}): string {
  const references = new Map(options?.owner ? [[options.owner, OWNER]] : []);
  const describer = new Describer(options, { hasGetters: true, contentsGoFirst: true, references });
  const { fragment, into } = options;
  if (into !== undefined) assertHost(into);
  if (!Array.isArray(values))
    refuse('BAD_ARGUMENT', 'a document holds an array of values', 'Call writeJavaBeans([value]).');

  const { owner, $calls } = values as { owner?: JavaObject; $calls?: unknown };
  const ownerBean = owner?.$ref === OWNER ? describer.value(owner) : undefined;
  const subject = new Subject(values, describer.metadataOf(values));
  const { bean: decoder, metadata } = subject;
  const results = typedItems(Array.from(values), metadata.type, metadata).map(
    ({ value, type, index }): Statement => ({
      verb: 'result',
      name: 'add',
      step: index,
      label: itemLabel(index),
      values: [describer.value(value, type)],
    }),
  );
  describeMembers(describer, subject, new Map([['$calls', $calls]]), results);
  describer.finish(describeObject);
  if (fragment && (ownerBean || decoder.calls.length > 0)) {
    throw unsupported(
      'a fragment has no place for statements on the decoder or its owner',
      'Write a whole document.',
    );
  }

  const printer = new BeansPrinter(options);
  const statedOwner = ownerBean?.is === 'bean' ? ownerBean : describer.references.get(OWNER);
  const markup = printer.print(decoder, statedOwner, Boolean(fragment), describer.isTimed);
  if (into) replaceBeans(into, markup);
  return fragment ? markup : XML_DECLARATION + markup;
}
