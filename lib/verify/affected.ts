/** The objects of the original from which something can be reached that differs, or that is left out. */
export class Affected {
  readonly #objects = new Set<unknown>();
  readonly #owners = new Map<unknown, unknown[]>();

  has(object: object): boolean {
    return this.#objects.has(object);
  }

  link(owner: unknown, object: object): void {
    if (this.#objects.has(object)) this.add(owner);
    else if (!this.#owners.get(object)?.push(owner)) this.#owners.set(object, [owner]);
  }

  add(object: unknown): void {
    const reached = [object];
    for (const one of reached) {
      if (this.#objects.has(one)) continue;
      this.#objects.add(one);
      for (const owner of this.#owners.get(one) ?? []) reached.push(owner);
    }
  }
}
