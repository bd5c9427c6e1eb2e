import { type ErrorCode, quote, XmlArchiveError } from '../../errors/error.js';
import type { Path, Step } from '../../errors/path.js';
import type { Reporter } from '../../errors/reporter.js';
import { nearMissOf } from '../../errors/spelling.js';
import { isBuiltinKey } from '../builtins/index.js';
import { type ClassSource, isPrivate, readClassSource } from '../hints/class-source.js';
import { membersOfArgument, membersReached, THIS } from '../hints/method-source.js';
import { KeyListCache } from '../key-list-cache.js';
import type { ClassPlan } from '../plan.js';
import { findDescriptor, isAdministration, prototypeChain } from '../properties.js';
import type { DelegateEntry } from '../spec.js';

// The warnings on writing: what an instance shows that its class's spec and hooks will probably not bring back.

type Key = string | symbol;

interface Loss {
  /** A class is warned of once for each cause. */
  readonly cause: string;
  readonly code: ErrorCode;
  readonly problem: string;
  readonly remedy: string;
}

/** What was found in the instances that have certain own keys, of which this many are enumerable. */
interface Findings {
  readonly enumerableCount: number;
  /** Whether each unsaved key was stateless, which may differ in another instance. */
  readonly hidden: ReadonlyArray<readonly [Key, boolean]>;
  readonly losses: readonly Loss[];
}

const NONE: readonly never[] = [];
const READ_HOOKS = ['readXml', 'readXmlExternal', 'unmarshal', 'beforeXmlRead', 'afterXmlRead'];
/** Listing the names of an array or a view spells out each index, so a longer one is not asked. */
const MAX_LISTED_ITEMS = 256;

const checks = new WeakMap<ClassPlan, LossCheck>();

/** Looks at the instances of one class, and remembers what it found for each set of keys. */
export class LossCheck {
  readonly #plan: ClassPlan;
  readonly #isIndexed: boolean;
  /** False for an archive that only describes its objects. There a misspelt `transient` is all that can do harm. */
  readonly #mustLoad: boolean;
  readonly #findings = new KeyListCache<Findings[]>();
  readonly #replacedLosses = new KeyListCache<readonly Loss[]>();

  private constructor(plan: ClassPlan, mustLoad: boolean) {
    this.#mustLoad = mustLoad;
    this.#plan = plan;
    this.#isIndexed = plan.builtin.keys !== undefined;
  }

  /** Plain objects and built-ins need none. Nor does a class with a delegate, unless it only inherits that. */
  static for(plan: ClassPlan, mustLoad = true): LossCheck | undefined {
    const { sections, delegate, isRegistered, prototype } = plan;
    if (sections.length === 0 || (delegate && (!isRegistered || delegate.type.prototype === prototype)))
      return undefined;
    if (!mustLoad) return new LossCheck(plan, false);
    if (!checks.has(plan)) checks.set(plan, new LossCheck(plan, true));
    return checks.get(plan);
  }

