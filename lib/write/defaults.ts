import { annotations } from '../classes/annotations.js';
import { isContainer, valuesWithin } from '../classes/containers.js';
import { equalByStructure } from '../classes/equal.js';
import type { ClassPlan } from '../classes/plan.js';
import type { Ledger } from './ledger.js';
import type { WriteSettings } from './options.js';

const DAY = 86_400_000;

/** New instances of one class. */
interface Samples {
  /** Two, since a default that differs between them, such as a counter, is none. */
  readonly instances: readonly [object, object];
  /** What they reach twice. A field that took such a default would share what the saved one did not. */
  readonly shared: ReadonlySet<object>;
}

/** Decides, for `omitDefaults`, which fields a new instance would get by itself. */
export class Defaults {
  readonly #settings: WriteSettings;
  readonly #ledger: Ledger;
  readonly #samples = new Map<ClassPlan, Samples>();
  #shared: ReadonlySet<object> = new Set();

  constructor(settings: WriteSettings, ledger: Ledger) {
    this.#settings = settings;
    this.#ledger = ledger;
  }

  /** Notes the objects that `root` reaches twice. Leaving one out would part it from its other mention. */
  survey(root: unknown): void {
    this.#shared = this.#reachedTwice(root);
  }

  omits(plan: ClassPlan, field: string, given: unknown): boolean {
    const { creation, builtin, sections } = plan;
    if (sections.length === 0 || creation.by !== 'new' || builtin.needsArguments) return false;
    const value = this.#unwrapped(given);
    const { instances, shared } = this.#samplesOf(plan);
    const initial = this.#ownContainers(Reflect.get(instances[0], field), shared);
    const isDefault = (instance: object): boolean =>
      field in instance && equalByStructure(value, Reflect.get(instance, field), this.#settings.registry);
    if (!initial || !instances.every(isDefault)) return false;
    const containers = this.#ownContainers(value, this.#shared);
    if (!containers || keyOrderOf(containers) !== keyOrderOf(initial)) return false;
    for (const container of containers) this.#ledger.omitted.add(container, true);
    return true;
  }

  #samplesOf(plan: ClassPlan): Samples {
    let samples = this.#samples.get(plan);
    if (!samples) {
      const instances = [plan.construct(), plan.construct()] as const;
      samples = { instances, shared: this.#reachedTwice(instances) };
      this.#samples.set(plan, samples);
    }
    return samples;
  }

  #reachedTwice(root: unknown): Set<object> {
    const [seen, shared] = [new Set<object>(), new Set<object>()];
    for (const pending = [root]; pending.length > 0; ) {
      const value = this.#unwrapped(pending.pop());
      if (typeof value !== 'object' || value === null || this.#settings.externalNames.has(value)) continue;
      if (seen.has(value)) shared.add(value);
      else for (const child of valuesWithin(value)) pending.push(child);
      seen.add(value);
    }
    return shared;
  }

  #unwrapped(value: unknown): unknown {
    return typeof value === 'object' && value !== null ? (this.#settings.unwrap?.(value) ?? value) : value;
  }

  /** The plain containers that make up `value`, if that is all it is and nothing else has any of them. */
  #ownContainers(value: unknown, shared: ReadonlySet<object>): object[] | undefined {
    const { ids, omitted } = this.#ledger;
    const { externalNames, registry } = this.#settings;
    const containers = new Set<object>();
    for (const pending = [value]; pending.length > 0; ) {
      const part = pending.pop();
      if (looksLikeClock(part)) return undefined;
      if (typeof part !== 'object' || part === null) continue;
      const isShared = shared.has(part) || containers.has(part) || ids.has(part) || omitted.has(part);
      const isNamed = externalNames.has(part) || registry.constantNames.has(part);
      if (isShared || isNamed || annotations.has(part) || !isContainer(part)) return undefined;
      containers.add(part);
      for (const child of valuesWithin(part)) pending.push(child);
    }
    return [...containers];
  }
}

function keyOrderOf(containers: readonly object[]): string {
  return JSON.stringify(containers.map(Object.keys));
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
