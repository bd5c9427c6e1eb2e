import { badOption } from '../../../errors/options.js';
import { holds, primitiveOf } from '../../java-primitives.js';
import { entryIn, isObject, type JavaWriteOptions } from '../model/java-object.js';
import { inferType, suits } from '../model/primitive-values.js';
import { inFull } from '../model/type-table.js';
import type { Literal, Statement } from './statement-model.js';

/** The JDK's everyday classes that have fields in place of setters. */
const PUBLIC_FIELDS: Readonly<Record<string, readonly string[]>> = {
  'java.awt.Point': ['x', 'y'],
  'java.awt.Dimension': ['width', 'height'],
  'java.awt.Rectangle': ['x', 'y', 'width', 'height'],
};

/** What one writing has seen of a property, in all the objects of a class. */
interface Sightings {
  type?: string;
  hasFraction?: boolean;
  /** The class that declares it, if it is a field. */
  fieldOf?: string | undefined;
  readonly untyped: Literal[];
  readonly unplaced: Statement[];
}

/**
 * How Java declares each property. The options say so, or an object's own facts. Failing both, an object goes
 * by the others of its class, since Java finds no setter of a double for an int.
 */
export class Declarations {
  readonly #types: JavaWriteOptions['types'];
  readonly #publicFields: JavaWriteOptions['publicFields'];
  readonly #sightings = new Map<string, Map<string, Sightings>>();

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

  #of(className: string, key: string): Sightings {
    const known = this.#sightings.get(className)?.get(key);
    if (known) return known;
    const sightings = { untyped: [], unplaced: [] };
    this.#sightings.set(className, (this.#sightings.get(className) ?? new Map()).set(key, sightings));
    return sightings;
  }

  noteNumber(className: string, key: string, number: Literal): void {
    const sightings = this.#of(className, key);
    if (suits(number.type, number.value)) sightings.type ??= number.type as string;
    else {
      sightings.untyped.push(number);
      sightings.hasFraction ||= inferType(number.value as number) === 'double';
    }
  }

  noteMember(className: string, key: string, statement: Statement): void {
    const sightings = this.#of(className, key);
    if (statement.verb === 'field') sightings.fieldOf ??= statement.className ?? '';
    else sightings.unplaced.push(statement);
  }

  applyToGuesses(): void {
    for (const properties of this.#sightings.values()) {
      for (const { type, hasFraction, fieldOf, untyped, unplaced } of properties.values()) {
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