  /** Warns of what `value` is likely to lose. Returns whether there is nothing. */
  run(reporter: Reporter, value: object, owner?: Path, step?: Step): boolean {
    const losses = this.#lossesOf(value);
    for (const loss of losses) warn(reporter, this.#plan, loss, owner, step);
    return losses.length === 0;
  }

  /** The same for an object that `writeReplace` has replaced, whose stand-in leaves things out on purpose. */
  runOnReplaced(reporter: Reporter, value: object, owner?: Path, step?: Step): void {
    if (!this.#mustLoad) return;
    const keys = this.#plan.keysOf(value);
    const losses =
      this.#replacedLosses.get(keys) ??
      this.#replacedLosses.set(keys, unknownToHook(this.#plan, value, 'writeReplace'));
    for (const loss of losses) warn(reporter, this.#plan, loss, owner, step);
  }

  #lossesOf(value: object): readonly Loss[] {
    const isLong = this.#isIndexed && Reflect.get(value, 'length') > MAX_LISTED_ITEMS;
    const names = isLong ? NONE : Object.getOwnPropertyNames(value);
    const symbols = Object.getOwnPropertySymbols(value);
    const keys = symbols.length === 0 ? names : [...names, ...symbols];
    const enumerableCount = isLong ? 0 : Object.keys(value).length;
    const findings = this.#findings.get(keys) ?? this.#findings.set(keys, []);
    for (const known of findings) {
      const isAlike = known.enumerableCount === enumerableCount;
      if (isAlike && known.hidden.every(([key, was]) => isStateless(value, key) === was)) return known.losses;
    }
    const losses = this.#mustLoad ? findLosses(this.#plan, value, keys) : misspeltNames(this.#plan, value);
    const hidden = unsavedKeys(this.#plan, value, keys).map((key) => [key, isStateless(value, key)] as const);
    findings.push({ enumerableCount, hidden, losses });
    return losses;
  }
}

function warn(reporter: Reporter, plan: ClassPlan, loss: Loss, owner?: Path, step?: Step): void {
  const describe = (): XmlArchiveError =>
    new XmlArchiveError(loss.code, loss.problem, { remedy: loss.remedy });
  reporter.warn(plan.prototype, loss.cause, describe, owner, step);
}

function findLosses(plan: ClassPlan, value: object, keys: readonly Key[]): Loss[] {
  if (plan.delegate) return unknownToDelegate(plan, value, plan.delegate);
  const wholeHook = (['marshal', 'writeXmlExternal'] as const).find((hook) => plan.hooks[hook]);
  return [
    ...misspeltNames(plan, value),
    ...(wholeHook ? unknownToHook(plan, value, wholeHook) : hiddenState(plan, value, keys)),
    ...ownAccessors(plan, value, keys),
  ];
}

function unsavedKeys(plan: ClassPlan, value: object, keys: readonly Key[]): Key[] {
  const saved = new Set<Key>([...plan.keysOf(value), ...plan.getters]);
  return keys.filter((key) => !saved.has(key) && !plan.isTransient(key) && !isBuiltinKey(plan.builtin, key));
}

function hiddenState(plan: ClassPlan, value: object, keys: readonly Key[]): Loss[] {
  const { name, creation, getters, hooks, prototype } = plan;
  const unsaved = unsavedKeys(plan, value, keys).filter(
    (key) => creation.by === 'blank' || !isStateless(value, key),
  );
  if (unsaved.length === 0 || hooks.readResolve) return [];
  const reached = membersReached(prototype, [...getters, 'writeXml', ...READ_HOOKS]);
  const lost = unsaved.filter((key) => !reached.has(key as string));
  if (lost.length === 0 || reached.has(THIS)) return [];

  const problem = `${name} has hidden or symbol-keyed properties that are not saved: ${listOf(lost)}`;
  const orFields = lost.some((key) => typeof key === 'string')
    ? 'list them with all its other `fields`, '
    : '';
  const andCreate = plan.isBlankByDefault ? ', and say how to `create` it' : '';
  const remedy =
    `To save them, ${orFields}give it writeXml and readXml, or give it a delegate. ` +
    `If they hold no state, name them, as they are spelt here, in its \`transient\`${andCreate}.`;
  return [{ cause: 'hidden properties', code: 'STATE_LOSS', problem, remedy }];
}

/** What each instance gets anew: a bound method, a getter's memo, MobX's bookkeeping, or a mark such as Immer's. */
function isStateless(instance: object, key: Key): boolean {
  const { get, value } = Object.getOwnPropertyDescriptor(instance, key) ?? {};
  const inherited = findDescriptor(Object.getPrototypeOf(instance), key);
  if (typeof value === 'function' || (get ? inherited : inherited?.get && !inherited.set)) return true;
  if (typeof key === 'string') return false;
  const isMark = value === true && Symbol.keyFor(key) !== undefined;
  return isMark || key === Symbol.toStringTag || isAdministration(instance, value);
}

/** Only the constructor, or a read hook that passes `this` on, can make an instance's own accessors again. */
function ownAccessors(plan: ClassPlan, value: object, keys: readonly Key[]): Loss[] {
  const { name, creation, hooks, prototype } = plan;
  if (creation.by !== 'blank' || hooks.readResolve) return [];
  const accessors = keys.filter((key) => {
    const own = Object.getOwnPropertyDescriptor(value, key);
    return own?.enumerable && !('value' in own) && !plan.isTransient(key) && !isBuiltinKey(plan.builtin, key);
  });
  if (accessors.length === 0 || membersReached(prototype, READ_HOOKS).has(THIS)) return [];
  const outcome = `its own getters and setters would come back as plain values: ${listOf(accessors)}`;
  const problem = `${name} is read without its constructor, so ${outcome}`;
  const remedy = "Give it `constructorFields`, a `create` factory or `create: 'new'`; or give it a delegate.";
  return [{ cause: 'own accessors', code: 'STATE_LOSS', problem, remedy }];
}

function unknownToHook(plan: ClassPlan, value: object, hook: string): Loss[] {
  const holder = prototypeChain(plan.prototype).find((one) => Object.hasOwn(one, hook)) as object;
  const lost = fieldsOutOfReach(plan, value, holder, [hook]);
  return inherited(plan, hook, lost, `its own ${hook} and the read hook to match, or a delegate`);
}

function unknownToDelegate(plan: ClassPlan, value: object, { name, type, delegate }: DelegateEntry): Loss[] {
  const used = membersOfArgument('toText' in delegate ? delegate.toText : delegate.write);
  const lost = fieldsOutOfReach(plan, value, type.prototype, used);
  return inherited(plan, `the delegate of ${name}`, lost, 'a delegate of its own');
}

function inherited({ name }: ClassPlan, what: string, lost: readonly string[], cure: string): Loss[] {
  const problem = `${name} inherits ${what}, which cannot know of its fields ${listOf(lost)}`;
  const remedy = `Give ${name} ${cure}; or name the fields in its \`transient\`.`;
  return lost.length > 0 ? [{ cause: 'inherited hook', code: 'STATE_LOSS', problem, remedy }] : [];
}

/** The fields that subclasses of `holder` have added, and that code which uses these members never gets to. */
function fieldsOutOfReach(plan: ClassPlan, value: object, holder: object, members: string[]): string[] {
  if (holder === plan.prototype) return [];
  const reached = membersReached(plan.prototype, members);
  if (reached.has(THIS)) return [];
  const rebuilt = membersReached(plan.prototype, ['afterXmlRead']);
  return fieldsAddedBelow(plan, value, holder).filter((field) => !reached.has(field) && !rebuilt.has(field));
}

/** Where no `fields` tell which class a property belongs to, it is a base's only if that class's code names it. */
function fieldsAddedBelow(plan: ClassPlan, value: object, holder: object): string[] {
  const isBelow = (prototype: object): boolean => Object.prototype.isPrototypeOf.call(holder, prototype);
  const sources = plan.classes.filter((type) => isBelow(type.prototype)).map(readClassSource);
  const baseSources = plan.classes.filter((type) => !isBelow(type.prototype)).map(readClassSource);
  const bases = plan.sections.filter(({ prototypes }) => !prototypes.some(isBelow));
  const areBasesListed = bases.every(({ spec }) => spec.fields);
  const namedByBases = membersOfClass(holder, baseSources);
  const isAdded = (field: string): boolean => {
    const owner = plan.ownerOf(field);
    // A section that holds an unregistered base lists that base's fields too.
    if (bases.length > 0 && (areBasesListed || owner?.spec.fields))
      return !bases.some((base) => base === owner);
    return !namedByBases.has(field);
  };
  const fields = [...new Set([...plan.keysOf(value), ...plan.getters])];
  return [
    ...fields.filter((field) => !plan.isTransient(field) && isAdded(field)),
    ...plan.withoutTransient(sources.flatMap(({ privateFields }) => privateFields)),
  ];
}

/** The members that the constructors and methods of a chain name. */
function membersOfClass(prototype: object, sources: readonly ClassSource[]): Set<string> {
  const methods = prototypeChain(prototype).flatMap(Object.getOwnPropertyNames);
  return membersReached(prototype, [
    ...methods,
    ...sources.flatMap(({ initializedFields }) => initializedFields),
  ]);
}

/** Names in the chain's specs that no property has, although one has nearly that name. */
function misspeltNames(plan: ClassPlan, value: object): Loss[] {
  const losses: Loss[] = [];
  for (const { name, spec } of plan.sections) {
    const { fields, transient, constructorFields, fieldAliases = {} } = spec;
    const lists = { fields, transient, constructorFields, fieldAliases: Object.values(fieldAliases) };
    for (const [setting, list] of Object.entries(lists)) {
      if (!Array.isArray(list)) continue;
      for (const listed of list) {
        const meant = typeof listed === 'string' && !(listed in value) && nearMiss(plan, value, listed, list);
        if (!meant || Object.hasOwn(fieldAliases, listed)) continue;
        losses.push({
          cause: `${setting} ${listed}`,
          code: 'BAD_REGISTRATION',
          problem: `${name} lists ${quote(listed)} in \`${setting}\`, but its property is ${quote(meant)}`,
          remedy: 'Correct the name in the spec, or take it out.',
        });
      }
    }
  }
  return losses;
}

function nearMiss(plan: ClassPlan, value: object, listed: string, list: readonly Key[]): string | undefined {
  const { classes, guarded, privateFields, prototype } = plan;
  if (privateFields.includes(listed)) return undefined;
  const own = plan.builtin.keys ? plan.keysOf(value) : Object.getOwnPropertyNames(value);
  const candidates = [...own, ...guarded.keys(), ...privateFields].filter(
    (key) => isPrivate(key) === isPrivate(listed) && !list.includes(key) && !plan.isTransient(key),
  );
  // `#password` does not keep a public `password` out.
  const meant =
    nearMissOf(listed, candidates) ?? own.find((key) => `#${key}` === listed && !plan.isTransient(key));
  if (meant === undefined) return undefined;
  // A property that the class's own code names is real, though this instance does not have it now.
  return membersOfClass(prototype, classes.map(readClassSource)).has(listed) ? undefined : meant;
}

function listOf(keys: readonly Key[]): string {
  return keys.map(String).join(', ');
}
