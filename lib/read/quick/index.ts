import { keepWarm } from '../../classes/keep-warm.js';
import { type ReadSettings, resolveReadOptions } from '../options.js';
import type { Constructed } from './constructed.js';
import { type Draft, Placeholder } from './draft.js';
import { Scanner } from './scanner.js';

// The quick reader takes an archive that is spelt as the writer spells it, and holds ordinary values: primitives,
// plain objects, the common built-ins, and instances that are made without arguments and hold plain data.
// It never fails. At anything else, or anything wrong, it hands the whole archive over to the full reader.

export type QuickResult =
  | { readonly isRead: true; readonly value: unknown }
  /** The full reader must use the instances in `constructed`, so that no constructor runs twice. */
  | { readonly isRead: false; readonly constructed?: Constructed };

const idleReader = (): unknown => [new Scanner('', resolveReadOptions()), new Placeholder(0)];

export function readQuickly(text: string, settings: ReadSettings): QuickResult {
  const draft = scanQuickly(text, settings);
  if (!draft) return { isRead: false };
  const constructed = draft.complete();
  return constructed ? { isRead: false, constructed } : { isRead: true, value: draft.roots[0] };
}

/** The first half of that, which runs no code of users'. */
export function scanQuickly(text: string, settings: ReadSettings): Draft | undefined {
  if (settings.seeds) return undefined;
  keepWarm(idleReader);
  try {
    return new Scanner(text, settings).scan();
  } catch {
    return undefined;
  }
}
