import { builtinOfPrototype, classOfPrototype } from './builtins/index.js';
import type { Class } from './hooks.js';

/** The classes among a module's exports, or in a table that was written by hand, each under one name. */
export function classesAmong(exports: object): Iterable<readonly [Class, string]> {
  const entries = Object.entries(exports);
  const isModule = Reflect.get(exports, Symbol.toStringTag) === 'Module' || '__esModule' in exports;
  // Whoever lists nothing but constructors means each of them, however it is spelt.
  const isHandWritten = !isModule && entries.every(([, value]) => hasPrototype(value));
  // By prototype, since a class may be exported twice, and two constructors may share one.
  const classes = new Map<object, readonly [Class, string]>();
  for (const [key, value] of entries) {
    if (!hasPrototype(value) || !(isHandWritten || looksLikeClass(value, key))) continue;
    const name = key === 'default' && !isHandWritten ? value.name : key;
    const isOwnName = key === classOfPrototype(value.prototype)?.name;
    if (name !== '' && (isOwnName || !classes.has(value.prototype)))
      classes.set(value.prototype, [value, name]);
  }
  return classes.values();
}

export function hasPrototype(value: unknown): value is Class {
  return typeof value === 'function' && typeof value.prototype === 'object' && value.prototype !== null;
}

/** Every `function` has a prototype. A helper must stay unregistered, or an archive could have it called. */
function looksLikeClass(type: Class, key: string): boolean {
  const { prototype } = type;
  if (builtinOfPrototype(prototype)) return false;
  const isDeclaredClass = Object.getOwnPropertyDescriptor(type, 'prototype')?.writable === false;
  const hasMembers = Reflect.ownKeys(prototype).some((member) => member !== 'constructor');
  const isCapitalized = /(^|\.)\p{Lu}[^.]*$/u.test(key === 'default' ? type.name : key);
  return isDeclaredClass || hasMembers || (isCapitalized && classOfPrototype(prototype) !== undefined);
}
