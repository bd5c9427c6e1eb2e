import { annotations } from '../classes/annotations.js';
import { isContainer, valuesWithin } from '../classes/containers.js';
import { equalByStructure } from '../classes/equal.js';
import type { ClassPlan } from '../classes/plan.js';
import type { Ledger } from './ledger.js';
import type { WriteSettings } from './options.js';

const DAY = 86_400_000;

/** Decides, for `omitDefaults`, which fields a new instance would get by itself. */
export class Defaults {
  readonly #settings: WriteSettings;
  readonly #ledger: Ledger;
  /** Two instances, since a default that differs between them, such as a counter, is none. */
  readonly #instances = new Map<ClassPlan, readonly [object, object]>();
  #shared = new Set<object>();

  constructor(settings: WriteSettings, ledger: Ledger) {
    this.#settings = settings;
    this.#ledger = ledger;
  }

  /** Finds the objects that `root` reaches twice. Leaving one out would part it from its other mention. */
  survey(root: unknown): void {
    const seen = new Set<object>();
    this.#shared = new Set();
    for (const pending = [root]; pending.length > 0; ) {
      const value = this.#unwrapped(pending.pop());
      if (typeof value !== 'object' || value === null || this.#settings.externalNames.has(value)) continue;
      if (seen.has(value)) this.#shared.add(value);
      else for (const child of valuesWithin(value)) pending.push(child);
      seen.add(value);
    }
  }

  #unwrapped(value: unknown): unknown {
    return typeof value === 'object' && value !== null ? (this.#settings.unwrap?.(value) ?? value) : value;
  }

  omits(plan: ClassPlan, field: string, given: unknown): boolean {
    const { creation, builtin, sections } = plan;
    if (sections.length === 0 || creation.by !== 'new' || builtin.needsArguments) return false;
    if (!this.#instances.has(plan)) this.#instances.set(plan, [plan.construct(), plan.construct()]);
    const instances = this.#instances.get(plan) ?? [];
    const value = this.#unwrapped(given);
    const isDefault = (instance: object): boolean =>
      field in instance && equalByStructure(value, Reflect.get(instance, field), this.#settings.registry);
    if (!instances.every(isDefault)) return false;

    const containers = this.#ownContainers(value);
    // A default that all instances share is one object, and the archive says so.
    if (!containers || (containers.length > 0 && instances.some((one) => Reflect.get(one, field) === value)))
      return false;
    for (const container of containers) this.#ledger.omitted.add(container, true);
    return true;
  }

  /** The plain containers that make up `value`, if that is all it is and nothing else has any of them. */
  #ownContainers(value: unknown): object[] | undefined {
    const containers = new Set<object>();
    for (const pending = [value]; pending.length > 0; ) {
      const part = pending.pop();
      if (looksLikeClock(part)) return undefined;
      if (typeof part !== 'object' || part === null) continue;
      const isShared = this.#shared.has(part) || containers.has(part) || this.#ledger.ids.has(part);
      if (isShared || this.#ledger.omitted.has(part) || annotations.has(part) || !isContainer(part))
        return undefined;
      containers.add(part);
      for (const child of valuesWithin(part)) pending.push(child);
    }
    return [...containers];
  }
}

/** `created = Date.now()` is the same in two instances made at once, and different when the archive is read. */
export function looksLikeClock(value: unknown): boolean {
  const now = new Date();
  if (typeof value === 'string')
    return value.includes(`${now.getFullYear()}`) || /\d:\d\d|\d{10}/.test(value);
  if (typeof value !== 'number') return false;
  const isNow = Math.abs(value - now.getTime()) < DAY || Math.abs(value * 1000 - now.getTime()) < DAY;
  return isNow || value === now.getFullYear();
}
