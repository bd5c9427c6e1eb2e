import { keepWarm } from '../../classes/keep-warm.js';
import { type ReadSettings, resolveReadOptions } from '../options.js';
import type { Constructed } from './constructed.js';
import { Draft } from './draft.js';
import { Islands, type OpenExcerpt } from './islands/islands.js';
import { newScan } from './scan/scan-state.js';
import { scanArchive } from './scan/scanner.js';
import { survey } from './survey.js';

// The quick reader takes an archive that is spelt as the writer spells it, and holds mostly ordinary values: primitives,
// plain objects, the common built-ins, and instances that are made from plain data and hold plain data. Other values
// are islands, which it has the full walk read. Where that cannot be done, it hands the whole archive over.
//
// It has three steps. The scanner lists the elements. The survey fills the plain data, and finds the islands. The draft
// makes and fills the instances. Only the last runs users' code, so a handover before it leaves no trace.

export type QuickResult =
  | { readonly isRead: true; readonly value: unknown }
  /** The full reader must use the instances in `constructed`, so that no constructor runs twice. */
  | { readonly isRead: false; readonly constructed?: Constructed };

/** An archive that is ready to be built. `islands` is absent if the full walk has nothing to do. */
export interface Prepared {
  readonly draft: Draft;
  readonly islands: Islands | undefined;
}

export function readQuickly(text: string, settings: ReadSettings): QuickResult {
  const { draft, islands } = prepare(text, settings) ?? {};
  if (!draft) return { isRead: false };
  const constructed = draft.build();
  if (constructed) return { isRead: false, constructed };
  islands?.read();
  return { isRead: true, value: draft.value };
}

/** The first two steps. Returns nothing if the archive is the full reader's. */
export function prepare(
  text: string,
  settings: ReadSettings,
  openExcerpt?: OpenExcerpt,
): Prepared | undefined {
  if (settings.seeds) return undefined;
  keepWarm(idleReader);
  // Under `onError`, a failed island would have to be left out of an ordinary object.
  const allowsIslands = !settings.onError;
  try {
    const outline = scanArchive(text, settings, allowsIslands);
    const found = allowsIslands ? new Islands(outline, settings) : undefined;
    const draft = new Draft(outline, survey(outline, settings, found), settings);
    return { draft, islands: found?.open(openExcerpt) };
  } catch {
    return undefined;
  }
}

function idleReader(): unknown {
  const settings = resolveReadOptions();
  const outline = newScan('', settings, false, 0);
  return [
    new Draft(outline, { unmade: [], given: [], unfilled: [] }, settings),
    new Islands(outline, settings),
  ];
}
