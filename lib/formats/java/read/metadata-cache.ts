import { type Facts, printFacts } from '../model/metadata.js';

/**
 * The facts of an object that has nothing but its own type and the types of properties. Most objects are so,
 * and many alike, so each series of steps is printed once: the type, and then each property's key and type.
 */
export class Shape {
  readonly #before: Shape | undefined;
  readonly #step: string;
  readonly #next = new Map<string, Shape>();
  #text: string | undefined;

  constructor(before?: Shape, step = '') {
    this.#before = before;
    this.#step = step;
  }

  after(step: string): Shape {
    let next = this.#next.get(step);
    if (!next) {
      next = new Shape(this, step);
      this.#next.set(step, next);
    }
    return next;
  }

  get text(): string {
    this.#text ??= printFacts(this.#facts());
    return this.#text;
  }

  #facts(): Facts {
    const steps: string[] = [];
    for (let at: Shape = this; at.#before; at = at.#before) steps.push(at.#step);
    const type = steps.pop();
    const types: Array<[string, string]> = [];
    while (steps.length > 0) types.push([steps.pop() as string, steps.pop() as string]);
    return { ...(type && { type }), ...(types.length > 0 && { types: Object.fromEntries(types) }) };
  }
}
