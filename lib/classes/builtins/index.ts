import { messageOf, refuse, XmlArchiveError } from '../../errors/error.js';
import { isNativeCode } from '../hints/tokens.js';
import type { Class } from '../hooks.js';
import { binaryBuiltins } from './binary.js';
import { boxedBuiltins } from './boxed.js';
import type { Builtin, SavedContents } from './builtin.js';
import { collectionBuiltins, isIndex } from './collections.js';
import { dateBuiltin } from './date.js';
import { errorBuiltins } from './error.js';
import { regexpBuiltin } from './regexp.js';
import { urlBuiltins } from './url.js';

export const objectBuiltin: Builtin = {
  tag: 'object',
  name: 'Object',
  type: Object,
  describe: () => ({}),
  argumentsFor: () => [],
};

const BUILTINS: Builtin[] = [
  objectBuiltin,
  dateBuiltin,
  regexpBuiltin,
  ...collectionBuiltins,
  ...boxedBuiltins,
  ...errorBuiltins,
  ...binaryBuiltins,
  ...urlBuiltins,
];

// Reversed, so that where Buffer stands on Uint8Array for want of its own class, Uint8Array wins.
const BY_PROTOTYPE = new Map(BUILTINS.toReversed().map((builtin) => [builtin.type?.prototype, builtin]));
const BY_NAME = new Map(BUILTINS.map((builtin) => [builtin.name, builtin]));
const BY_TAG = new Map(BUILTINS.map((builtin) => [[builtin.tag, builtin.variant].join(' ').trim(), builtin]));

/** The class that has this prototype as its own. */
export function classOfPrototype(prototype: object): (new () => object) | undefined {
  const type = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  return typeof type === 'function' && type.prototype === prototype ? type : undefined;
}

/** The built-in whose prototype this is, in this realm or another. */
export function builtinOfPrototype(prototype: object): Builtin | undefined {
  const known = BY_PROTOTYPE.get(prototype);
  const type = known ? undefined : classOfPrototype(prototype);
  if (!type) return known ?? errorPosingAs(prototype);
  if (isNativeCode(type)) return BY_NAME.get(type.name);
  return isFakeDate(type) ? dateBuiltin : undefined;
}

/** Fake timers put a subclass in Date's place. Sinon's, which Jest and Vitest use, is marked even after it has left. */
function isFakeDate(type: Class): boolean {
  const isMarked = Object.getOwnPropertyDescriptor(type, 'isFake')?.value === true;
  return type === globalThis.Date || (isMarked && 'getTime' in type.prototype);
}

/** Node's own errors have a prototype of their own, whose `constructor` getter gives the built-in. */
function errorPosingAs(prototype: object): Builtin | undefined {
  const getter = 'message' in prototype && Object.getOwnPropertyDescriptor(prototype, 'constructor')?.get;
  const posed = getter ? getter.call(prototype)?.prototype : undefined;
  const builtin = Object.prototype.isPrototypeOf.call(posed ?? {}, prototype)
    ? builtinOfPrototype(posed)
    : undefined;
  return builtin?.tag === 'error' ? builtin : undefined;
}

/**
 * Whether objects with this prototype inherit nothing, or only what any plain object does. Parsers of cookies and
 * query strings make their dictionaries so, since that is quicker than `Object.create(null)`.
 */
export function isEmptyPrototype(prototype: object): boolean {
  let at: object | null = prototype;
  while (at && Object.getOwnPropertyNames(at).length + Object.getOwnPropertySymbols(at).length === 0)
    at = Object.getPrototypeOf(at);
  return at !== prototype && (at === null || builtinOfPrototype(at) === objectBuiltin);
}

/** What Node keeps in each EventEmitter and EventTarget, and jsdom in its objects. No program can get at these symbols. */
const PLATFORM_SYMBOL = /^(kCapture|shapeMode|kEvents|kHandlers|events\.\w+|impl)$/;

/** Firefox, Safari and Bun add the place where an error was made. */
const ERROR_PLACE = /^(fileName|sourceURL|(line|column)(Number)?|original(Line|Column))$/;

/** Whether a hidden or symbol key of an object holds the platform's data, which is no part of its state. */
export function isPlatformKey(builtin: Builtin, key: string | symbol): boolean {
  // Deno keeps a URL's parts under symbols.
  if (typeof key === 'symbol')
    return urlBuiltins.includes(builtin) || PLATFORM_SYMBOL.test(key.description ?? '');
  // Fake timers give each Date a `constructor` of its own.
  return builtin === dateBuiltin ? key === 'constructor' : builtin.tag === 'error' && ERROR_PLACE.test(key);
}

/** Whether an own key of an instance is its built-in's or the platform's affair, and none of its class's. */
export function isBuiltinKey(builtin: Builtin, key: string | symbol): boolean {
  if (isPlatformKey(builtin, key)) return true;
  if (typeof key === 'symbol') return false;
  if (builtin.hiddenFields) return builtin.hiddenFields.includes(key);
  return builtin.keys ? key === 'length' || isIndex(key) : builtin === regexpBuiltin && key === 'lastIndex';
}

export function builtinOfTag(tag: string, variant?: string): Builtin | undefined {
  return BY_TAG.get(variant === undefined ? tag : `${tag} ${variant}`);
}

/** An instance of the built-in itself, made from the arguments that it asked for. */
export function constructBuiltin(builtin: Builtin, parameters: unknown[], saved: SavedContents): object {
  const { type, name } = builtin;
  if (!type) refuse('UNKNOWN_CLASS', `this runtime has no ${name}`, 'Read it in one that has.');
  try {
    const value = builtin.construct?.(parameters) ?? new type(...(parameters as never[]));
    builtin.finish?.(value, saved);
    return value;
  } catch (cause) {
    if (cause instanceof XmlArchiveError) throw cause;
    const problem = `what is saved makes no ${name}: ${messageOf(cause).slice(0, 200)}`;
    throw new XmlArchiveError('BAD_LITERAL', problem, {
      remedy: 'Correct its text and its attributes.',
      cause,
    });
  }
}
