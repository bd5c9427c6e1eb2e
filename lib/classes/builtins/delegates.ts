import type { Class } from '../hooks.js';
import type { Delegate } from '../spec.js';
import { domExceptionDelegate } from './dom-exception.js';
import { temporalDelegate } from './temporal.js';

// The standard classes that have no element of their own in the format, and are saved through a delegate of ours.

const STANDARD_NAME =
  /^(DOMException|Temporal\.(Instant|ZonedDateTime|PlainDate|PlainTime|PlainDateTime|PlainYearMonth|PlainMonthDay|Duration))$/;

/** The name of the standard class that has this prototype: the runtime's, another realm's or a polyfill's. */
export function standardName(prototype: object): string | undefined {
  const tag = Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.value;
  return typeof tag === 'string' && STANDARD_NAME.test(tag) ? tag : undefined;
}

/** The class that a name such as `Temporal.Instant` stands for, where it is global. */
export function standardClass(name: string): Class | undefined {
  if (!STANDARD_NAME.test(name)) return undefined;
  return name
    .split('.')
    .reduce((holder, member) => holder && Reflect.get(holder, member), Object(globalThis));
}

export function standardDelegate(type: Class, name: string): Delegate<object> {
  return name === 'DOMException' ? domExceptionDelegate(type) : temporalDelegate(type, name);
}
