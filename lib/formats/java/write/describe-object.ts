import { LossCheck } from '../../../classes/checks/loss-check.js';
import { assertRestorable, opaqueReason, unregisteredClass } from '../../../classes/checks/refusals.js';
import { stateOf } from '../../../classes/instances/foreign-fields.js';
import type { ClassPlan } from '../../../classes/plan.js';
import type { DelegateEntry } from '../../../classes/spec.js';
import { refuse, stateLoss } from '../../../errors/error.js';
import type { Path } from '../../../errors/path.js';
import type { Reporter } from '../../../errors/reporter.js';
import { isPrimitive } from '../../java-primitives.js';
import { callDelegate, DelegateOutput } from '../model/delegate-streams.js';
import { canBe, kindOfValue } from '../model/item-types.js';
import { unsupported } from '../model/java-errors.js';
import { isPlain, keyOfName } from '../model/java-object.js';
import {
  CLASS,
  COLLECTIONS,
  classOf,
  DEFAULT_CLASSES,
  EMPTIED,
  isUnnamed,
  type JavaKind,
  kindOf,
  METHOD_SEPARATOR,
  primitiveOfArray,
  UNNAMED,
} from '../model/type-table.js';
import { describeContents } from './describe-contents.js';
import { describeMembers, propertyValue } from './describe-members.js';
import type { Describer, Subject } from './describer.js';
import { Bean, type BeanCreation, literal, NO_ARGUMENTS } from './statement-model.js';

type Properties = Map<string, unknown>;

const writablePlans = new WeakSet<ClassPlan>();

/** Fills in a subject's bean. The first that applies wins: plain data, a delegate, a built-in, a class. */
export function describeObject(describer: Describer, subject: Subject): void {
  const { source } = subject;
  const plan = isPlain(source) ? undefined : describer.registry.planFor(Object.getPrototypeOf(source));
  const check = plan && LossCheck.for(plan);
  if (check)
    subject.bean.checks = [...subject.bean.checks, (reporter, path) => check.run(reporter, source, path)];
  if (!plan) describeData(describer, subject);
  else if (plan.delegate) describeDelegated(describer, subject, plan.delegate);
  else if (plan.sections.length === 0) describeBuiltin(describer, subject, plan);
  else {
    assertWritable(plan);
    plan.hooks.beforeXmlWrite?.(source);
    describeInstance(describer, subject, plan);
    plan.hooks.afterXmlWrite?.(source);
  }
}

function textOf(state: Properties, key: string): string | undefined {
  const text = state.get(key);
  if (text === undefined || typeof text === 'string') return text;
  throw unsupported(`its \`${key}\` is not a string`, 'Correct it.');
}

function describeData(describer: Describer, subject: Subject): void {
  const { source, bean, metadata } = subject;
  const symbols = Object.getOwnPropertySymbols(source);
  if (symbols.some((key) => Object.prototype.propertyIsEnumerable.call(source, key)))
    throw unsupported('it has a symbol as a key', 'Use a string, or make the property not enumerable.');
  const state: Properties = new Map(Object.entries(source));
  const className = textOf(state, '$class');
  const reference = textOf(state, '$ref');
  const tag = textOf(state, '$tag');
  const text = textOf(state, '$text');
  if (reference !== undefined) describer.noteReference(bean, reference);
  else if (tag !== undefined) bean.creation = { by: 'element', name: tag };
  else if (text !== undefined) bean.creation = { by: 'text', text };
  else if (className !== undefined)
    bean.creation = creationOf(describer, className, state, metadata.form === 'valueOf');
  else if (!bean.origin) {
    if (isUnnamed(metadata.type)) throw lostOrigin('object', 'Name its class in `$class`');
    describeContainer(describer, subject, 'map', new Map());
    return;
  }
  bean.canWait = bean.creation.by === 'constructor' && !state.has('$calls');
  if (className !== undefined) subject.classNames = [className];
  describeMembers(describer, subject, state);
}

function lostOrigin(noun: string, remedy: string): Error {
  return unsupported(
    `this ${noun} came from a getter, so its class is not known, and only its changes are`,
    `${remedy}, or write it in the place that it was read from.`,
  );
}

function isPartial(type: string | undefined): boolean {
  return isUnnamed(type) && !type?.startsWith(EMPTIED);
}

function warnOfUnseenContents(reporter: Reporter, path: Path | undefined): void {
  const problem =
    "this collection came from a getter, and is written as a new one, without the items that Java's may begin with";
  const remedy =
    "Write it in the place that it was read from; or if it is complete, name its class, as in asJava('ArrayList', list).";
  reporter.warn(warnOfUnseenContents, 'getter', () => stateLoss(problem, remedy), path);
}

