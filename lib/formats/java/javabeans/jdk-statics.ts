import { holds, isPrimitive, parsePrimitive, primitiveOf } from '../../java-primitives.js';
import { isPlain, type JavaObject } from '../model/java-object.js';
import { CLASS, COLLECTIONS, DEFAULT_CLASSES, STRING } from '../model/type-table.js';
import type { GraphBuilder } from '../read/graph-builder.js';
import type { Typed } from '../read/statement-log.js';

// The fixed table of the JDK's constructors, static methods and fields whose results JavaScript has values for.

export interface StaticCall {
  readonly className: string;
  /** `new` for a constructor. */
  readonly method: string;
  readonly values: readonly Typed[];
  readonly isVariadic: boolean;
  /** Whether nothing else can refer to the arguments. */
  readonly ownsArguments: boolean;
}

export function staticField(builder: GraphBuilder, className: string, name: string): Typed {
  const primitive = primitiveOf(className);
  if (primitive && name === 'TYPE') return builder.data({ $class: CLASS, $name: primitive });
  if (primitive === 'boolean' && (name === 'TRUE' || name === 'FALSE'))
    return { value: name === 'TRUE', type: primitive };
  const [, empty] = (className === COLLECTIONS && /^EMPTY_(LIST|SET|MAP)$/.exec(name)) || [];
  if (empty) return fixedCollection(builder, `empty${empty[0]}${empty.slice(1).toLowerCase()}`, []) as Typed;
  return builder.constant(className, '$field', name);
}

/** What a constructor or a static method returns, if the table has it. */
export function knownResult(builder: GraphBuilder, call: StaticCall): Typed | undefined {
  return scalarOf(call) ?? constantOf(builder, call) ?? collectionOf(builder, call);
}

/** What any other static method returns: data with `$method` and `$arguments`. */
export function resultAsData(
  builder: GraphBuilder,
  { className, method, values, isVariadic }: StaticCall,
): Typed {
  const isEnumSet = className === 'java.util.EnumSet' && method === 'noneOf';
  const draft = isEnumSet ? builder.container('set', className) : builder.begin({ $class: className });
  builder.assign(draft, '$method', method);
  builder.keepArguments(draft, values, isVariadic);
  return { value: draft.target };
}

function scalarOf({ className, method, values }: StaticCall): Typed | undefined {
  const [first] = values;
  if (!first || values.length > 1 || (method !== 'new' && method !== 'valueOf')) return undefined;
  const { value } = first;
  if (className === STRING) return typeof value === 'string' ? { value, type: STRING } : undefined;
  const type = isPrimitive(className) ? undefined : primitiveOf(className);
  if (!type) return undefined;
  if (first.type === type && holds(type, value)) return first;
  if (typeof value !== 'string') return undefined;
  return { value: type === 'boolean' ? value.toLowerCase() === 'true' : parsePrimitive(type, value), type };
}

function constantOf(builder: GraphBuilder, { className, method, values }: StaticCall): Typed | undefined {
  const name = values.at(-1)?.value;
  if (typeof name !== 'string') return undefined;
  if (className === CLASS && method === 'forName' && values.length === 1) {
    return builder.data({ $class: CLASS, $name: builder.typeNamed(name) });
  }
  if (method !== 'valueOf') return undefined;
  const type = values.length === 2 ? values[0]?.value : undefined;
  if (className === 'java.lang.Enum' && isPlain(type) && type.$name !== undefined) {
    return builder.constant(type.$name, '$enum', name);
  }
  // Java 6 wrote enums so. Other classes have a valueOf too, so it is written back just as it was.
  if (values.length > 1 || !/^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name)) return undefined;
  const constant = builder.constant(className, '$enum', name);
  const draft =
    (constant.value as JavaObject).$enum === name ? builder.drafts.get(constant.value) : undefined;
  if (draft) draft.metadata.form = 'valueOf';
  return constant;
}

function collectionOf(
  builder: GraphBuilder,
  { className, method, values, ownsArguments }: StaticCall,
): Typed | undefined {
  if (className !== COLLECTIONS) return undefined;
  if (!/^(unmodifiable|synchronized)/.test(method)) return fixedCollection(builder, method, values);
  // A view of a collection that has other holders is a second object, and stays data.
  const draft = values.length === 1 && ownsArguments ? builder.drafts.get(values[0]?.value) : undefined;
  if (!draft?.kind || draft.plan) return undefined;
  draft.metadata.wrappers = [...(draft.metadata.wrappers ?? []), method];
  return { value: draft.target };
}

const FIXED_COLLECTIONS = new Map<string, 'list' | 'set' | 'map'>([
  ['emptyList/0', 'list'],
  ['emptySet/0', 'set'],
  ['emptyMap/0', 'map'],
  ['singletonList/1', 'list'],
  ['singleton/1', 'set'],
  ['singletonMap/2', 'map'],
]);

function fixedCollection(builder: GraphBuilder, method: string, values: readonly Typed[]): Typed | undefined {
  const kind = FIXED_COLLECTIONS.get(`${method}/${values.length}`);
  if (!kind) return undefined;
  const draft = builder.container(kind, DEFAULT_CLASSES[kind]);
  const [first, second] = values;
  if (first && second) builder.put(draft, first, second);
  else if (first) builder.add(draft, first);
  draft.metadata.wrappers = [method];
  return { value: draft.target };
}
