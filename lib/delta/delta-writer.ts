import { openCompactly } from '../archive/find.js';
import type { Attributes } from '../classes/unknown.js';
import { assertComesBack } from '../verify/round-trip.js';
import { Emitter } from '../write/markup/emitter.js';
import { openArchive, writeSuidTable } from '../write/markup/envelope.js';
import { resolveWriteOptions, type WriteOptions, type WriteSettings } from '../write/options.js';
import { TextSink } from '../write/sinks/text-sink.js';
import { THROUGH_TEXT } from '../write/stringify.js';
import { WriteWalk } from '../write/walk.js';
import { checksumOf, printIds } from './chain.js';
import { type Changes, findChanges, type Snapshot, type Written } from './changes.js';

/** One write of a whole graph, cut into the pieces that a delta is put together from. */
interface Pieces {
  /** The root's mention, and the start of `deferred`. */
  readonly head: string;
  readonly objects: Snapshot;
  readonly tail: string;
  readonly suids: ReadonlyArray<readonly [string, number]>;
}

/** Writes a graph again and again: whole at first, and then only the objects that are new or changed. */
export class DeltaWriter {
  readonly #settings: WriteSettings;
  readonly #options: WriteOptions;
  readonly #chain = Array.from(crypto.getRandomValues(new Uint32Array(2)), (part) => part.toString(36)).join(
    '',
  );
  #sequence = 0;
  #lastId = 0;
  #objects: Snapshot = new Map();

  constructor(options?: WriteOptions) {
    this.#settings = resolveWriteOptions(options);
    this.#options = { ...options };
  }

  /** The next archive of the chain. After a failure, the chain goes on as if there had been no call. */
  write(root: unknown): string {
    if (this.#options.verify) assertComesBack(THROUGH_TEXT, root, this.#options);
    const pieces = this.#writeWhole(root);
    const changes = findChanges(this.#objects, pieces.objects);
    const link: Attributes = Object.entries({
      chain: this.#chain,
      sequence: `${this.#sequence + 1}`,
      released: printIds(changes.released),
      renewed: printIds(changes.renewed),
    }).filter(([, value]) => value !== '');
    const body = pieces.head + changes.sent.map(({ xml }) => xml).join('') + pieces.tail;
    const suids = suidsFor(changes, pieces);
    const checksum = checksumOf(openCompactly(this.#enclose(body, link, suids), this.#settings));

    this.#sequence++;
    this.#objects = pieces.objects;
    return this.#enclose(body, [...link, ['checksum', checksum]], suids);
  }

  #writeWhole(root: unknown): Pieces {
    const sink = new TextSink(this.#settings);
    const objects = new Map<object, Written>();
    let head: string | undefined;
    let references: number[] = [];
    const walk = new WriteWalk(sink, this.#settings, {
      idFor: (value) => this.#objects.get(value)?.id ?? ++this.#lastId,
      refer: (id) => references.push(id),
      begin: () => {
        references = [];
        sink.endStartTag();
        head ??= sink.take();
      },
      end: ({ value, id, classWriter }) =>
        objects.set(value, { id, classWriter, references, xml: sink.take() }),
    });
    openArchive(sink, this.#settings);
    sink.endStartTag();
    sink.take();
    walk.root(root).next();
    return { head: head ?? '', objects, tail: sink.take(), suids: [...walk.state.suids] };
  }

  #enclose(body: string, link: Attributes, suids: Pieces['suids']): string {
    const sink = new TextSink(this.#settings);
    openArchive(sink, this.#settings);
    for (const [name, value] of link) sink.attribute(name, value);
    sink.endStartTag();
    writeSuidTable(new Emitter(sink, this.#settings.layout), this.#settings, suids);
    const start = sink.take();
    sink.close();
    return start + body + sink.take();
  }
}

/** The rows of the classes that are sent. Only the whole table knows the superclasses of an unknown one. */
function suidsFor({ sent }: Changes, { suids }: Pieces): Pieces['suids'] {
  const classWriters = [...new Set(sent.map(({ classWriter }) => classWriter))];
  if (classWriters.some(({ form }) => form === 'unknown')) return suids;
  const names = new Set(
    classWriters.flatMap(({ label, sectionLabels }) => [label, ...sectionLabels].map((one) => one?.name)),
  );
  return suids.filter(([name]) => names.has(name));
}
