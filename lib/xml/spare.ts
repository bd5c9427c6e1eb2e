/** Smaller buffers are cheap enough to make anew. */
const WORTH_KEEPING = 256 * 1024;

/**
 * One large buffer, kept from its last use until the collector wants it. The first touch of fresh memory can cost
 * more than all that is done with it, and programs tend to save and load much the same amount again.
 */
export class SpareBuffer {
  #spare: WeakRef<ArrayBuffer> | undefined;

  /** At least that many bytes, which may hold anything. */
  take(bytes: number): ArrayBuffer {
    const spare = bytes >= WORTH_KEEPING ? this.#spare?.deref() : undefined;
    if (!spare || spare.byteLength < bytes) return new ArrayBuffer(bytes);
    this.#spare = undefined;
    return spare;
  }

  /** Nothing may use the buffer afterwards. */
  giveBack(buffer: ArrayBuffer): void {
    if (buffer.byteLength >= WORTH_KEEPING) this.#spare = new WeakRef(buffer);
  }
}
