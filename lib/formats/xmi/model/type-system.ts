import { type ErrorCode, quote, refuse, XmlArchiveError } from '../../../errors/error.js';
import {
  BUILTIN_RANGES,
  BUILTIN_TYPES,
  type BuiltinRange,
  DOCUMENT_ANNOTATION,
  type FeatureDescription,
  isArrayType,
  STRING,
  TOP,
  type TypeDescription,
} from './builtin-types.js';
import { isFeatureName, isTypeName } from './type-names.js';

/** @internal A feature, with all that reading and writing ask about it. */
export interface Feature extends BuiltinRange {
  readonly name: string;
  readonly range: string;
  /** Whether a collection's items stand in the element of its holder. */
  readonly isInline: boolean;
  /** Whether it is inline for UIMA 2 but a reference for UIMA 3, as where the range is `NonEmptyFSList`. */
  readonly dependsOnVersion: boolean;
  readonly allowedValues?: ReadonlySet<string> | undefined;
}

interface Type {
  /** One, once the declarations of this name are merged. */
  supertypes: string[];
  readonly features: Map<string, FeatureDescription>;
  readonly allowedValues: Set<string>;
}

/** Keeps every walk up the hierarchy short. */
const MAX_INHERITANCE = 256;
const BUILTIN_NAMES = new Set([TOP, ...BUILTIN_TYPES.map(({ name }) => name)]);

/** UIMA's built-in types and the given ones. Types of one name are merged, as UIMA merges them. */
export class TypeSystem {
  /** The types as they were declared. */
  readonly types: readonly TypeDescription[];
  readonly #types = new Map<string, Type>([[TOP, emptyType()]]);
  readonly #features = new Map<string, ReadonlyMap<string, Feature>>();

