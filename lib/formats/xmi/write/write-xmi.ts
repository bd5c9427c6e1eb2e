import { XmlArchiveError } from '../../../errors/error.js';
import { badOption } from '../../../errors/options.js';
import { callUserCode } from '../../../errors/user-code.js';
import type { SaxHandler } from '../../../write/event-sink.js';
import { type Limits, resolveLimits } from '../../../xml/limits.js';
import { resolveIndent } from '../../../xml/serialize.js';
import { isObject } from '../../java/model/java-object.js';
import { assertCas, checkOptions } from '../arguments.js';
import type { Cas } from '../model/cas.js';
import type { TypeSystem } from '../model/type-system.js';
import type { XmlVersion } from '../xml11.js';
import { Encoder } from './record-encoder.js';
import { type Content, changedContent, wholeContent, XmiMark } from './xmi-delta.js';
import { type Emit, emitDocument, printDocument } from './xmi-document.js';

export interface WriteXmiOptions {
  /** A narrower type system. Types and features outside it are left out. */
  filter?: TypeSystem | undefined;
  /** From `cas.mark()`. Only what has changed since is written, as a delta. */
  since?: XmiMark | undefined;
  /** 1.1 can carry control characters. By default the version that the CAS was read in, or else 1.0. */
  xmlVersion?: '1.0' | '1.1' | undefined;
  /** Blanks for each level, or their number. */
  indent?: number | string | undefined;
  limits?: Limits | undefined;
  /** Is told of each value that fails; the work goes on without that value. */
  onError?: ((error: XmlArchiveError) => void) | undefined;
}

/** A CAS as XMI, to be stored as UTF-8. Records keep the IDs under which they were read. */
export function writeXmi(cas: Cas, options: WriteXmiOptions = {}): string {
  return send(cas, options, (content, version) =>
    printDocument(content, version, resolveIndent(options.indent), resolveLimits(options.limits)),
  );
}

/** Sends the document that writeXmi would give to a SAX handler. If a value is refused, nothing is sent. */
export function writeXmiEvents(
  cas: Cas,
  handler: SaxHandler,
  options: Omit<WriteXmiOptions, 'indent' | 'limits'> = {},
): void {
  if (!isObject(handler)) {
    throw new XmlArchiveError('BAD_ARGUMENT', 'expected a SAX handler', {
      remedy: 'Pass an object with startElement, characters and endElement.',
    });
  }
  const emit: Emit = {
    open: (name, attributes) => handler.startElement?.(name, Object.fromEntries(attributes)),
    text: (text) => handler.characters?.(text),
    close: (name) => handler.endElement?.(name),
  };
  send(cas, options, (content) => callUserCode('the SAX handler', () => emitDocument(content, emit)));
}

/** The ledger changes last, so that a write that fails leaves the CAS as it was. */
function send<T>(
  cas: Cas,
  options: WriteXmiOptions,
  deliver: (content: Content, version: XmlVersion) => T,
): T {
  assertCas(cas);
  checkOptions(options, { xmlVersion: ['1.0', '1.1'] });
  const { ledger } = cas;
  const { filter, since, xmlVersion = ledger.xmlVersion, onError } = options;
  if (since !== undefined && !(since instanceof XmiMark && since.cas === cas)) {
    throw badOption('since', 'what mark() of this CAS returned');
  }
  // A mark has seen no filter, so it is compared with all that there is.
  const all = since && filter ? new Encoder(cas, { xmlVersion: '1.1', onError: () => {} }).run() : undefined;
  const passed = new Encoder(cas, { xmlVersion, filter, onError }, all).run();
  const content = since ? changedContent(since, all ?? passed, passed, onError) : wholeContent(passed);
  const result = deliver(content, xmlVersion);

  if (!since && !filter) ledger.records.clear();
  ledger.enterAll((all ?? passed).ids);
  const known = since ? ledger.mergePoint : 0;
  ledger.mergePoint = content.records.reduce((highest, { id }) => Math.max(highest, id), known);
  ledger.isInStep ||= !since;
  return result;
}
