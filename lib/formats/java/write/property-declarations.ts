import { badOption } from '../../../errors/options.js';
import { holds, primitiveOf } from '../../java-primitives.js';
import { entryIn, type JavaWriteOptions } from '../model/java-object.js';
import { isString, listOf, tableOf } from '../model/metadata.js';
import { inferType, suits } from '../model/primitive-values.js';
import { inFull, OBJECT } from '../model/type-table.js';
import type { Literal, Statement } from './statement-model.js';

/** The JDK's everyday classes that have fields in place of setters. */
const PUBLIC_FIELDS: Readonly<Record<string, readonly string[]>> = {
  'java.awt.Point': ['x', 'y'],
  'java.awt.Dimension': ['width', 'height'],
  'java.awt.Rectangle': ['x', 'y', 'width', 'height'],
};

/** What one writing has seen of a property, in all the objects of a class. */
class PropertyUsage {
  #type: string | undefined;
  #hasFraction = false;
  /** The class that declares it, if it is a field. */
  #fieldOf: string | undefined;
  /** Unidata: the primitive that a file shows it to be, or `Object` if it shows a reference. */
  declared: string | undefined;
  // The values and statements whose own object does not tell, and which `applyToGuesses` completes.
  readonly undeclared: Literal[] = [];
  readonly #untyped: Literal[] = [];
  readonly #unplaced: Statement[] = [];

  noteNumber(number: Literal): void {
    if (suits(number.type, number.value)) this.#type ??= number.type;
    else {
      this.#untyped.push(number);
      this.#hasFraction ||= inferType(number.value as number) === 'double';
    }
  }

  noteMember(statement: Statement): void {
    if (statement.verb === 'field') this.#fieldOf ??= statement.className ?? '';
    else this.#unplaced.push(statement);
  }

  applyToGuesses(): void {
    for (const value of this.declared ? this.undeclared : []) {
      if (this.declared === OBJECT) value.isReference = true;
      else if (value.value === null) value.type = this.declared;
    }
    const guess = this.#type ?? (this.#hasFraction ? 'double' : undefined);
    const primitive = primitiveOf(guess);
    for (const number of this.#untyped) if (primitive && holds(primitive, number.value)) number.type = guess;
    if (this.#fieldOf === undefined) return;
    for (const statement of this.#unplaced)
      Object.assign(statement, { verb: 'field', className: this.#fieldOf || undefined });
  }
}

/**
 * How Java declares each property, by the options or by the object's metadata. Failing both, a property takes the
 * type that it has in other objects of its class, since Java does not pass an int to a setter of a double.
 */
export class PropertyDeclarations {
  readonly #types: JavaWriteOptions['types'];
  readonly #publicFields: JavaWriteOptions['publicFields'];
  readonly #usage = new Map<string, Map<string, PropertyUsage>>();

  constructor({ types, publicFields }: JavaWriteOptions) {
    if (!tableOf(tableOf(isString))(types ?? {}))
      throw badOption('types', "like { 'shop.Product': { price: 'float' } }");
    if (!tableOf(listOf(isString))(publicFields ?? {}))
      throw badOption('publicFields', "like { 'geo.Point': ['x', 'y'] }");
    this.#types = types;
    this.#publicFields = publicFields;
  }

  /** `classNames` are those of an object's class and its superclasses, the most derived first. */
  typeOf(classNames: readonly string[], key: string): string | undefined {
    for (const className of classNames) {
      const type = entryIn(entryIn(this.#types, className), key);
      if (type !== undefined) return inFull(type);
    }
    return undefined;
  }

  /** The class that declares `key` as a public field. */
  fieldOf(classNames: readonly string[], key: string): string | undefined {
    return classNames.find((name) =>
      (entryIn(this.#publicFields, name) ?? entryIn(PUBLIC_FIELDS, name))?.includes(key),
    );
  }

  usageOf(className: string, key: string): PropertyUsage {
    const known = this.#usage.get(className)?.get(key);
    if (known) return known;
    const usage = new PropertyUsage();
    this.#usage.set(className, (this.#usage.get(className) ?? new Map()).set(key, usage));
    return usage;
  }

  applyToGuesses(): void {
    for (const properties of this.#usage.values())
      for (const usage of properties.values()) usage.applyToGuesses();
  }
}
