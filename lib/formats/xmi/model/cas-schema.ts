import { isObject } from '../../../classes/containers.js';
import type { Class } from '../../../classes/hooks.js';
import { createInstance } from '../../../classes/instances/create-instance.js';
import { readState, stateOf, writeState } from '../../../classes/instances/foreign-fields.js';
import type { ClassPlan } from '../../../classes/plan.js';
import type { Registry } from '../../../classes/registry.js';
import { quote, refuse } from '../../../errors/error.js';
import { BUILTIN_RANGES, isArrayType, NULL, SOFA, VIEW } from './builtin-types.js';
import { DocumentHistory, isInlineIn } from './document-history.js';
import { defaultOf, wrongType } from './feature-values.js';
import { creationFields, planOfType } from './record-classes.js';
import { createCollection, type FeatureStructure, isPlainArray, plainRecord } from './records.js';
import { isFeatureName, isTypeName, shortName } from './type-names.js';
import type { TypeSystem } from './type-system.js';

/**
 * @internal Which records a CAS may hold, and how to get at their features. The type system says most of that,
 * the registry adds the user's classes, and the history adds what documents held beyond the type system.
 */
export class CasSchema {
  readonly typeSystem: TypeSystem;
  readonly registry: Registry;
  readonly history = new DocumentHistory();

  constructor(typeSystem: TypeSystem, registry: Registry) {
    this.typeSystem = typeSystem;
    this.registry = registry;
  }

  /** The type that a value names in `$type`, or else the name under which its class is registered. */
  typeOf(value: unknown): string | undefined {
    if (!isObject(value)) return undefined;
    const { $type } = value as FeatureStructure;
    return typeof $type === 'string' ? $type : this.registry.entryOf(Object.getPrototypeOf(value))?.name;
  }

  /** Nothing for plain data. */
  planOf(record: object): ClassPlan | undefined {
    return '$type' in record ? undefined : this.registry.planOf(record);
  }

  /** Also finds a feature that the record's class has no place for. */
  featureOf(record: object, name: string): unknown {
    return readState(record, this.planOf(record), name);
  }

  /** What a record holds, whether or not its type declares it. An array's items are its feature `elements`. */
  featuresIn(record: object): Map<string, unknown> {
    const plan = this.planOf(record);
    if (plan) return stateOf(record, plan);
    if (Array.isArray(record)) return new Map([['elements', [...record]]]);
    const features = new Map<string, unknown>();
    for (const name of Object.keys(record))
      if (name !== '$type') features.set(name, Reflect.get(record, name));
    return features;
  }

  create(type: string, content: Readonly<Record<string, unknown>> | Iterable<unknown>): object {
    this.assertRecordType(type);
    const isItems = isObject(content) && Symbol.iterator in content;
    if (isItems && BUILTIN_RANGES.has(type)) return createCollection(type, content as Iterable<unknown>);
    if (!isObject(content) || isItems || isArrayType(type)) {
      const expected = isArrayType(type) ? 'items' : 'features by name';
      throw wrongType(expected, content, 'Correct the second argument.');
    }
    const declared = this.typeSystem.features(type);
    const values = new Map<string, unknown>();
    for (const [name, feature] of declared ?? []) values.set(name, defaultOf(feature));
    for (const [name, value] of Object.entries(content)) {
      if (name === '$type') continue;
      const feature = declared?.get(name);
      if (!feature) this.assertTolerated(type, name);
      const needsRecord =
        feature?.collection && !isInlineIn(this.history.uimaVersion, feature) && isPlainArray(value);
      values.set(name, needsRecord ? createCollection(feature.range, value) : value);
    }
    const plan = planOfType(type, this.registry);
    const record = plan ? createInstance(plan, Object.fromEntries(values)) : plainRecord(type);
    const given = creationFields(plan, values.keys());
    for (const [name, value] of values) {
      const hasValue = readState(record, plan, name) !== undefined;
      const isSettled = hasValue && (given.includes(name) || !Object.hasOwn(content, name));
      if (!isSettled) writeState(record, plan, name, value);
    }
    return record;
  }

  /** Whether something that the type system does not allow may be written all the same. */
  #tolerates(key: string): boolean {
    return this.typeSystem.types.length === 0 || this.history.tolerated.has(key);
  }

  /** The name of a type that this CAS knows. */
  typeNamed(type: string | Class): string {
    const name = typeof type === 'function' ? this.registry.entryOf((type as Class).prototype)?.name : type;
    if (typeof name !== 'string') {
      const remedy = "Pass a full name, or register the class under its type's name.";
      refuse('BAD_ARGUMENT', 'expected the name of a type, or a registered class', remedy);
    }
    if (this.typeSystem.has(name) || (isTypeName(name) && this.#tolerates(name))) return name;
    const meant = this.typeSystem.types.find((other) => shortName(other.name) === shortName(name));
    const remedy = meant ? `Did you mean ${meant.name}?` : "Use a type's full name, or declare the type.";
    refuse('UNKNOWN_CLASS', `the type system has no type ${quote(name)}`, remedy);
  }

  /** Refuses an unknown type, and one whose values cannot be records. */
  assertRecordType(type: string): void {
    this.typeNamed(type);
    if (type !== SOFA && type !== NULL && type !== VIEW && !this.typeSystem.isPrimitive(type)) return;
    const remedy = type === SOFA ? 'Use the `sofa` of a view of this CAS.' : 'Put the value into a feature.';
    refuse('WRONG_TYPE', `a ${type} cannot be a record of its own`, remedy);
  }

  /** Refuses an undeclared feature, unless a document has had it. */
  assertTolerated(type: string, feature: string): void {
    const isKept = this.history.tolerated.has(`${type}:${feature}`);
    const isOpen = this.#tolerates(`${type}:${feature}`) || !this.typeSystem.has(type);
    if (isKept || (isOpen && isFeatureName(feature))) return;
    const names = [...(this.typeSystem.features(type)?.keys() ?? [])].join(', ');
    const problem = `${type} has no feature ${quote(feature)}`;
    const remedy = `Remove it, declare it, or name it in its class's \`transient\`. The features are: ${names || 'none'}.`;
    refuse('UNKNOWN_FIELD', problem, remedy);
  }
}
