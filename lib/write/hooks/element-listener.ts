import { categoryOf } from '../../archive/vocabulary.js';
import { callHook } from '../../errors/user-code.js';
import type { Element } from '../../xml/dom.js';
import { ElementGuard } from './element-guard.js';

export type OnElement = (element: Element, value: unknown) => void;

/** Calls the option `onElement` for each value's element, once that is complete. */
export class ElementListener {
  readonly #onElement: OnElement;
  readonly #guard = new ElementGuard();
  readonly #values = new WeakMap<Element, unknown>();
  /** The value that the walk is about to write. */
  nextValue: unknown;

  constructor(onElement: OnElement) {
    this.#onElement = onElement;
  }

  opened(element: Element, tag: string): void {
    if (categoryOf(tag) !== 'structure') this.#values.set(element, this.nextValue);
  }

  closed(element: Element): void {
    if (!this.#values.has(element)) return;
    // It may add what the hook of the element's parent may add.
    const parent = element.parentNode as Element;
    this.#guard.expose(element, parent);
    callHook('the `onElement` option', () => this.#onElement(element, this.#values.get(element)));
    this.#guard.audit(parent);
  }
}