function creationOf(
  describer: Describer,
  className: string,
  state: Properties,
  isValueOf = false,
): BeanCreation {
  if (className === '') throw unsupported('its `$class` is empty', 'Name its Java class.');
  const [constant, field, name, method, serial] = ['$enum', '$field', '$name', '$method', '$serial'].map(
    (key) => textOf(state, key),
  );
  if (constant !== undefined) return { by: isValueOf ? 'valueOf' : 'enum', className, name: constant };
  if (field !== undefined) return { by: 'field', className, name: field };
  if (name !== undefined && className === CLASS) return { by: 'class', name };
  if (serial !== undefined) return { by: 'serial', className, text: serial };
  const given = state.get('$arguments');
  const call = given === undefined ? NO_ARGUMENTS : { ...describer.arguments(given), within: '$arguments' };
  if (method !== undefined) return { by: 'method', className, name: method, call };
  return { by: state.get('$factory') ? 'factory' : 'constructor', className, call };
}

function describeBuiltin(describer: Describer, subject: Subject, plan: ClassPlan): void {
  const { source } = subject;
  const kind = kindOfValue(source);
  if (kind === undefined) {
    throw unsupported(
      `Java has no counterpart of a ${plan.name}`,
      'Give its class a delegate, or convert it.',
    );
  }
  const keys = kind === 'array' ? ['$calls'].filter((key) => key in source) : plan.keysOf(source);
  describeContainer(describer, subject, kind, new Map(keys.map((key) => [key, Reflect.get(source, key)])));
}

/** Its own type if it has one, else that of its place, else the usual one for its kind. */
function typeOfContainer({ source, bean, placeType, metadata }: Subject, kind: JavaKind): string {
  const ownType = metadata.type;
  if (bean.origin) return ownType ?? placeType ?? UNNAMED;
  if (kind === 'array') return `${primitiveOfArray(source)}[]`;
  if (ownType !== undefined && !isUnnamed(ownType)) return ownType;
  if (placeType !== undefined && !isUnnamed(placeType) && canBe(kind, kindOf(placeType))) return placeType;
  if (ownType?.endsWith('[]')) throw lostOrigin('array', 'Fill it and give it a type with asJava');
  return DEFAULT_CLASSES[kind] + (/<.*/s.exec(ownType ?? '')?.[0] ?? '');
}

function describeContainer(describer: Describer, subject: Subject, kind: JavaKind, state: Properties): void {
  const { source, bean, metadata } = subject;
  const type = typeOfContainer(subject, kind);
  if (!bean.origin) bean.creation = makeContainer(describer, subject, type, state);
  if (!bean.origin && isPartial(metadata.type)) bean.checks = [warnOfUnseenContents];
  if (bean.creation.by === 'primitives') return;
  // If the time has been changed, a Timestamp's old fraction would undo part of that.
  const milliseconds = Math.floor(Number(state.get('nanos')) / 1e6);
  if (kind === 'date' && milliseconds !== (source as Date).getUTCMilliseconds()) state.delete('nanos');
  const contents = describeContents(describer, subject, type);
  // The baseline of a getter's collection shows its contents only.
  subject.baseline = undefined;
  describeMembers(describer, subject, state, contents);
  for (const method of metadata.wrappers ?? []) wrap(bean, method);
}

function makeContainer(
  describer: Describer,
  subject: Subject,
  type: string,
  state: Properties,
): BeanCreation {
  const { source, metadata } = subject;
  if (type.endsWith('[]')) {
    const component = type.slice(0, -2);
    const items =
      kindOfValue(source) === 'set' ? [...(source as Set<unknown>)] : (source as ArrayLike<unknown>);
    // If the file's order was recorded, each slot needs a statement that can take its place in that order.
    const isOrdered = describer.dialect.hasGetters && metadata.passedAt !== undefined;
    if (isPrimitive(component) && !isOrdered && !state.has('$calls'))
      return { by: 'primitives', component, items };
    return { by: 'array', component, length: items.length };
  }
  if (kindOfValue(source) !== 'date') return creationOf(describer, classOf(type), state);
  const time = (source as Date).getTime();
  if (Number.isNaN(time)) throw unsupported('Java has no invalid dates', 'Give it a time, or use null.');
  return { by: 'constructor', className: classOf(type), call: { values: [literal(time, 'long')] } };
}

/** Makes `bean` the result of a method of `Collections`, such as `unmodifiableList`, on what it was. */
function wrap(bean: Bean, method: string): void {
  const { creation, statements } = bean;
  const [, shortForm, noun] = /^(empty|singleton)(\w*)$/.exec(method) ?? [];
  const isOrigin = statements.some(({ result }) => result);
  const stillFits = shortForm && statements.length === Number(shortForm === 'singleton') && !isOrigin;
  const inner = Object.assign(new Bean(creation), { statements, passedAt: bean.passedAt });
  const values = stillFits ? (statements[0]?.values ?? []) : [inner];
  const name = shortForm && !stillFits ? `unmodifiable${noun || 'Set'}` : method;
  bean.creation = {
    by: 'method',
    className: COLLECTIONS,
    name,
    call: { values, time: stillFits ? statements[0]?.time : undefined },
  };
  bean.statements = [];
  for (const statement of statements)
    if (statement.result) statement.result.origin = { holder: inner, statement };
}

