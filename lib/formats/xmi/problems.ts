import { type ErrorDetails, XmlArchiveError } from '../../errors/error.js';

export type OnError = (error: XmlArchiveError) => void;

/** What `onError` threw to end the work. It passes the outer handlers, so that nothing is told twice. */
const aborts = new WeakSet<XmlArchiveError>();

/** Gives a failure its place, and throws it; or tells `onError`, so that the work can go on without the value. */
export function report(error: unknown, place: ErrorDetails, onError: OnError | undefined): void {
  if (!(error instanceof XmlArchiveError) || aborts.has(error)) throw error;
  const placed = error.within(place);
  if (!onError) throw placed;
  try {
    onError(placed);
  } catch (abort) {
    if (abort instanceof XmlArchiveError) aborts.add(abort);
    throw abort;
  }
}
