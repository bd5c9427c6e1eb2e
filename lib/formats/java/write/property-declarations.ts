import { isObject } from '../../../classes/containers.js';
import { badOption } from '../../../errors/options.js';
import { holds, primitiveOf } from '../../java-primitives.js';
import { entryIn, type JavaWriteOptions } from '../model/java-object.js';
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
interface PropertyUsage {
  type?: string;
  hasFraction?: boolean;
  /** The class that declares it, if it is a field. */
  fieldOf?: string | undefined;
  /** Unidata: the primitive that a file shows it to be, or `Object` if it shows a reference. */
  declared?: string;
  readonly undeclared: Literal[];
  readonly untyped: Literal[];
  readonly unplaced: Statement[];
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
    const isTable = (table: unknown, isEntry: (entry: unknown) => boolean): boolean =>
      isObject(table) && Object.values(table).every(isEntry);
    const isNames = (names: unknown): boolean => isTable(names, (name) => typeof name === 'string');
    if (!isTable(types ?? {}, isNames))
      throw badOption('types', "like { 'shop.Product': { price: 'float' } }");
    if (!isTable(publicFields ?? {}, (names) => Array.isArray(names) && isNames(names))) {
      throw badOption('publicFields', "like { 'geo.Point': ['x', 'y'] }");
    }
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

  #of(className: string, key: string): PropertyUsage {
    const known = this.#usage.get(className)?.get(key);
    if (known) return known;
    const usage = { undeclared: [], untyped: [], unplaced: [] };
    this.#usage.set(className, (this.#usage.get(className) ?? new Map()).set(key, usage));
    return usage;
  }

  noteNumber(className: string, key: string, number: Literal): void {
    const usage = this.#of(className, key);
    if (suits(number.type, number.value)) usage.type ??= number.type as string;
    else {
      usage.untyped.push(number);
      usage.hasFraction ||= inferType(number.value as number) === 'double';
    }
  }

  noteDeclared(className: string, key: string, type: string): void {
    this.#of(className, key).declared ??= type;
  }

  noteUndeclared(className: string, key: string, value: Literal): void {
    this.#of(className, key).undeclared.push(value);
  }

  noteMember(className: string, key: string, statement: Statement): void {
    const usage = this.#of(className, key);
    if (statement.verb === 'field') usage.fieldOf ??= statement.className ?? '';
    else usage.unplaced.push(statement);
  }

  applyToGuesses(): void {
    for (const properties of this.#usage.values()) {
      for (const {
        type,
        hasFraction,
        fieldOf,
        declared,
        undeclared,
        untyped,
        unplaced,
      } of properties.values()) {
        for (const value of declared ? undeclared : []) {
          if (declared === OBJECT) value.isReference = true;
          else if (value.value === null) value.type = declared;
        }
        const guess = type ?? (hasFraction ? 'double' : undefined);
        const primitive = primitiveOf(guess);
        for (const number of untyped) if (primitive && holds(primitive, number.value)) number.type = guess;
        if (fieldOf === undefined) continue;
        for (const statement of unplaced)
          Object.assign(statement, { verb: 'field', className: fieldOf || undefined });
      }
    }
  }
}
