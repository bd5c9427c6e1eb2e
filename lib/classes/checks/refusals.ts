import { messageOf, quote, refuse, XmlArchiveError } from '../../errors/error.js';
import { standardName } from '../builtins/delegates.js';
import { readClassSource } from '../hints/class-source.js';
import { alwaysReadsValues, callsSuper } from '../hints/method-source.js';
import { unsavedPrivateFields } from '../hints/private-fields.js';
import { isNativeCode } from '../hints/tokens.js';
import type { ClassPlan } from '../plan.js';
import type { Section } from '../section.js';

// The refusals that follow from a class and its spec, whatever its instances hold.

const OPAQUE_TYPES: Record<string, string> = {
  WeakMap: "a WeakMap's entries cannot be listed",
  WeakSet: "a WeakSet's members cannot be listed",
  WeakRef: "a WeakRef's target may be gone at any time",
  Blob: 'a Blob gives its bytes only asynchronously',
  File: 'a File gives its bytes only asynchronously',
  Promise: 'a Promise stands for work that cannot be saved',
};

/** Why the platform keeps these objects' state out of reach, if it does. */
export function opaqueReason({ sections, classes, prototype, isRegistered }: ClassPlan): string | undefined {
  // An EventTarget's listeners are no state, and its constructor makes a sound one.
  const host = classes.find(
    (type) => isPlatformClass(type) && !(isRegistered && type.name === 'EventTarget'),
  );
  if (host) return OPAQUE_TYPES[host.name] ?? `a ${host.name} belongs to the platform, which hides its state`;
  const tag = Reflect.get(prototype, Symbol.toStringTag);
  const isEngineObject = sections.length > 0 && classes.length === 0 && typeof tag === 'string';
  return isEngineObject ? `a ${tag} belongs to the engine, which hides its state` : undefined;
}

/** Node writes many of its globals in JavaScript; like the engine's, they are not enumerable. */
function isPlatformClass(type: new () => object): boolean {
  const global = Object.getOwnPropertyDescriptor(globalThis, type.name);
  return isNativeCode(type) || (global?.enumerable === false && Reflect.get(globalThis, type.name) === type);
}

export function unregisteredClass({ name, prototype }: ClassPlan): XmlArchiveError {
  const standard = standardName(prototype);
  let problem = `the class ${name} is not registered`;
  let remedy = `Call registry.register(${name}), with a \`name\` if any build is minified, or give it a delegate; or name the field in \`transient\`.`;
  if (standard) {
    problem = `${standard} comes from a polyfill that is not global`;
    remedy = `Call registry.register(${standard}), or install the polyfill globally.`;
  } else if (name === '' || !Object.hasOwn(prototype, 'constructor')) {
    problem = 'its prototype belongs to no registered or named class';
    remedy = 'Register its class with a `name`, give its class a delegate, or copy it into a plain object.';
  }
  return new XmlArchiveError('UNREGISTERED_CLASS', problem, { remedy });
}

const restorable = new WeakSet<ClassPlan>();

/** Throws if the class's objects would not load, or would load with something missing. */
export function assertRestorable(plan: ClassPlan): void {
  if (restorable.has(plan)) return;
  const { marshal, unmarshal, writeXmlExternal, readXmlExternal } = plan.hooks;
  if (marshal) {
    if (!unmarshal) refuseLoneHook(plan.name, 'marshal', 'unmarshal');
  } else if (writeXmlExternal) {
    if (!readXmlExternal) refuseLoneHook(plan.name, 'writeXmlExternal', 'readXmlExternal');
  } else {
    for (const section of plan.sections) assertSection(plan, section);
    assertPrivateFieldsSaved(plan);
  }
  assertConstructible(plan, Boolean(marshal ?? writeXmlExternal));
  restorable.add(plan);
}

export function refuseLoneHook(name: string, present: string, missing: string): never {
  refuse(
    'HOOK_MISUSE',
    `${name} has ${present} but no ${missing} to match it`,
    `Add ${missing} to ${name}, or give it a delegate.`,
  );
}

export function refuseUnclearFields(base: Section, derived: Section): never {
  refuse(
    'UNOWNED_FIELD',
    `neither ${base.name} nor ${derived.name} has \`fields\`, so a hook or migration cannot know which are its own`,
    `List the \`fields\` of ${base.name}.`,
  );
}

/** Throws if a field that is being saved would be read as another, or a constructor would miss its argument. */
export function assertNamesSurvive(plan: ClassPlan, value: object, saved: readonly string[]): void {
  const { fieldAliases, name, creation } = plan;
  for (const [former, current] of fieldAliases) {
    if (!saved.includes(former) || saved.includes(current)) continue;
    const problem = `its field ${quote(former)} would be read as ${quote(current)}`;
    refuse('STATE_LOSS', problem, `Rename the field, or drop it from the \`fieldAliases\` of ${name}.`);
  }
  const missing =
    creation.by === 'constructor' ? creation.fields.find((field) => !(field in value)) : undefined;
  if (missing !== undefined && plan.privateFields.length > 0) {
    const problem = `${name} lists ${quote(missing)} in \`constructorFields\`, but has no such property`;
    refuse('STATE_LOSS', problem, 'Give it a getter of that name, or a delegate.');
  }
}