function describeDelegated(describer: Describer, subject: Subject, { name, delegate }: DelegateEntry): void {
  const { source, bean } = subject;
  const { parameters, form, attributes } = subject.metadata;
  const out = new DelegateOutput(describer.context);
  callDelegate(`the delegate of ${name}`, () =>
    'toText' in delegate ? out.writeString(delegate.toText(source)) : delegate.write(source, out),
  );
  if (out.hasDefaultData)
    refuse('HOOK_MISUSE', 'a delegate has no default fields', 'Write each with writeField.');

  const isFactory = form === 'factory' || describer.dialect.factories?.includes(name);
  const values = out.values.map((value, at) => describer.argument(value, parameters?.[at]));
  const isContent = isFactory || form === 'content';
  const call = isContent ? NO_ARGUMENTS : { values };
  const [className = name, method] = name.split(METHOD_SEPARATOR);
  bean.creation =
    method === undefined
      ? { by: isFactory ? 'factory' : 'constructor', className, call }
      : { by: 'method', className, name: method, call };
  const fields = [...out.fields];
  const isAttribute = ([key, value]: [string, unknown]): boolean =>
    typeof value === 'string' && Boolean(attributes?.includes(key) ?? isFactory);
  const properties = fields.filter((field) => !isAttribute(field));
  Object.assign(subject, { classNames: [className], baseline: undefined });
  describeMembers(describer, subject, new Map(properties.map(([key, value]) => [keyOfName(key), value])));
  bean.attributes = fields.filter(isAttribute) as Array<[string, string]>;
  if (isContent) bean.content = values;
}

function assertWritable(plan: ClassPlan): void {
  if (writablePlans.has(plan)) return;
  const reason = opaqueReason(plan);
  if (reason) throw unsupported(reason, 'Give its class a delegate, or name the field in `transient`.');
  if (!plan.isRegistered) throw unregisteredClass(plan);
  assertRestorable(plan);
  if (!['object', 'array', 'map', 'set'].includes(plan.builtin.tag)) {
    throw unsupported(
      `Java has no place for the ${plan.builtin.name} in a ${plan.name}`,
      'Give it a delegate.',
    );
  }
  writablePlans.add(plan);
}

/** Java's formats have no place for what a hook writes, so a hook may only call `defaultWrite`. */
function assertOnlyDefaultData(describer: Describer, source: object, plan: ClassPlan): void {
  for (const hook of [plan.hooks.writeXmlExternal, ...plan.sections.map(({ writeXml }) => writeXml)]) {
    if (!hook) continue;
    const out = new DelegateOutput(describer.context);
    hook(source, out);
    if (out.hasDefaultData && out.values.length + out.fields.size === 0) continue;
    const problem = `a hook of ${plan.name} writes data of its own, for which Java has no place`;
    refuse('STATE_LOSS', problem, 'Give it a delegate, in a registry for Java.');
  }
}

function describeInstance(describer: Describer, subject: Subject, plan: ClassPlan): void {
  const { source, bean } = subject;
  const { name: className, creation, hooks } = plan;
  if (hooks.marshal && !bean.origin) {
    const text = hooks.marshal(source);
    if (typeof text !== 'string')
      refuse('HOOK_MISUSE', `${className}.marshal returned no string`, 'Return one.');
    bean.creation = { by: 'constructor', className, call: { values: [literal(text)] } };
    return;
  }
  assertOnlyDefaultData(describer, source, plan);
  const state = stateOf(source, plan);
  subject.classNames = plan.sections.map(({ name }) => name).reverse();
  if (!bean.origin && creation.by === 'constructor') {
    const given = creation.fields.map((field) => state.get(field));
    const values = creation.fields.map((field, at) => propertyValue(describer, subject, field, given[at]));
    bean.creation = { by: 'constructor', className, call: { values, steps: creation.fields } };
    for (const field of creation.fields) state.delete(field);
    if (state.size > 0) subject.baseline = plan.construct(given);
  } else if (!bean.origin) {
    bean.creation = creationOf(describer, className, state);
    const given = state.get('$arguments') as unknown[] | undefined;
    if (given && creation.by !== 'factory' && plan.ownSection?.spec.create !== 'blank')
      subject.baseline = plan.construct(given);
    else if (creation.by === 'new') subject.baseline = describer.newInstanceOf(plan);
    bean.canWait = creation.by !== 'factory' && plan.builtin.tag === 'object';
  }
  describeMembers(describer, subject, state, describeContents(describer, subject, className));
}
