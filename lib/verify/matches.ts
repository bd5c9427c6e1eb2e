/** Which object of the copy stands for which of the original. An original and its copy get the same number. */
export class Matches {
  readonly originalIds = new Map<object, number>();
  readonly copyIds = new Map<object, number>();
  readonly #visited = new Map<object, Set<object>>();

  /** `split` if the original has another copy already, and `merged` if the copy has another original. */
  match(original: object, copy: object): 'new' | 'known' | 'split' | 'merged' {
    const [originalId, copyId] = [this.originalIds.get(original), this.copyIds.get(copy)];
    if (originalId !== undefined) return originalId === copyId ? 'known' : 'split';
    const id = copyId ?? this.originalIds.size;
    this.originalIds.set(original, id);
    this.copyIds.set(copy, id);
    return copyId === undefined ? 'new' : 'merged';
  }

  /** As `match`, for objects whose sharing does not matter. It only keeps a cycle from being followed twice. */
  visit(original: object, copy: object): 'new' | 'known' {
    const copies = this.#visited.get(original) ?? new Set();
    if (copies.has(copy)) return 'known';
    this.#visited.set(original, copies.add(copy));
    return 'new';
  }
}