function assertSection(plan: ClassPlan, section: Section): void {
  const { name, spec } = section;
  const openSection = plan.sections.findLast((other) => other.spec.fields === undefined);
  const needsOwnFields = section.writeXml ?? section.readXml ?? spec.migrations;
  if (spec.fields === undefined && openSection !== section && needsOwnFields) {
    refuseUnclearFields(section, openSection as Section);
  }

  for (const hook of ['writeXml', 'readXml'] as const) {
    const methods = section.methods(hook);
    const base = plan.sections.slice(0, plan.sections.indexOf(section)).findLast((other) => other[hook]);
    if (base && methods.length > 0 && methods.every((method) => callsSuper(method, hook))) {
      refuse(
        'HOOK_MISUSE',
        `${name}.${hook} calls super.${hook}, but ${base.name} is registered, so its hook runs by itself`,
        `Do not call super.${hook}: each registered class has a section of its own.`,
      );
    }
  }
  const [readXml] = section.methods('readXml');
  if (readXml && !section.writeXml && alwaysReadsValues(readXml)) refuseLoneHook(name, 'readXml', 'writeXml');

  const { creation } = plan;
  for (const accessor of section.accessors) {
    const { get, set } = plan.guarded.get(accessor) ?? {};
    const isGivenToCreation =
      (creation.by === 'factory' && creation.factory.length > 0) ||
      (creation.by === 'constructor' && creation.fields.includes(accessor));
    if (get && (set || isGivenToCreation)) continue;
    const problem = `${name} lists \`${accessor}\` in \`accessors\`, but lacks its getter or its setter`;
    refuse(
      'STATE_LOSS',
      problem,
      'Add what is missing, name it in `constructorFields`, or give the class a delegate.',
    );
  }
}

function assertPrivateFieldsSaved(plan: ClassPlan): void {
  const lost = plan.withoutTransient(plan.sections.flatMap((section) => unsavedPrivateFields(plan, section)));
  if (lost.length === 0) return;
  const owner = plan.sections.find((section) =>
    unsavedPrivateFields(plan, section).includes(lost[0] as string),
  );
  refuse(
    'STATE_LOSS',
    `${owner?.name} has #private fields (${lost.join(', ')}) that nothing says how to save`,
    'Give it writeXml and readXml, `accessors`, `constructorFields` or a delegate; or list them, with the #, in `transient`.',
  );
}

function assertConstructible(plan: ClassPlan, isWholeObjectHook: boolean): void {
  const { name, creation, builtin, classes, transient } = plan;
  if (creation.by === 'constructor') {
    const skipped = creation.fields.find((field) => transient.has(field));
    if (skipped !== undefined || isWholeObjectHook) {
      const problem = `${name} has \`constructorFields\` that are never saved: ${skipped ?? creation.fields.join(', ')}`;
      refuse('STATE_LOSS', problem, 'Save them as fields, or use `create`.');
    }
  }
  if (isWholeObjectHook && (builtin.holds === 'part' || builtin.construct || builtin.tag === 'url')) {
    refuse('STATE_LOSS', `no ${builtin.name} can be made for ${name}'s read hook to fill`, 'Use a delegate.');
  }
  if (creation.by === 'blank') {
    assertNeedsNoConstructor(plan);
    return;
  }
  if (builtin.holds === 'part' && (plan.isBuiltFromFields || !plan.passesBuiltinArguments)) {
    const problem = `the contents of a ${builtin.name} cannot be put in once ${name}'s own construction has made it`;
    refuse('STATE_LOSS', problem, "Use `create: 'blank'`, or a delegate.");
  }
  const isFilledLater = builtin.tag === 'array' || (builtin.hiddenFields && !plan.isBuiltFromFields);
  if (isFilledLater && classes.some((type) => readClassSource(type).freezesItself)) {
    const problem = `the constructor of ${name} freezes it before its contents can be put in`;
    refuse('STATE_LOSS', problem, 'Use a delegate.');
  }
  if (creation.by === 'new') assertTakesNoArguments(plan);
}

function assertNeedsNoConstructor({ name, classes, transient, guarded, isBlankByDefault }: ClassPlan): void {
  const problem = `${name} would be read without its constructor, and so lack its`;
  const remedy = "Give it `constructorFields`, a `create` factory, `create: 'new'` or a delegate";
  if (classes.some((type) => readClassSource(type).hasPrivateMembers || isPlatformClass(type))) {
    refuse('STATE_LOSS', `${problem} #private members`, `${remedy}.`);
  }
  // A getter comes with the prototype, and a symbol may be listed only to end a warning.
  const lacking = [...transient].filter((key) => !guarded.get(key)?.get && !key.startsWith('Symbol('));
  if (lacking.length === 0 || !isBlankByDefault) return;
  const orBlank = `${remedy}; or say \`create: 'blank'\` if that is meant.`;
  refuse('STATE_LOSS', `${problem} transient ${lacking.join(', ')}`, orBlank);
}

/** Tries the constructor only where its source gives a reason, so that most never run at save time. */
function assertTakesNoArguments(plan: ClassPlan): void {
  const isSuspect = plan.classes.some((type) => readClassSource(type).mayNeedArguments);
  try {
    if (isSuspect && !plan.passesBuiltinArguments) void plan.sample;
  } catch (error) {
    const { cause } = error as Error;
    const problem = `reading would call new ${plan.name}(), which throws: ${messageOf(cause)}`;
    const remedy = "Give it `constructorFields`, a `create` factory, `create: 'blank'` or a delegate.";
    throw new XmlArchiveError('STATE_LOSS', problem, { remedy, cause });
  }
}
