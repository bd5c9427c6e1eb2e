export type Key = string | symbol;
type Outcome = { readonly value: unknown } | { readonly thrown: unknown };

/** Whether two results of a getter hold the same data. */
export type SameData = (first: unknown, second: unknown) => boolean;

/** What a getter gave for an original, and for its copy. */
export interface GetterResults {
  readonly original: unknown;
  readonly copy: Outcome;
  /** Whether the getter makes a new object at each call. */
  readonly isFresh: boolean;
  /** Repeats the getter many times, to tell a loss from a matter of chance. */
  isSteady(): boolean;
}

/** The one method that is run as if it were a getter. It shows the state of a delegated object. */
export const TO_JSON = 'toJSON';

/** A getter that tosses a coin gets through this many repeats once in 65,000 tries. */
const REPEATS = 16;

/**
 * Runs a getter on both objects. Returns nothing where that proves no loss: the two results are identical,
 * or on the original the getter throws or disagrees with itself, as a clock does.
 */
export function runGetterOnBoth(
  original: object,
  copy: object,
  key: Key,
  same: SameData,
): GetterResults | undefined {
  const ours = run(original, key);
  if (!('value' in ours)) return undefined;
  const theirs = run(copy, key);
  if ('value' in theirs && Object.is(ours.value, theirs.value)) return undefined;

  const again = run(original, key);
  if (!('value' in again) || !same(ours.value, again.value)) return undefined;

  const givesOurs = (object: object, isSame: SameData): boolean => {
    const outcome = run(object, key);
    return 'value' in outcome && isSame(ours.value, outcome.value);
  };
  let isSteady: boolean | undefined;
  const repeat = (): boolean =>
    Array.from({ length: REPEATS }).every(() => givesOurs(original, same) && !givesOurs(copy, Object.is));
  return {
    original: ours.value,
    copy: theirs,
    isFresh: !Object.is(ours.value, again.value),
    isSteady: () => (isSteady ??= repeat()),
  };
}

/**
 * Whether a getter gets `result` from the object's properties alone. It is run on an object that inherits
 * those properties, but none of the state that is kept in `#private` fields or WeakMaps.
 */
export function isComputedFromProperties(object: object, key: Key, result: unknown, same: SameData): boolean {
  const outcome = run(object, key, Object.create(object));
  return 'value' in outcome && same(result, outcome.value);
}

export function orElse<T>(work: () => T, fallback: T): T {
  try {
    return work();
  } catch {
    return fallback;
  }
}

function run(object: object, key: Key, receiver = object): Outcome {
  try {
    const member = Reflect.get(object, key, receiver);
    const value = key === TO_JSON ? member.call(receiver) : member;
    // Nobody awaits this promise, so its rejection would end the process.
    if (value instanceof Promise) value.catch(() => {});
    return { value };
  } catch (thrown) {
    return { thrown };
  }
}
