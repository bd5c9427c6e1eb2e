import type { XmlArchiveError } from '../../errors/error.js';
import { type Path, printPath } from '../../errors/path.js';
import { shorten } from '../messages.js';

/** What a conversion could not keep. Each kind is told once, with its count and its first place. */
export class Losses {
  readonly #kinds = new Map<string, { count: number; readonly place: string }>();

  note(loss: string, path?: Path | string): void {
    const known = this.#kinds.get(loss);
    if (known) known.count++;
    else this.#kinds.set(loss, { count: 1, place: typeof path === 'string' ? path : printPath(path) });
  }

  /** As a writer's `onError`. */
  readonly leftOut = ({ problem, path }: XmlArchiveError): void =>
    this.note(`${problem}, so it is left out`, path);

  /** As a reader's or a writer's `onWarning`. */
  readonly warned = ({ problem, path }: XmlArchiveError): void => this.note(problem, path);

  lines(): string[] {
    return Array.from(this.#kinds, ([loss, { count, place }]) => {
      const where = shorten(place, 200);
      if (count === 1) return where ? `${loss} (at ${where})` : loss;
      return `${loss} (${count} times, first at ${where || 'the root'})`;
    });
  }
}
