import { type CommonOptions, checkCommonOptions } from '../classes/options.js';
import { Registry } from '../classes/registry.js';
import { XmlArchiveError } from '../errors/error.js';
import { OPTION_NAMES } from '../errors/options.js';
import { printPath } from '../errors/path.js';
import type { ReadOptions } from '../read/options.js';
import { parse } from '../read/parse.js';
import { compareGraphs } from './compare.js';
import type { Difference, Holder } from './difference.js';
import { explain, explainArchived } from './explain.js';
import type { PrivateFieldsOf } from './members.js';
import { TRIAL, Trial } from './trial.js';

interface TrialOptions extends CommonOptions {
  unwrap?: ((value: object) => unknown) | undefined;
  verify?: boolean | undefined;
  ignoreSerializable?: boolean | undefined;
  [TRIAL]?: Trial;
}

/** A way out and back in. Each writer passes its own, since hooks may depend on having a DOM. */
export interface RoundTrip {
  write(value: unknown, options: TrialOptions): string;
  read(text: string, options: ReadOptions): unknown;
  readonly privateFieldsOf?: PrivateFieldsOf | undefined;
}

/** Does what the write option `verify` asks. The write that follows gives the warnings. */
export function assertComesBack(way: RoundTrip, value: unknown, options: TrialOptions): void {
  const [first] = findProblems(way, value, { ...options, onWarning() {} });
  if (first) throw first;
}

/** Writes a value, reads it back, and returns all that failed or came back otherwise. */
export function findProblems(way: RoundTrip, value: unknown, given: TrialOptions): XmlArchiveError[] {
  const registry = checkCommonOptions(given);
  // An unknown option has had its warning, and is left out so that it gets no second one.
  // `onElement` is for the elements that the user will get.
  const known = Object.entries(given).filter(([name]) => OPTION_NAMES.has(name) && name !== 'onElement');
  const options: TrialOptions = { ...Object.fromEntries(known), verify: false, ignoreSerializable: false };

  const trial = new Trial();
  const written = collect((onError) => way.write(value, { ...options, onError, [TRIAL]: trial }));
  const writeErrors = written.errors;
  if (!written.result) return writeErrors;
  const text = written.result.value;

  const lenient = { unknownClasses: 'keep', unknownFields: 'keep', seeds: undefined } as const;
  const read = collect((onError) => way.read(text, { ...options, ...lenient, onError }));
  // A constructor that fails for want of a value that could not be written is no second problem.
  const readErrors = read.errors.filter(
    ({ path }) => !written.errors.some((one) => isWithin(one.path, path)),
  );
  if (!read.result) return [...writeErrors, ...readErrors];
  const copy = read.result.value;

  const incomparable = new Set<string | undefined>();
  const differences = compareGraphs(value, copy, {
    registry,
    unwrap: options.unwrap,
    trial,
    privateFieldsOf: way.privateFieldsOf,
    incomparable,
    getterBudget: 10_000 + text.length,
  });
  // The copy is written only now, since a hook such as `beforeXmlWrite` may change it.
  const rewrite = (root: unknown): string | undefined =>
    collect((onError) => way.write(root, { ...options, onError, onWarning() {}, [TRIAL]: new Trial() }))
      .result?.value;
  const differencesFrom = (other: string | undefined): Difference[] =>
    other === undefined || other === text ? [] : compareArchives(text, other, options, incomparable);
  // A field that was left out is back at its initial value in the copy, and the filter may let that through.
  let archived = differencesFrom(rewrite(copy)).filter(
    ({ pair: { step } }) => typeof step !== 'string' || !trial.omittedNames.has(step),
  );
  if (archived.length > 0) {
    // Two archives of the original differ too where a hook writes the time, or a getter has filled a cache.
    const unstable = new Set(differencesFrom(rewrite(value)).map(({ pair }) => printPath(pair)));
    archived = withoutRepeats(archived.filter(({ pair }) => !unstable.has(printPath(pair))));
  }

  const failed = new Set([...written.errors, ...read.errors].map(({ path }) => path));
  const isNews = ({ pair }: Difference): boolean => failed.size === 0 || !failed.has(printPath(pair));
  const losses = withoutRepeats(withoutTransientPrivates(differences.filter(isNews)));
  const faulty = new Set(losses.map(({ pair }) => printPath(pair.holder?.pair ?? pair)));
  const hiddenLosses = archived.filter(
    (one) => isNews(one) && one.pair.holder && !faulty.has(printPath(one.pair.holder.pair)),
  );
  return [...writeErrors, ...readErrors, ...losses.map(explain), ...hiddenLosses.map(explainArchived)];
}

/** Runs a write or a read that goes on past failures. It has no result if one of them was fatal. */
function collect<T>(work: (onError: (error: XmlArchiveError) => void) => T) {
  const errors: XmlArchiveError[] = [];
  try {
    return { errors, result: { value: work((error) => void errors.push(error)) } };
  } catch (error) {
    if (!(error instanceof XmlArchiveError) || error.code === 'BAD_ARGUMENT') throw error;
    return { errors: [...errors, error], result: undefined };
  }
}

function isWithin(path: string | undefined, outer: string | undefined): boolean {
  if (path === undefined || outer === undefined || !path.startsWith(outer)) return false;
  return outer === '' || /^($|[.[])/.test(path.slice(outer.length));
}

/** Where two archives differ, whatever the order of their fields. They are read with no classes, so no hook runs. */
function compareArchives(
  first: string,
  second: string,
  { name, limits }: TrialOptions,
  incomparable: Set<string | undefined>,
): Difference[] {
  const registry = new Registry();
  const dataOf = (text: string): unknown =>
    parse(text, { registry, name, limits, unknownClasses: 'keep', onError() {} });
  return compareGraphs(dataOf(first), dataOf(second), { registry, incomparable, getterBudget: 0 });
}

/** A minifier renames `#private` fields, so the plan decides for an object's differing ones together. */
function withoutTransientPrivates(differences: Difference[]): Difference[] {
  const fields = new Map<unknown, Set<string>>();
  for (const { holder } of differences.map(({ pair }) => pair)) {
    if (holder?.member?.kind !== 'private') continue;
    fields.set(holder.pair, (fields.get(holder.pair) ?? new Set<string>()).add(holder.member.key as string));
  }
  return differences.filter(({ pair: { holder } }) => {
    if (holder?.member?.kind !== 'private') return true;
    return holder.plan.withoutTransient([...(fields.get(holder.pair) ?? [])]).length > 0;
  });
}

/** One difference stands for all within a member that is not saved, and for the getter that shows that member. */
function withoutRepeats(differences: Difference[]): Difference[] {
  const told = new Map<unknown, Set<unknown>>();
  const isRepeat = ({ pair, member }: Holder): boolean => {
    const keys = told.get(pair.original) ?? new Set();
    told.set(pair.original, keys);
    const key = typeof member?.key === 'string' ? member.key.replace(/^[#_]/, '') : member?.key;
    const wasTold = keys.has(key);
    keys.add(key);
    return wasTold && member?.kind !== 'field';
  };
  return differences.filter(({ pair: { holder } }) => !holder || !isRepeat(holder));
}
