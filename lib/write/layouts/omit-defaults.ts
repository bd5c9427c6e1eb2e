import { annotations } from '../../classes/annotations.js';
import { containersOf, defaultsOf, reachedTwice } from '../../classes/defaults.js';
import { equalByStructure } from '../../classes/equal.js';
import type { ClassPlan } from '../../classes/plan.js';
import { unwrapped } from '../hooks/stand-ins.js';
import type { WriteSettings } from '../options.js';
import type { WriteState } from '../write-state.js';

/** Decides, for `omitDefaults`, which fields a new instance would get by itself. */
export class DefaultFilter {
  readonly #settings: WriteSettings;
  readonly #state: WriteState;
  #shared: ReadonlySet<object> = new Set();

  constructor(settings: WriteSettings, state: WriteState) {
    this.#settings = settings;
    this.#state = state;
  }

  /** Notes the objects that `root` reaches twice. If one were left out, it would come back as two. */
  survey(root: unknown): void {
    this.#shared = reachedTwice(root, (given) => {
      const value = unwrapped(this.#settings, given);
      return this.#settings.externalNames.has(value) ? undefined : value;
    });
  }

  omits(plan: ClassPlan, field: string, given: unknown): boolean {
    const { creation, builtin, sections } = plan;
    const { registry } = this.#settings;
    if (sections.length === 0 || creation.by !== 'new' || builtin.needsArguments) return false;
    const defaults = defaultsOf(plan, registry);
    const [value, initial] = [unwrapped(this.#settings, given), defaults.get(field)];
    if (!defaults.has(field) || !equalByStructure(value, initial, registry)) return false;
    const containers = containersOf(value, (part) => this.#isTaken(part));
    if (!containers || keyOrderOf(containers) !== keyOrderOf(containersOf(initial, () => false)))
      return false;
    for (const container of containers) this.#state.add(this.#state.omitted, container, true);
    return true;
  }

  /** Whether something besides the field has this container, or knows it by name. */
  #isTaken(part: object): boolean {
    const { ids, omitted } = this.#state;
    const { externalNames, registry } = this.#settings;
    const isShared = this.#shared.has(part) || ids.has(part) || omitted.has(part);
    return isShared || externalNames.has(part) || registry.constantNames.has(part) || annotations.has(part);
  }
}

function keyOrderOf(containers: readonly object[] = []): string {
  return JSON.stringify(containers.map(Object.keys));
}
