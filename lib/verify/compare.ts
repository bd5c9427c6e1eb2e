import { isObject } from '../classes/containers.js';
import type { ClassPlan } from '../classes/plan.js';
import type { Registry } from '../classes/registry.js';
import { UnknownObject } from '../classes/unknown.js';
import type { Step } from '../errors/path.js';
import { Affected } from './affected.js';
import { findsOwnKeys, hasObjectKeys, sortByContent } from './collections.js';
import { isInternal, publicViewOf } from './delegated.js';
import type { Difference, Holder, Pair } from './difference.js';
import { isComputedFromProperties, type Key, runGetterOnBoth, type SameData, TO_JSON } from './getters.js';
import { Matches } from './matches.js';
import {
  areMadeAlike,
  contentsOf,
  gettersOf,
  isArrayIndex,
  isBookkeeping,
  type Member,
  ownMembers,
  type PrivateFieldsOf,
} from './members.js';
import type { Trial } from './trial.js';

export interface CompareOptions {
  readonly registry: Registry;
  readonly unwrap?: ((value: object) => unknown) | undefined;
  readonly trial?: Trial | undefined;
  readonly privateFieldsOf?: PrivateFieldsOf | undefined;
  /** Comparing objects adds each collection class whose copy is rightly saved otherwise. Comparing archives skips those. */
  readonly incomparable?: Set<string | undefined>;
  /** Bounds the getters that are run, since each may add a new object with more of them. 0 runs none. */
  readonly getterBudget: number;
}

type ObjectPair = Pair & { readonly original: object; readonly copy: object };

const SAVED = { isInternal: false, freshness: 0 };
/** A matrix's `inverse` has an `inverse` too, without end. */
const MAX_FRESHNESS = 2;

/** Where two graphs differ. It works from lists of what is left to do, so depth costs no stack. */
export function compareGraphs(original: unknown, copy: unknown, options: CompareOptions): Difference[] {
  return new Comparison(options).run(original, copy);
}

class Comparison {
  readonly #options: CompareOptions;
  readonly #differences: Difference[] = [];
  readonly #pending: Pair[] = [];
  /** Work that waits until all data is compared: getters may fill caches, and sorting needs the matches. */
  readonly #later: Array<() => void> = [];
  readonly #matches = new Matches();
  readonly #affected = new Affected();
  readonly #getterNames = new Map<ClassPlan, Key[]>();
  #getterBudget: number;

  constructor(options: CompareOptions) {
    this.#options = options;
    this.#getterBudget = options.getterBudget;
  }