  constructor(types: readonly TypeDescription[] = []) {
    if (!Array.isArray(types)) {
      const remedy = 'To read a descriptor, call readTypeSystem.';
      refuse('BAD_ARGUMENT', 'a TypeSystem takes a list of type descriptions', remedy);
    }
    this.types = [...types];
    for (const description of [...BUILTIN_TYPES, ...types]) this.#declare(description);
    for (const [name, type] of this.#types) this.#chooseSupertype(name, type);
    for (const name of this.#types.keys()) this.#check(name);
  }

  has(type: string): boolean {
    return this.#types.has(type);
  }

  /** Whether `type` is `supertype` or inherits from it. A type that is not declared inherits from TOP alone. */
  isSubtype(type: string, supertype: string): boolean {
    for (let at: string | undefined = type; at !== undefined; at = this.#types.get(at)?.supertypes[0]) {
      if (at === supertype) return true;
    }
    return supertype === TOP;
  }

  /** A type's features, the inherited ones first. */
  featuresOf(type: string): FeatureDescription[] {
    const lineage = [...this.#ancestors(type)].reverse();
    const all = lineage.flatMap((name) => [...(this.#types.get(name)?.features ?? [])]);
    return [...new Map(all).values()];
  }

  /** @internal Nothing where the type is not declared. An array's items count as its feature `elements`. */
  features(type: string): ReadonlyMap<string, Feature> | undefined {
    let features = this.#features.get(type);
    if (!features && this.has(type)) {
      const descriptions = isArrayType(type) ? [{ name: 'elements', range: type }] : this.featuresOf(type);
      features = new Map(descriptions.map((feature) => [feature.name, this.#resolve(feature)]));
      this.#features.set(type, features);
    }
    return features;
  }

  /** @internal Whether values of this type are numbers, booleans or strings, and so never records. */
  isPrimitive(type: string): boolean {
    return (
      this.isSubtype(type, STRING) || (BUILTIN_RANGES.has(type) && !BUILTIN_RANGES.get(type)?.collection)
    );
  }

  #resolve({ name, range, multipleReferencesAllowed }: FeatureDescription): Feature {
    const { kind, collection } = BUILTIN_RANGES.get(this.isSubtype(range, STRING) ? STRING : range) ?? {};
    const { allowedValues } = this.#types.get(range) as Type;
    const isInline = collection !== undefined && !multipleReferencesAllowed;
    return {
      name,
      range,
      kind: kind ?? 'reference',
      collection,
      isInline,
      dependsOnVersion: isInline && /^uima\.cas\.(Non)?Empty/.test(range),
      allowedValues: allowedValues.size > 0 ? allowedValues : undefined,
    };
  }

  #declare(description: TypeDescription): void {
    const { name, supertype, features = [], allowedValues = [] } = description ?? {};
    if (!isTypeName(name))
      throw badType(String(name), 'that is no name for a type', 'Name it like a.b.Token.');
    if (!Array.isArray(features) || !Array.isArray(allowedValues)) {
      throw badType(name, '`features` and `allowedValues` must be lists', 'Put them into arrays.');
    }
    if (name === TOP) return;
    const type = this.#types.get(name) ?? emptyType();
    const isFinal = this.#types.has(name) && BUILTIN_NAMES.has(name) && name !== DOCUMENT_ANNOTATION;
    this.#types.set(name, type);
    if (!type.supertypes.includes(supertype)) type.supertypes.push(supertype);
    for (const value of allowedValues) type.allowedValues.add(value);
    for (const feature of features) {
      if (!isFeatureName(feature?.name)) {
        throw badType(name, `${quote(String(feature?.name))} is no name for a feature`, 'Rename it.');
      }
      const earlier = type.features.get(feature.name);
      if (earlier && !isFinal) assertSameFeature(name, earlier, feature);
      else if (!earlier && isFinal)
        throw badType(name, 'a built-in type takes no features', 'Declare a subtype.');
      if (!earlier) type.features.set(feature.name, feature);
    }
  }

  /** Of several declared supertypes, the one that inherits from all the others. */
  #chooseSupertype(name: string, type: Type): void {
    const missing = type.supertypes.findIndex((supertype) => !this.has(supertype));
    if (missing >= 0) throw undeclared(name, 'its supertype', type.supertypes[missing]);
    if (type.supertypes.length < 2) return;
    const nearest = type.supertypes.reduce((a, b) => (this.#ancestors(a).has(b) ? a : b));
    const ancestors = this.#ancestors(nearest);
    const rival = type.supertypes.find((supertype) => !ancestors.has(supertype));
    if (rival !== undefined) {
      throw badType(name, `it is declared under both ${nearest} and ${rival}`, 'Keep one supertype.');
    }
    type.supertypes = [nearest];
  }

  /** The type itself and all that it inherits from by any declaration, the nearest first. */
  #ancestors(name: string): Set<string> {
    const found = new Set([name]);
    for (const at of found) {
      if (found.size > MAX_INHERITANCE) throw endlessInheritance(name);
      for (const supertype of this.#types.get(at)?.supertypes ?? []) found.add(supertype);
    }
    return found;
  }

  #check(name: string): void {
    const ancestors = this.#ancestors(name);
    if (!ancestors.has(TOP)) throw endlessInheritance(name);
    const bases = [...ancestors].slice(1).reverse();
    const supertype = bases.at(-1) ?? TOP;
    if (!BUILTIN_NAMES.has(name) && BUILTIN_RANGES.has(supertype) && supertype !== STRING) {
      const problem = `nothing may inherit from ${supertype}`;
      throw badType(name, problem, 'Give it a feature of that range instead.');
    }
    for (const feature of this.#types.get(name)?.features.values() ?? []) {
      if (!this.has(feature.range)) throw undeclared(name, `the range of \`${feature.name}\``, feature.range);
      for (const base of bases) {
        const inherited = this.#types.get(base)?.features.get(feature.name);
        if (inherited) assertSameFeature(name, inherited, feature);
      }
    }
  }
}

function emptyType(): Type {
  return { supertypes: [], features: new Map(), allowedValues: new Set() };
}

function badType(name: string, problem: string, remedy: string, code: ErrorCode = 'BAD_STRUCTURE') {
  return new XmlArchiveError(code, problem, { action: 'declare', path: name, remedy });
}

function endlessInheritance(name: string): XmlArchiveError {
  const problem = `its supertypes form a cycle, or a chain of over ${MAX_INHERITANCE}`;
  return badType(name, problem, `Make them lead to ${TOP}.`);
}

function undeclared(name: string, role: string, missing: unknown): XmlArchiveError {
  const remedy = 'Declare it. If a descriptor imports it, pass `resolveImport` to readTypeSystem.';
  return badType(name, `${role}, ${String(missing)}, is not declared`, remedy, 'UNKNOWN_CLASS');
}

function assertSameFeature(type: string, first: FeatureDescription, second: FeatureDescription): void {
  const spell = ({ range, multipleReferencesAllowed }: FeatureDescription): string =>
    multipleReferencesAllowed && BUILTIN_RANGES.get(range)?.collection ? `a shared ${range}` : range;
  if (spell(first) === spell(second)) return;
  const problem = `\`${first.name}\` is declared both as ${spell(first)} and as ${spell(second)}`;
  throw badType(type, problem, 'Make the declarations agree, or rename one.');
}
