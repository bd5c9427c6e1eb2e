import { keepWarm } from '../classes/keep-warm.js';
import { Registry } from '../classes/registry.js';
import { parse } from '../read/parse.js';
import { assertComesBack, type RoundTrip } from '../verify/round-trip.js';
import { openArchive, writeSuidTable } from './markup/envelope.js';
import { resolveWriteOptions, type WriteOptions, type WriteSettings } from './options.js';
import { assertSaxHandler, EventSink, type SaxHandler } from './sinks/event-sink.js';
import type { Sink } from './sinks/sink.js';
import { TextSink } from './sinks/text-sink.js';
import { type Task, WriteWalk } from './walk.js';

const CHUNK_LENGTH = 64 * 1024;

/** @internal */
export const THROUGH_TEXT: RoundTrip = { write: stringify, read: parse };

function idleWriter(): unknown {
  const settings = resolveWriteOptions({ registry: new Registry() });
  const walk = new WriteWalk(new TextSink(settings), settings);
  walk.root({}).next();
  return walk;
}

/** Checks the options, and verifies the value if they ask for that. */
function settingsFor(value: unknown, options: WriteOptions | undefined): WriteSettings {
  const settings = resolveWriteOptions(options);
  if (options?.verify) assertComesBack(THROUGH_TEXT, value, options);
  return settings;
}

/** An archive of one value, as `XmlWriter.toString()` would give it, with no DOM in between. */
export function stringify(value: unknown, options?: WriteOptions): string {
  const settings = settingsFor(value, options);
  keepWarm(idleWriter);
  const sink = new TextSink(settings);
  const walk = new WriteWalk(sink, settings);
  openArchive(sink, settings);
  sink.endStartTag();
  const startTag = sink.cut();
  walk.root(value).next();
  const values = sink.cut();
  // The table comes first, though only the values tell what it holds.
  writeSuidTable(walk.emitter, settings, walk.state.suids);
  const table = sink.cut();
  sink.close();
  // Unlike `+`, this gives one flat string, which is quicker to read.
  return sink.checked([startTag, table, values, sink.cut()].join(''));
}

/**
 * An archive of one value, in chunks that are written as they are asked for. The SUID table comes last.
 * The graph must not change until the last chunk.
 */
export function stringifyChunks(value: unknown, options?: WriteOptions): Generator<string, void, void> {
  return chunksOf(value, settingsFor(value, options));
}

function* chunksOf(value: unknown, settings: WriteSettings): Generator<string, void, void> {
  const sink = new TextSink(settings, CHUNK_LENGTH);
  for (const _ of writeStreamed(value, sink, settings)) yield sink.take();
}

/** Sends an archive of one value to a SAX handler as it is written. The SUID table comes last. */
export function writeEvents(value: unknown, handler: SaxHandler, options?: WriteOptions): void {
  assertSaxHandler(handler);
  const settings = settingsFor(value, options);
  const sink = new EventSink(settings);
  for (const _ of writeStreamed(value, sink, settings)) sink.deliver(handler);
}

function* writeStreamed(value: unknown, sink: Sink, settings: WriteSettings): Task {
  const walk = new WriteWalk(sink, settings);
  openArchive(sink, settings);
  yield* walk.root(value);
  writeSuidTable(walk.emitter, settings, walk.state.suids);
  sink.close();
  yield;
}