  run(original: unknown, copy: unknown): Difference[] {
    const root = { owner: undefined, step: undefined, original, copy, holder: undefined, ...SAVED };
    if (this.#options.trial?.omitsValue(undefined, this.#unwrapped(original))) return [];
    this.#later.push(() => this.#enqueue(root));
    for (const work of this.#later) {
      work();
      this.#drain();
    }
    return this.#differences;
  }

  /** Goes depth first and in the order of the keys, as the writer does, so that both give an object one path. */
  #drain(): void {
    const stack: Pair[] = [];
    for (;;) {
      while (this.#pending.length > 0) stack.push(this.#pending.pop() as Pair);
      const pair = stack.pop();
      if (!pair) return;
      this.#compare(pair);
    }
  }

  #enqueue(pair: Pair): void {
    const [original, copy] = [this.#unwrapped(pair.original), this.#unwrapped(pair.copy)];
    if (!Object.is(original, copy)) this.#pending.push({ ...pair, original, copy });
  }

  #unwrapped(value: unknown): unknown {
    return isObject(value) ? (this.#options.unwrap?.(value) ?? value) : value;
  }

  #compare(pair: Pair): void {
    const { original, copy } = pair;
    if (!isObjectPair(pair)) {
      if (!areMadeAlike(original, copy)) this.#differ('value', pair);
      return;
    }
    if (original instanceof UnknownObject && this.#options.incomparable?.has(original.className)) return;
    if (pair.owner) this.#affected.link(pair.owner.original, pair.original);
    const plan = this.#options.registry.planOf(original);
    const isSaved = this.#options.trial?.seen.has(original) ?? true;
    const place = isSaved && pair.isInternal ? { ...pair, ...SAVED } : pair;
    if (!this.#isFirstMeeting(place, plan)) return;
    if (isSaved && this.#options.trial?.refused.has(plan)) this.#compareRefused(place);
    else if (!this.#haveOneClass(pair.original, pair.copy, plan)) this.#differ('class', pair);
    else this.#compareObjects(place, plan, isSaved);
  }

  /** Matches two objects, and notes a difference if either was matched with another. */
  #isFirstMeeting(pair: ObjectPair, { delegate, hooks }: ClassPlan): boolean {
    const { original, copy, isInternal } = pair;
    const match = isInternal ? this.#matches.visit(original, copy) : this.#matches.match(original, copy);
    // These choose the object that is read, and may give the same one for all equal values.
    const mayIntern = delegate ?? hooks.readResolve ?? hooks.writeReplace;
    if (match === 'split' || (match === 'merged' && !mayIntern)) this.#differ(match, pair);
    return match === 'new' || match === 'merged';
  }

  #haveOneClass(original: object, copy: object, plan: ClassPlan): boolean {
    if (original instanceof UnknownObject) return original.className === Reflect.get(copy, 'className');
    if (Object.getPrototypeOf(original) === Object.getPrototypeOf(copy)) return true;
    // A built-in of another realm comes back as this realm's, and a dictionary as one with no prototype.
    const other = this.#options.registry.planOf(copy);
    const isOneBuiltin = plan.sections.length + other.sections.length === 0 && plan.builtin === other.builtin;
    return isOneBuiltin && 'toString' in original === 'toString' in copy;
  }

  /** The writer has reported the class. What its instance holds may have problems of its own. */
  #compareRefused(pair: ObjectPair): void {
    this.#affected.add(pair.original);
    const fields = pair.copy instanceof UnknownObject ? pair.copy.fields : {};
    for (const [key, copy] of Object.entries(fields)) {
      if (this.#options.trial?.omitsField(pair.original, key)) continue;
      this.#enqueue({ ...pair, owner: pair, step: key, original: Reflect.get(pair.original, key), copy });
    }
  }

  #compareObjects(given: ObjectPair, plan: ClassPlan, isSaved: boolean): void {
    const isInstance = plan.sections.length > 0 || plan.delegate !== undefined;
    const { privateFieldsOf } = this.#options;
    const ours = ownMembers(given.original, plan, privateFieldsOf);
    const theirs = ownMembers(given.copy, plan, privateFieldsOf);
    const getters = this.#gettersOf(plan);
    const hasGetters = (): boolean => getters.length > 0 || [...ours.values()].some((one) => one.isAccessor);
    const view = publicViewOf(given.original, given.copy, plan, hasGetters);
    const pair = view ? { ...given, isInternal: true } : given;
    // Within an object that is not saved, the remedy still lies with the saved instance that holds it.
    const holderVia = (member?: Member): Holder | undefined =>
      isInstance && isSaved ? { pair, plan, member } : pair.holder;
    if (view?.items === 'used up') return void this.#options.incomparable?.add(plan.delegate?.name);

    const items = view?.items;
    if (items) this.#later.push(() => this.#compareCollections(pair, plan, items, holderVia()));
    else if (plan.builtin.tag === 'map') this.#compareEntries(pair, plan, holderVia());
    else this.#compareLists(pair, contentsOf(pair.original, plan), contentsOf(pair.copy, plan), holderVia());

    for (const [key, member] of new Map([...ours, ...theirs])) {
      const [our, their] = [ours.get(key), theirs.get(key)];
      if (view && [our, their].some((one) => one && isInternal(view, one, this.#isData))) continue;
      this.#compareMember(pair, plan, our, their, holderVia(member));
    }
    for (const key of view && !items && TO_JSON in pair.original ? [...getters, TO_JSON] : getters) {
      const member: Member = { kind: 'getter', key, isAccessor: true, value: undefined };
      if (!ours.has(key)) this.#compareMember(pair, plan, member, member, holderVia(member));
    }
    if (plan.isRegistered && !view && findsOwnKeys(pair.original) && findsOwnKeys(pair.copy) === false)
      this.#differ('lookup', { ...pair, holder: holderVia() });
  }

  readonly #isData = (value: object): boolean => {
    const { sections, isRegistered, delegate } = this.#options.registry.planOf(value);
    return sections.length === 0 || isRegistered || delegate !== undefined;
  };

  #gettersOf(plan: ClassPlan): Key[] {
    const names = this.#getterNames.get(plan) ?? gettersOf(plan);
    this.#getterNames.set(plan, names);
    return names;
  }

  #compareMember(
    owner: ObjectPair,
    plan: ClassPlan,
    our: Member | undefined,
    their: Member | undefined,
    holder: Holder | undefined,
  ): void {
    const member = (our ?? their) as Member;
    const isAlike = our && their && our.kind === their.kind && our.isAccessor === their.isAccessor;
    if (isAlike && !member.isAccessor && Object.is(our.value, their.value)) return;
    // A read hook may build a hidden index, say, which takes nothing away.
    if (!our && member.kind === 'hidden' && plan.hasReadHook) return;
    if (this.#isLeftOut(owner.original, plan, member, member.value))
      return void this.#affected.add(owner.original);

    const step = stepTo(owner.original, member);
    const pair = { ...owner, owner, step, holder, original: our?.value, copy: their?.value };
    if (!their) this.#differ('missing', pair);
    else if (!our) this.#differ('added', pair);
    else if (!isAlike) this.#differ(our.isAccessor === their.isAccessor ? 'hidden' : 'accessor', pair);
    else if (member.isAccessor) this.#later.push(() => this.#compareGetter(owner, plan, member, pair));
    else if (!isBookkeeping(owner.original, plan, member)) this.#enqueue(pair);
  }

  #isLeftOut(owner: object, plan: ClassPlan, { kind, key }: Member, value: unknown): boolean {
    const { trial } = this.#options;
    if (plan.isTransient(key)) return true;
    if (typeof key === 'symbol') return false;
    // A getter and the private field of its name are one property, and `transient` may name either.
    if (kind === 'getter' && plan.isTransient(`#${key}`)) return true;
    if (kind === 'private' && plan.guarded.has(key.slice(1)) && plan.isTransient(key.slice(1))) return true;
    if (!trial) return false;
    if (isArrayIndex(owner, key)) return trial.omitsValue(owner, this.#unwrapped(value));
    if (trial.omitsField(owner, key)) return true;
    // A hook may have written this member under any name, or under none.
    const isTelling = kind !== 'field' || isObject(value);
    return (
      (isTelling && trial.omitsValue(owner, this.#unwrapped(value))) || trial.wouldOmit(owner, key, value)
    );
  }

  #compareGetter(owner: ObjectPair, plan: ClassPlan, member: Member, place: Pair): void {
    if (owner.freshness >= MAX_FRESHNESS || this.#getterBudget-- <= 0) return;
    const { key } = member;
    const { registry, unwrap } = this.#options;
    const same: SameData = (first, second) =>
      Object.is(first, second) ||
      compareGraphs(first, second, { registry, unwrap, getterBudget: 0 }).length === 0;
    const results = runGetterOnBoth(owner.original, owner.copy, key, same);
    if (!results || this.#isLeftOut(owner.original, plan, member, results.original)) return;

    const { original, copy, isFresh } = results;
    // A getter such as `total` only echoes what differs, or is left out, in the properties beneath it.
    const isEcho =
      member.kind === 'getter' &&
      this.#affected.has(owner.original) &&
      isComputedFromProperties(owner.original, key, original, same) &&
      ('thrown' in copy || isComputedFromProperties(owner.copy, key, copy.value, same));
    if (isEcho) return;
    const isSteady = (): boolean => (owner.isSteady?.() ?? true) && results.isSteady();
    const fresh = isFresh && { isInternal: true, freshness: place.freshness + 1 };
    const pair = { ...place, original, isSteady, ...fresh };
    if ('thrown' in copy) this.#differ('threw', { ...pair, copy: copy.thrown });
    else this.#enqueue({ ...pair, copy: copy.value });
  }

  #compareEntries(owner: ObjectPair, plan: ClassPlan, holder: Holder | undefined): void {
    const entries = contentsOf(owner.original, plan) as Array<[unknown, unknown]>;
    const ours = entries.filter(([key]) => !this.#isOmitted(owner, key));
    const theirs = contentsOf(owner.copy, plan) as typeof entries;
    const place = { ...owner, owner, holder };
    if (ours.length !== theirs.length) {
      this.#differ('size', { ...place, step: undefined, original: ours.length, copy: theirs.length });
      return;
    }
    for (const [entry, [key, value]] of ours.entries()) {
      const [copiedKey, copy] = theirs[entry] as [unknown, unknown];
      this.#enqueue({ ...place, step: { entry, part: 'keys' }, original: key, copy: copiedKey });
      if (this.#isOmitted(owner, value)) continue;
      this.#enqueue({ ...place, step: { entry, part: 'values', key }, original: value, copy });
    }
  }

  #compareCollections(
    pair: ObjectPair,
    plan: ClassPlan,
    [items, copies]: readonly [unknown[], unknown[]],
    holder: Holder | undefined,
  ): void {
    if (!hasObjectKeys(pair.original, items)) return void this.#compareLists(pair, items, copies, holder);
    this.#options.incomparable?.add(plan.delegate?.name);
    const ours = sortByContent(items, (object) => this.#matches.originalIds.get(object));
    const theirs = sortByContent(copies, (object) => this.#matches.copyIds.get(object));
    this.#compareLists(pair, ours, theirs, holder);
  }

  #compareLists(owner: ObjectPair, all: unknown[], theirs: unknown[], holder: Holder | undefined): void {
    if (all.length + theirs.length === 0) return;
    const ours = all.filter((item) => !this.#isOmitted(owner, item));
    const place = { ...owner, owner, holder };
    if (ours.length !== theirs.length) {
      this.#differ('size', { ...place, step: undefined, original: ours.length, copy: theirs.length });
      return;
    }
    const { original: list } = owner;
    const hasIndexes =
      list instanceof UnknownObject || (Symbol.iterator in list && !ArrayBuffer.isView(list));
    for (const [index, original] of ours.entries()) {
      this.#enqueue({ ...place, step: hasIndexes ? index : undefined, original, copy: theirs[index] });
    }
  }

  #isOmitted(owner: ObjectPair, item: unknown): boolean {
    const isOmitted = this.#options.trial?.omitsValue(owner.original, this.#unwrapped(item)) ?? false;
    if (isOmitted) this.#affected.add(owner.original);
    return isOmitted;
  }

  #differ(kind: Difference['kind'], pair: Pair): void {
    if (pair.isSteady?.() === false) return;
    this.#differences.push({ kind, pair });
    this.#affected.add(pair.owner?.original);
  }
}

const isObjectPair = (pair: Pair): pair is ObjectPair => isObject(pair.original) && isObject(pair.copy);

function stepTo(owner: object, { kind, key }: Member): Step {
  if (kind === 'private') return { label: key as string };
  if (kind === 'getter' && key === TO_JSON) return { label: 'toJSON()' };
  return isArrayIndex(owner, key) ? Number(key) : key;
}
