import { isContainer, valuesWithin } from '../../classes/containers.js';
import type { Definition, ReadTask } from './definition-state.js';

/**
 * The plain containers that a cycle has led back to while they were half filled. A constructor or a hook may
 * copy one, so it is filled first, wherever the cycle was entered.
 */
export class HalfFilledContainers {
  readonly #definitions = new Map<unknown, Definition>();
  readonly #searched = new Set<object>();

  add(definition: Definition): void {
    if (isContainer(definition.value)) this.#definitions.set(definition.value, definition);
  }

  mayBeIn(value: unknown): boolean {
    return this.#definitions.size > 0 && isContainer(value);
  }

  /** Fills those that `value` is or holds. */
  *finishWithin(value: unknown): ReadTask {
    for (const pending = this.mayBeIn(value) ? [value] : []; pending.length > 0; ) {
      const container = pending.pop();
      if (!isContainer(container) || this.#searched.has(container)) continue;
      this.#searched.add(container);
      const definition = this.#definitions.get(container);
      if (definition?.state === 'filling') yield { hurry: definition };
      for (const inner of valuesWithin(container)) pending.push(inner);
    }
  }
}
