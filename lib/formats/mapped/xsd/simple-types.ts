import { type Markup, printMarkup } from '../../../xml/printer.js';
import type { ScalarType } from '../model/model.js';
import type { Component, SchemaFile } from './schema-file.js';
import { xs } from './xs.js';

const EMPTY = xs('simpleType', {}, xs('restriction', { base: 'xs:token' }, xs('length', { value: '0' })));

/** The types of text. Those that XML Schema lacks are defined once, in the main file. */
export class SimpleTypes {
  readonly #home: SchemaFile;
  readonly #defined = new Map<string, Component>();

  constructor(home: SchemaFile) {
    this.#home = home;
  }

  /** The type's name in `file`. Should it need defining, it is named after `fieldName`. */
  mention(file: SchemaFile, type: ScalarType, fieldName: string, mayBeEmpty = false): string {
    const { schema, collection } = type;
    if (mayBeEmpty && (collection || schema !== 'string')) {
      const memberTypes = this.mention(this.#home, type, fieldName);
      return file.mention(this.#define(`${fieldName}OrEmpty`, xs('union', { memberTypes }, EMPTY)));
    }
    if (collection) {
      const itemType = this.mention(this.#home, collection.item, fieldName);
      return file.mention(this.#define(`${fieldName}List`, xs('list', { itemType })));
    }
    if (typeof schema === 'string') return `xs:${schema}`;
    if ('union' in schema) {
      const memberTypes = schema.union.map((member) => `xs:${member}`).join(' ');
      return file.mention(this.#define(schema.union.join('-or-'), xs('union', { memberTypes })));
    }
    const facets =
      'pattern' in schema
        ? [xs('pattern', { value: schema.pattern })]
        : schema.enumeration.map((value) => xs('enumeration', { value }));
    return file.mention(this.#define(fieldName, xs('restriction', { base: 'xs:token' }, ...facets)));
  }

  #define(name: string, derivation: Markup): Component {
    const key = printMarkup(derivation, '');
    let component = this.#defined.get(key);
    if (!component) {
      component = this.#home.reserve(name);
      this.#home.define(xs('simpleType', { name: component.name }, derivation));
      this.#defined.set(key, component);
    }
    return component;
  }
}
