/** The instances that the quick reader had made when it handed over, so that no constructor runs twice. */
export class Constructed {
  readonly #instances: Map<string | undefined, unknown>;
  readonly #failure: { readonly id: unknown; readonly error: unknown } | undefined;

  constructor(byId: Map<string, unknown>, failure?: { readonly id: unknown; readonly error: unknown }) {
    this.#instances = byId;
    this.#failure = failure;
  }

  /** The instance with this ID, once. If its constructor threw, this throws the same. */
  take(id: string | undefined): object | undefined {
    if (this.#failure && id === `${this.#failure.id}`) throw this.#failure.error;
    const instance = this.#instances.get(id);
    this.#instances.delete(id);
    return instance as object | undefined;
  }
}
