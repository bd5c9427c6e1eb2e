import type { JavaCall } from '../model/java-object.js';
import { EMPTIED } from '../model/type-table.js';
import type { ObjectDraft } from './object-draft.js';

// A file may fill the list that a getter returned, make a call on the list's holder, and go on filling.
// That call may use the list too, so the writer has to pause at the same item.

interface Origin {
  readonly holder: ObjectDraft;
  /** The items that a registered class began the list with, which take no statement. */
  initialItems: number;
  /** The holder's latest call when the file last acted on the result. */
  latestCall: JavaCall | undefined;
  pauses?: Array<readonly [statements: number, call: JavaCall]>;
}

/** Notes where a file comes back to the result of a getter or a call. */
export class Pauses {
  readonly #origins = new Map<ObjectDraft, Origin>();

  noteOrigin(result: ObjectDraft | undefined, holder: ObjectDraft): void {
    if (!result) return;
    const initialItems = Array.isArray(result.target) ? result.target.length : 0;
    this.#origins.set(result, { holder, initialItems, latestCall: holder.calls?.at(-1) });
  }

  beforeCall(draft: ObjectDraft): void {
    const origin = this.#origins.get(draft);
    const call = origin?.holder.calls?.at(-1);
    if (!origin || !call || call === origin.latestCall) return;
    const items = draft.entries?.size ?? Math.max(draft.items.length - origin.initialItems, 0);
    const statements = Number(draft.metadata.type === EMPTIED) + items + (draft.calls?.length ?? 0);
    origin.latestCall = call;
    origin.pauses ??= [];
    origin.pauses.push([statements, call]);
  }

  /** The earlier items are gone, and the emptying must follow the latest call. */
  afterEmptying(draft: ObjectDraft): void {
    const origin = this.#origins.get(draft);
    if (!origin) return;
    origin.initialItems = 0;
    if (origin.pauses) origin.pauses = [[draft.calls?.length ?? 0, origin.latestCall as JavaCall]];
  }

  /** Adds them to the metadata. The calls must be in their final order. */
  save(): void {
    const turns = new Map<JavaCall, number>();
    for (const [draft, { holder, pauses }] of this.#origins) {
      // Properties are written first, which would upset the count.
      if (!pauses || Object.keys(draft.properties).length > 0) continue;
      const calls = holder.calls as JavaCall[];
      if (!turns.has(calls[0] as JavaCall)) for (const [turn, call] of calls.entries()) turns.set(call, turn);
      draft.metadata.pauses = pauses.map(([statements, call]) => [statements, turns.get(call) as number]);
    }
  }
}
