import { type ErrorCode, messageOf, quote, XmlArchiveError } from '../../errors/error.js';
import { standardName } from '../builtins/delegates.js';
import { unsavedPrivateFields } from '../hints/private-fields.js';
import { alwaysReadsValues, callsSuper, isNativeCode, readClassSource } from '../hints/source.js';
import type { ClassPlan } from '../plan.js';
import type { Section } from '../section.js';

// What can be told, from a class alone, about why its objects would not come back the same.

const OPAQUE_TYPES: Record<string, string> = {
  WeakMap: "a WeakMap's entries cannot be listed",
  WeakSet: "a WeakSet's members cannot be listed",
  WeakRef: "a WeakRef's target may be gone at any time",
  Promise: 'a Promise stands for work that cannot be saved',
};

export function refuse(code: ErrorCode, problem: string, remedy: string): never {
  throw new XmlArchiveError(code, problem, { remedy });
}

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
  if (standard) {
    return new XmlArchiveError('UNREGISTERED_CLASS', `${standard} comes from a polyfill that is not global`, {
      remedy: `Call registry.register(${standard}), or install the polyfill globally.`,
    });
  }
  if (name === '' || !Object.hasOwn(prototype, 'constructor')) {
    return new XmlArchiveError(
      'UNREGISTERED_CLASS',
      'its prototype belongs to no registered or named class',
      {
        remedy: 'Register its class with a `name`, or copy it into a plain object.',
      },
    );
  }
  return new XmlArchiveError('UNREGISTERED_CLASS', `the class ${name} is not registered`, {
    remedy: `Call registry.register(${name}), or give it a delegate; or name the field in \`transient\`.`,
  });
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
  refuse('HOOK_MISUSE', `${name} has ${present} but no ${missing} to match it`, `Add ${missing} to ${name}.`);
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

  for (const accessor of section.accessors) {
    const descriptor = plan.guarded.get(accessor);
    const isGivenToCreation =
      (plan.creation.by === 'factory' && plan.creation.factory.length > 0) ||
      isConstructorField(plan, accessor);
    if (!descriptor?.get || !(descriptor.set ?? isGivenToCreation)) {
      const problem = `${name} lists \`${accessor}\` in \`accessors\`, but has no such getter and setter`;
      refuse('STATE_LOSS', problem, 'Add what is missing, or name it in `constructorFields`.');
    }
  }
}

function isConstructorField({ creation }: ClassPlan, field: string): boolean {
  return creation.by === 'constructor' && creation.fields.includes(field);
}

function assertPrivateFieldsSaved(plan: ClassPlan): void {
  const lost = plan.withoutTransient(plan.sections.flatMap((section) => unsavedPrivateFields(plan, section)));
  const section = plan.sections.find((candidate) => unsavedPrivateFields(plan, candidate).length > 0);
  if (lost.length === 0 || !section) return;
  refuse(
    'STATE_LOSS',
    `${section.name} has #private fields (${lost.join(', ')}) that nothing says how to save`,
    'Give it writeXml and readXml, `accessors` or `constructorFields`; or list them, with the #, in `transient`.',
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
  if (
    builtin.holds === 'part' &&
    (plan.isBuiltFromFields || (creation.by === 'new' && !plan.passesBuiltinArguments))
  ) {
    const problem = `the contents of a ${builtin.name} cannot be put in once ${name}'s own construction has made it`;
    refuse('STATE_LOSS', problem, "Use `create: 'blank'`, or a delegate.");
  }
  const losesContents =
    builtin.tag === 'array' || (builtin.hiddenFields !== undefined && !plan.isBuiltFromFields);
  if (
    losesContents &&
    creation.by !== 'blank' &&
    classes.some((type) => readClassSource(type).freezesItself)
  ) {
    refuse(
      'STATE_LOSS',
      `the constructor of ${name} freezes it before its contents can be put in`,
      'Use a delegate.',
    );
  }
  if (creation.by === 'new') assertTakesNoArguments(plan);
  if (creation.by !== 'blank') return;

  const remedy = "Give it `constructorFields`, a `create` factory, or `create: 'new'`";
  if (classes.some((type) => readClassSource(type).hasPrivateMembers || isPlatformClass(type))) {
    refuse(
      'STATE_LOSS',
      `${name} would be read without its constructor, and so lack its #private members`,
      `${remedy}.`,
    );
  }
  // A getter comes with the prototype, so no constructor is needed for it.
  const lacking = [...transient].filter((key) => !plan.guarded.get(key)?.get && !key.startsWith('Symbol('));
  if (lacking.length > 0 && plan.isBlankByDefault) {
    const problem = `${name} would be read without its constructor, and so lack its transient ${lacking.join(', ')}`;
    refuse('STATE_LOSS', problem, `${remedy}; or say \`create: 'blank'\` if that is meant.`);
  }
}

/** The source names the suspects, so that most constructors never run at save time. */
function assertTakesNoArguments(plan: ClassPlan): void {
  if (plan.passesBuiltinArguments || !plan.classes.some((type) => readClassSource(type).mayNeedArguments))
    return;
  try {
    void plan.sample;
  } catch (error) {
    const { cause } = error as Error;
    throw new XmlArchiveError(
      'STATE_LOSS',
      `reading would call new ${plan.name}(), which throws: ${messageOf(cause)}`,
      {
        remedy: "Give it `constructorFields`, a `create` factory, or `create: 'blank'`.",
        cause,
      },
    );
  }
}
