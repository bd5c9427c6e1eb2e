import { escaperFor, nameNeedsEscape } from '../archive/escape.js';
import { DEFAULT_LAYOUT, type Layout } from '../archive/vocabulary.js';
import type { Class } from '../classes/hooks.js';
import { type CommonOptions, checkCommonOptions } from '../classes/options.js';
import { hasIdentity, type Registry } from '../classes/registry.js';
import { badOption, checkFunction } from '../errors/options.js';
import { TRIAL, type Trial } from '../verify/trial.js';
import { isLocalName } from '../xml/characters.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../xml/dom.js';
import { type Limits, resolveLimits } from '../xml/limits.js';
import type { AnyElement } from '../xml/native-types.js';
import { resolveIndent } from '../xml/serialize.js';

/** Returns whether to keep a value. `field` is absent for an item, and `owner` for a root. */
export type FilterPredicate = (
  value: unknown,
  field: string | undefined,
  owner: object | undefined,
) => boolean;

/** What to leave out. */
export interface FilterLists {
  /** Instances of these classes, and of their subclasses. */
  classes?: readonly Class[];
  /** Fields of these names, in any object. */
  fields?: readonly string[];
}

export interface WriteOptions extends CommonOptions {
  /** `<Account>` in place of `<object>`. */
  classNameAsTagName?: boolean | undefined;
  /** That tag is the whole name, not its last dotted part. */
  fullClassName?: boolean | undefined;
  /** Write the `class` attribute. True by default. */
  fullClassNameAsAttribute?: boolean | undefined;
  /** Also write unregistered classes, under their constructor's name. */
  ignoreSerializable?: boolean | undefined;
  /** Write any Map subclass or Map-like object as a plain Map of its entries. */
  mapDescription?: boolean | undefined;
  /** Write any other iterable collection class as a plain array of its items. */
  collectionDescription?: boolean | undefined;
  /** Leave out fields that equal those of a newly constructed instance. */
  omitDefaults?: boolean | undefined;
  /** Also escape the blanks that optimisers such as svgo trim or collapse. XPath then sees the escaped form. */
  escapeBlanks?: boolean | undefined;
  filter?: FilterPredicate | FilterLists | undefined;
  /** Gives the object behind a framework's proxy, such as Vue's `toRaw`. */
  unwrap?: ((value: object) => unknown) | undefined;
  /** Where a DOM is built: is given each value's element, references included, and may add attributes to it. */
  onElement?: ((element: AnyElement, value: unknown) => void) | undefined;
  /** For text output: the blanks for each level, or their number. */
  indent?: number | string | undefined;
  /** The namespace of the archive's elements. */
  namespace?: { readonly uri: string; readonly prefix?: string | undefined } | undefined;
  /** Replace the start element's archive of that `name`, at the first write that succeeds. */
  replace?: boolean | undefined;
  /** First reads the value back and compares it. Throws the first problem, and then writes nothing. */
  verify?: boolean | undefined;
  /** @internal */
  [TRIAL]?: Trial;
}

/** @internal The options, checked and completed. */
export interface WriteSettings {
  readonly registry: Registry;
  readonly layout: Layout;
  readonly suidCheck: boolean;
  readonly name: string | undefined;
  readonly externalNames: ReadonlyMap<unknown, string>;
  readonly context: unknown;
  readonly onError: CommonOptions['onError'];
  readonly onWarning: CommonOptions['onWarning'];
  readonly limits: Required<Limits>;
  readonly filter: FilterPredicate | undefined;
  /** Present in the write that `verify` makes. */
  readonly trial: Trial | undefined;
  readonly onElement: WriteOptions['onElement'];
  readonly unwrap: WriteOptions['unwrap'];
  readonly indent: string;
  readonly namespace: { readonly uri: string; readonly prefix: string } | undefined;
}

const LAYOUT_OPTIONS = Object.keys(DEFAULT_LAYOUT) as Array<keyof Layout>;
const NO_NAMES: ReadonlyMap<unknown, string> = new Map();

/** @internal */
export function resolveWriteOptions(options: WriteOptions = {}): WriteSettings {
  const registry = checkCommonOptions(options);
  const { name, context, onError, onWarning, unwrap, suidCheck = true, externals } = options;
  if (name !== undefined && nameNeedsEscape(name)) throw badOption('name', 'free of control characters');
  if (name !== undefined && options.escapeBlanks && escaperFor({ escapeBlanks: true }).nameNeedsEscape(name))
    throw badOption(
      'name',
      'one that optimisers leave alone: words with single spaces, starting with a letter',
    );
  checkFunction('unwrap', unwrap);
  checkFunction('onElement', options.onElement);
  const [filter, trial] = [resolveFilter(options.filter), options[TRIAL]];
  return {
    registry,
    layout: resolveLayout(options),
    suidCheck,
    name,
    externalNames: externals ? namesOf(externals) : NO_NAMES,
    context,
    onError,
    onWarning,
    limits: resolveLimits(options.limits),
    filter: trial ? trial.watch(filter) : filter,
    trial,
    onElement: options.onElement,
    unwrap,
    indent: resolveIndent(options.indent),
    namespace: resolveNamespace(options.namespace),
  };
}

function resolveLayout(options: WriteOptions): Layout {
  let layout: Layout = DEFAULT_LAYOUT;
  for (const key of LAYOUT_OPTIONS) {
    const value = Boolean(options[key] ?? layout[key]);
    if (value !== layout[key]) layout = { ...layout, [key]: value };
  }
  return layout;
}

/** The first name of each value that can be told from other values. */
function namesOf(externals: Readonly<Record<string, unknown>>): Map<unknown, string> {
  const named = Object.entries(externals).filter(
    ([, value]) => hasIdentity(value) || typeof value === 'string',
  );
  return new Map(named.reverse().map(([name, value]) => [value, name]));
}

function resolveFilter(filter: WriteOptions['filter']): FilterPredicate | undefined {
  if (filter === undefined || typeof filter === 'function') return filter;
  const { classes = [], fields = [], ...strays } = Object(filter) as FilterLists;
  const isSound = Array.isArray(classes) && Array.isArray(fields) && classes.every((type) => type?.prototype);
  // A filter that is misspelt would let through what it was meant to hold back.
  if (!isSound || typeof filter !== 'object' || Object.keys(strays).length > 0) {
    throw badOption('filter', 'a predicate, or { classes, fields } with a list for each');
  }
  const names = new Set<unknown>(fields);
  const inherits = Object.prototype.isPrototypeOf;
  return (value, field) =>
    !names.has(field) && !classes.some((type) => inherits.call(type.prototype, value as object));
}

function resolveNamespace(namespace: WriteOptions['namespace']): WriteSettings['namespace'] {
  if (namespace === undefined) return undefined;
  const { uri, prefix = '' } = Object(namespace);
  const isUri =
    typeof uri === 'string' && !['', XML_NAMESPACE, XMLNS_NAMESPACE].includes(uri) && !nameNeedsEscape(uri);
  const isPrefix =
    prefix === '' || (typeof prefix === 'string' && isLocalName(prefix) && !/^xml(ns)?$/.test(prefix));
  if (!isUri || !isPrefix)
    throw badOption('namespace', '{ uri, prefix }, with a URI and, if any, an XML name');
  return { uri, prefix };
}
