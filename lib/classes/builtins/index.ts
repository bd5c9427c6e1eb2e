import { messageOf, XmlArchiveError } from '../../errors/error.js';
import { isNativeCode } from '../hints/source.js';
import { binaryBuiltins } from './binary.js';
import { boxedBuiltins } from './boxed.js';
import type { Builtin, SavedContents } from './builtin.js';
import { collectionBuiltins } from './collections.js';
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
  if (type) return isNativeCode(type) ? BY_NAME.get(type.name) : undefined;
  return known ?? errorPosingAs(prototype);
}

/** Node's own errors have a prototype of their own, whose `constructor` getter gives the built-in. */
function errorPosingAs(prototype: object): Builtin | undefined {
  const getter = prototype instanceof Error && Object.getOwnPropertyDescriptor(prototype, 'constructor')?.get;
  const builtin = getter ? BY_PROTOTYPE.get(getter.call(prototype)?.prototype) : undefined;
  return builtin?.tag === 'error' ? builtin : undefined;
}

export function builtinOfTag(tag: string, variant?: string): Builtin | undefined {
  return BY_TAG.get(variant === undefined ? tag : `${tag} ${variant}`);
}

/** An instance of the built-in itself, made from the arguments that it asked for. */
export function constructBuiltin(builtin: Builtin, parameters: unknown[], saved: SavedContents): object {
  const { type, name } = builtin;
  if (!type) {
    throw new XmlArchiveError('UNKNOWN_CLASS', `this runtime has no ${name}`, {
      remedy: 'Read it in one that has.',
    });
  }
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
