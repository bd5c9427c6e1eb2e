import { keepWarm } from '../../classes/keep-warm.js';
import { type ReadSettings, resolveReadOptions } from '../options.js';
import type { Constructed } from './constructed.js';
import { type Draft, Placeholder } from './draft.js';
import { Scanner } from './scanner.js';

// The quick reader takes an archive that is spelt as the writer spells it, and holds mostly ordinary values: primitives,
// plain objects, the common built-ins, and instances that are made from plain data and hold plain data. Other values
// are islands, which it has the full walk read. Where that cannot be done, it hands the whole archive over.

export type QuickResult =
  | { readonly isRead: true; readonly value: unknown }
  /** The full reader must use the instances in `constructed`, so that no constructor runs twice. */
  | { readonly isRead: false; readonly constructed?: Constructed };

const idleReader = (): unknown => [new Scanner('', resolveReadOptions()), new Placeholder(0)];

export function readQuickly(text: string, settings: ReadSettings): QuickResult {
  // Under `onError`, a failed island would have to be left out of an ordinary object.
  const scanned = scan(text, settings, !settings.onError);
  if (!scanned) return { isRead: false };
  const { draft, islands } = scanned;
  const constructed = draft.construct();
  if (constructed) return { isRead: false, constructed };
  islands.read(() => draft.replacePlaceholders());
  return { isRead: true, value: draft.roots[0] };
}

/** The first half of that, which runs no code of users'. It has no islands, whose hooks could ask for a DOM. */
export function scanQuickly(text: string, settings: ReadSettings): Draft | undefined {
  return scan(text, settings, false)?.draft;
}

function scan(text: string, settings: ReadSettings, allowsIslands: boolean): Scanner | undefined {
  if (settings.seeds) return undefined;
  keepWarm(idleReader);
  try {
    return new Scanner(text, settings, allowsIslands).scan();
  } catch {
    return undefined;
  }
}
