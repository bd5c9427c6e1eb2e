import { orElse } from './getters.js';

/** The key under which the writer's options hold a `Trial`. It is a symbol, so that users cannot set it. */
export const TRIAL = Symbol('trial');

type Filter = (value: unknown, field: string | undefined, owner: object | undefined) => boolean;

/** Watches the write that `verify` makes, so that the comparison knows what the archive is meant to hold. */
export class Trial {
  /** Every object that the writer met. The others are some class's internals. */
  readonly seen = new Set<unknown>();
  /** The names of the fields that were filtered out or failed, in any object. */
  readonly omittedNames = new Set<string | undefined>();
  /** The plans of the classes that were reported as unregistered or unsound. The writer goes on into their instances. */
  readonly refused = new Set<object>();
  readonly #omitted = new Map<object | undefined, { fields: Set<unknown>; values: Set<unknown> }>();
  #filter: Filter | undefined;

  /** The filter that the writer uses in place of the user's. */
  watch(filter: Filter | undefined): Filter {
    this.#filter = filter;
    return (value, field, owner) => {
      if (typeof value === 'object') this.seen.add(value);
      if (!filter || filter(value, field, owner)) return true;
      this.omit(value, field, owner);
      return false;
    };
  }

  omit(value: unknown, field: string | undefined, owner: object | undefined): void {
    const omitted = this.#omitted.get(owner) ?? { fields: new Set(), values: new Set() };
    this.#omitted.set(owner, omitted);
    if (field !== undefined) omitted.fields.add(field);
    omitted.values.add(value);
    this.omittedNames.add(field);
  }

  omitsField(owner: object | undefined, field: string): boolean {
    return this.#omitted.get(owner)?.fields.has(field) ?? false;
  }

  omitsValue(owner: object | undefined, value: unknown): boolean {
    return this.#omitted.get(owner)?.values.has(value) ?? false;
  }

  /** Whether the user's filter refuses a property that the writer never offers it, such as a getter. */
  wouldOmit(owner: object, field: string, value: unknown): boolean {
    return orElse(() => this.#filter !== undefined && !this.#filter(value, field, owner), false);
  }
}
